import type { Diagnostic, TextRange } from "@nexacore/syntax";

export const LOCK_FILE = "nexa.lock";
export const LOCK_FORMAT = 1;

/** The exact files that a git dependency stands for. */
export interface Pin {
  /** As in `use` paths. */
  readonly name: string;
  readonly version: string;
  /** A relative URL starts from the lockfile's folder. */
  readonly url: string;
  /** The tags by which the commit was chosen. They may have moved since. */
  readonly tags: readonly string[];
  readonly commit: string;
  readonly checksum: string;
}

export interface ParsedLockfile {
  readonly pins: readonly Pin[];
  readonly diagnostics: readonly Diagnostic<TextRange>[];
}

/** The same pins give the same text, in whatever order they come. */
export function renderLockfile(pins: readonly Pin[]): string {
  const header = `# Written by nexacore. Commit this file, and change it with \`nexacore update\`.
format = ${LOCK_FORMAT}
`;
  const sorted = [...pins].sort((a, b) => (a.name < b.name ? -1 : 1));
  return [header, ...sorted.map(renderPin)].join("\n");
}

/** Each change as a verb and its object, such as `Updated` and `money 1.0.0 (…) -> 1.1.0 (…)`. */
export function changesBetween(
  before: readonly Pin[],
  after: readonly Pin[],
): [verb: string, object: string][] {
  const removed = before.filter(({ name }) => !after.some((pin) => pin.name === name));
  return [
    ...after.flatMap((pin): [string, string][] => {
      const old = before.find(({ name }) => name === pin.name);
      if (!old) return [["Locked", `${pin.name} ${showPin(pin)}`]];
      if (renderPin(old) === renderPin(pin)) return [];
      return [["Updated", `${pin.name} ${showPin(old)} -> ${showPin(pin)}`]];
    }),
    ...removed.map((pin): [string, string] => ["Dropped", `${pin.name} ${showPin(pin)}`]),
  ];
}

function showPin({ version, commit }: Pin): string {
  return `${version} (${commit.slice(0, 8)})`;
}

function renderPin({ name, version, url, tags, commit, checksum }: Pin): string {
  const entries = { name, version, git: url, ...(tags.length > 0 && { tags }), commit, checksum };
  const lines = Object.entries(entries).map(
    ([key, value]) => `${key} = ${JSON.stringify(value)}\n`,
  );
  return `[[package]]\n${lines.join("")}`;
}
