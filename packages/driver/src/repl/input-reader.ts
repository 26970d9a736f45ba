import { parse } from "@nexacore/syntax";

/** Inside a block, a line that starts like this goes on with it. */
const CONTINUES_BLOCK = /^(?:\s|$|else\b|[.)\]}])/;
const OPENS_BLOCK = /(?::|=>)\s*(?:\/\/.*)?$/;
const NEEDS_MORE = /(?:^@.*|^\/\/\/.*|[-+*/%&|^=,]|\b(?:and|or|in))\s*$/;

/** Gathers lines into inputs: one line, or a whole block or bracket. */
export class InputReader {
  private lines: string[] = [];
  private isInBlock = false;

  /** At a terminal an empty line ends a block. In a file it may stand inside one. */
  constructor(private readonly endsBlockAtEmptyLine: boolean) {}

  get isEmpty(): boolean {
    return this.lines.length === 0;
  }

  /** Gives the inputs that this line completes. */
  add(line: string): string[] {
    const isBlank = line.trim() === "";
    if (this.isEmpty && (isBlank || /^\s*\/\/(?!\/)/.test(line))) return [];
    if (this.isEmpty && line.startsWith(":")) return [line];
    if (!this.isEmpty && !this.isUnclosed()) {
      if (isBlank && this.endsBlockAtEmptyLine) return this.flush();
      if (this.isInBlock && !CONTINUES_BLOCK.test(line))
        return [...this.flush(), ...this.add(line)];
    }
    this.lines.push(line);
    if (this.isUnclosed()) return [];
    this.isInBlock ||= OPENS_BLOCK.test(line);
    return this.isInBlock || NEEDS_MORE.test(line.replace(/(?<=\s)\/\/.*$/, ""))
      ? []
      : this.flush();
  }

  /** Gives what has been gathered, complete or not. */
  flush(): string[] {
    const text = this.lines.join("\n").trimEnd();
    const margin = /^\s*/.exec(text)?.[0] ?? "";
    this.lines = [];
    this.isInBlock = false;
    const lines = text
      .split("\n")
      .map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line));
    return text === "" ? [] : [lines.join("\n")];
  }

  /** Whether a bracket or a `"""` string is still open. */
  private isUnclosed(): boolean {
    const text = this.lines.join("\n");
    return parse(text).diagnostics.some(({ code, primary: { at } }) => {
      const start = text.slice(at.start, at.start + 4);
      return code === "E0009" ? /^[([{]/.test(start) : code === "E0002" && /^r?"""/.test(start);
    });
  }
}
