import { isLayout, parse, type SourceFile, Token } from "@nexacore/syntax";

/** Inside a block, a line that starts like this goes on with it. */
const CONTINUES_BLOCK = /^(?:\s|$|else\b|[.)\]}])/;
/** An attribute or a doc comment, which belongs to the line below. */
const LEADS_IN = /^\s*(?:@|\/\/\/)/;
const OPENS_BLOCK: ReadonlySet<Token> = new Set([Token.Colon, Token.FatArrow]);
const NEEDS_MORE: ReadonlySet<Token> = new Set([
  ...[Token.Plus, Token.Minus, Token.Star, Token.Slash, Token.Percent],
  ...[Token.Ampersand, Token.Pipe, Token.Caret, Token.Equal, Token.NotEqual, Token.LessEqual],
  ...[Token.Assign, Token.CompoundAssign, Token.Comma, Token.And, Token.Or, Token.In],
]);

/** Gathers lines into inputs: one line, or a whole block or bracket. */
export class InputReader {
  private lines: string[] = [];
  private isInBlock = false;
  /** The last lines, while they leave a bracket or a `"""` string open. */
  private unclosed = "";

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
    if (!this.isEmpty && this.unclosed === "") {
      if (isBlank && this.endsBlockAtEmptyLine) return this.flush();
      if (this.isInBlock && !CONTINUES_BLOCK.test(line))
        return [...this.flush(), ...this.add(line)];
    }
    this.lines.push(line);
    const tail = parse(`${this.unclosed}${line}\n`.trimStart());
    this.unclosed = isUnclosed(tail) ? tail.text : "";
    if (this.unclosed !== "") return [];
    const last = lastTokenOf(tail);
    this.isInBlock ||= OPENS_BLOCK.has(last);
    return this.isInBlock || NEEDS_MORE.has(last) || LEADS_IN.test(tail.text) ? [] : this.flush();
  }

  /** Gives what has been gathered, complete or not. */
  flush(): string[] {
    const text = this.lines.join("\n").trimEnd();
    const margin = /^\s*/.exec(text)?.[0] ?? "";
    this.lines = [];
    this.isInBlock = false;
    this.unclosed = "";
    const lines = text
      .split("\n")
      .map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line));
    return text === "" ? [] : [lines.join("\n")];
  }
}

function isUnclosed({ text, diagnostics }: SourceFile): boolean {
  return diagnostics.some(({ code, primary: { at } }) => {
    const start = text.slice(at.start, at.start + 4);
    return code === "E0009" ? /^[([{]/.test(start) : code === "E0002" && /^r?"""/.test(start);
  });
}

function lastTokenOf({ tokens }: SourceFile): Token {
  return tokens.kinds.subarray(0, tokens.count).findLast((kind) => !isLayout(kind)) ?? Token.End;
}
