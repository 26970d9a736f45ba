/**
 * A listing is text with one fact a line, sorted. Two spaces end the subject, and a colon starts
 * the detail:
 *
 *     core.fs.read_text  function: async -> Result<String, core.fs.IoError>
 *     core.fs.read_text  parameter max_size: #2 Int
 *     nexacore build  option --release
 */
export interface Fact {
  /** What it is about: an item, a command, a table of the manifest. */
  readonly subject: string;
  /** One word, which chooses the rule that the fact is compared by. */
  readonly kind: string;
  /** Which part of the subject, such as a parameter's name. Empty for the subject as a whole. */
  readonly member: string;
  readonly detail: string;
}

const LINE = /^(\S.*?) {2}([a-z-]+)(?: (.+?))??(?:: (.*))?$/s;

export function fact(subject: string, kind: string, member = "", detail = ""): Fact {
  return { subject, kind, member, detail };
}

export function printFact({ subject, kind, member, detail }: Fact): string {
  return `${subject}  ${kind}${member && ` ${member}`}${detail && `: ${detail}`}`;
}

export function printListing(facts: readonly Fact[]): string {
  return [...new Set(facts.map(printFact))]
    .sort()
    .map((line) => `${line}\n`)
    .join("");
}

/** Throws a SyntaxError that names the first line that is not a fact. */
export function parseListing(text: string): Fact[] {
  return text.split(/\r?\n/).flatMap((line, index) => {
    if (line === "") return [];
    const [, subject, kind, member, detail] = LINE.exec(line) ?? [];
    if (subject && kind) return [fact(subject, kind, member, detail)];
    throw new SyntaxError(`line ${index + 1} of the listing is not a fact: ${line}`);
  });
}
