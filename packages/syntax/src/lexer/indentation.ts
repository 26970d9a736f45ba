import { Code } from "../diagnostics/codes.ts";
import type { Edit, TextRange } from "../diagnostics/diagnostic.ts";
import { edit, type Reporter, range } from "../diagnostics/reporter.ts";
import { Char } from "../text/characters.ts";
import { Token } from "../tokens/kinds.ts";
import type { TokenBuffer } from "../tokens/table.ts";

/** Matters only for recovery, in a file that mixes tabs and spaces. */
const TAB_WIDTH = 4;

/** Measures lines, given by their scanned `Newline` token, and reports faulty indentation. */
export class Indentation {
  private readonly text: string;
  private readonly scanned: TokenBuffer;
  private readonly reporter: Reporter;
  /** The first indented line, which decides between tabs and spaces. */
  private reference: TextRange | null = null;
  private isMixed = false;

  constructor(text: string, scanned: TokenBuffer, reporter: Reporter) {
    this.text = text;
    this.scanned = scanned;
    this.reporter = reporter;
  }

  width(line: number): number {
    let width = 0;
    for (let offset = this.scanned.start(line); offset < this.scanned.end(line); offset++) {
      width += this.text.charCodeAt(offset) === Char.Tab ? TAB_WIDTH : 1;
    }
    return width;
  }

  /** Only for lines whose indentation has a meaning. */
  checkConsistent(line: number, width: number): void {
    if (width === 0 || this.isMixed) return;
    const length = this.scanned.end(line) - this.scanned.start(line);
    this.reference ??= this.rangeOf(line);
    const usesTabs = this.text.charCodeAt(this.reference.start) === Char.Tab;
    if (width !== (usesTabs ? length * TAB_WIDTH : length)) this.reportMixed(line, usesTabs);
  }

  reportMisaligned(line: number, blockLine: number): void {
    if (this.isMixed) return;
    const at = this.rangeOf(line);
    const reference = this.rangeOf(blockLine);
    const aligned = edit(at, this.text.slice(reference.start, reference.end));
    this.reporter.report(Code.WrongIndentation, "this line is not aligned with any block", at, {
      secondary: [{ at: reference, text: "the nearest block is indented like this" }],
      fixes: [{ title: "Align it with the block", edits: [aligned] }],
    });
  }

  private reportMixed(line: number, usesTabs: boolean): void {
    this.isMixed = true;
    const at = this.rangeOf(line);
    const reference = this.reference ?? at;
    const edits: Edit<TextRange>[] = [];
    for (let index = 0; index < this.scanned.count; index++) {
      if (this.scanned.kind(index) !== Token.Newline) continue;
      const indentation = this.rangeOf(index);
      const width = this.width(index);
      if (width === indentation.end - indentation.start) continue;
      edits.push(edit(indentation, " ".repeat(width)));
    }
    const [usual, odd] = usesTabs ? ["tabs", "spaces"] : ["spaces", "tabs"];
    this.reporter.hasMixedIndentation = true;
    this.reporter.report(Code.MixedIndentation, "this file mixes tabs and spaces", at, {
      label: `this line has ${odd}`,
      secondary:
        reference.start === at.start ? [] : [{ at: reference, text: `this one has ${usual}` }],
      fixes: [{ title: "Indent the file with spaces", edits }],
    });
  }

  private rangeOf(line: number): TextRange {
    return range(this.scanned.start(line), this.scanned.end(line));
  }
}
