/** Reads the examples in a Markdown page. */

export interface Example {
  readonly title: string;
  /** By path. A block names its file in a first line `// file: src/a.nx`. */
  readonly files: Record<string, string>;
  /** Marked `nx fragment`: it must parse, but mentions what it does not declare. */
  readonly isFragment: boolean;
}

const HEADING_OR_BLOCK = /^#+ (.*)$|^```(\w*)([^\n]*)\n([\s\S]*?)^```$/gm;

/** Within a section, the blocks that name files form one package, and any other stands alone. */
export function readExamples(page: string): Example[] {
  const examples: Example[] = [];
  let title = "";
  let group: Example | null = null;
  for (const [, heading, language, options, text = ""] of page.matchAll(HEADING_OR_BLOCK)) {
    if (heading !== undefined) [title, group] = [heading, null];
    if (language !== "nx") continue;
    const isFragment = options?.includes("fragment") ?? false;
    const file = /^\/\/ file: (\S+)/.exec(text)?.[1];
    if (file && group && !isFragment) group.files[file] = text;
    else {
      const example = { title, files: { [file ?? "src/main.nx"]: text }, isFragment };
      examples.push(example);
      if (file && !isFragment) group = example;
    }
  }
  return examples;
}

export interface Expectation {
  /** `file:line code` */
  readonly place: string;
  /** A part of the message, the label, a note or a fix's title; or empty. */
  readonly text: string;
}

/** From comments such as `// error: E0401` and `// warning: W0201 never used`. */
export function readExpectations(example: Example): Expectation[] {
  return Object.entries(example.files).flatMap(([file, source]) =>
    source.split("\n").flatMap((line, index) => {
      const marks = line.matchAll(/\/\/ (?:error|warning): ([EW]\d{4})((?:(?! \/\/ ).)*)/g);
      return [...marks].map(([, code, text]) => ({
        place: `${file}:${index + 1} ${code}`,
        text: text?.trim() ?? "",
      }));
    }),
  );
}
