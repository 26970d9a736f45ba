import type { TextRange } from "../diagnostics/diagnostic.ts";
import { Reporter } from "../diagnostics/reporter.ts";
import type { Token } from "../tokens/kinds.ts";
import { TokenBuffer } from "../tokens/table.ts";

const SCANNED = new TokenBuffer(1 << 13);

/** The state of one pass over a file's characters. Its tokens last until the next pass. */
export class Scanner {
  readonly text: string;
  /** Here a `Newline` comes before each line that has tokens, and spans its indentation. */
  readonly tokens: TokenBuffer;
  readonly comments: TextRange[] = [];
  readonly reporter = new Reporter();
  /** Whether a multi-line string ends, as unclosed, at a line that looks like a declaration. */
  readonly endsLongStringsAtDeclarations: boolean;
  hasUnclosedLongString = false;
  /** A block comment was never closed, so later ones need not search the file for their end. */
  hasUnclosedComment = false;
  hasUnicodeNames = false;
  /** How many interpolations are open. */
  stringDepth = 0;
  /** An interpolation was left open on the line that ends here, so its other braces are text. */
  bracesAreTextUntil = 0;

  constructor(text: string, endsLongStringsAtDeclarations: boolean) {
    this.text = text;
    this.tokens = SCANNED.cleared();
    this.endsLongStringsAtDeclarations = endsLongStringsAtDeclarations;
  }

  /** Returns `end`, where scanning goes on. */
  emit(kind: Token, start: number, end: number): number {
    this.tokens.push(kind, start, end);
    return end;
  }
}
