import { Code } from "../diagnostics/codes.ts";
import type { TextRange } from "../diagnostics/diagnostic.ts";
import { edit, fix, insertion, type Reporter, range } from "../diagnostics/reporter.ts";
import { Char, lineEnd, skipBlanks, skipBlanksBack, startsLine } from "../text/characters.ts";
import { bracketText, closerOf, type Token } from "../tokens/kinds.ts";

export interface Bracket {
  readonly kind: Token;
  readonly at: TextRange;
}

export function reportUnclosed(reporter: Reporter, opener: Bracket, expectedAt: number): void {
  const closer = bracketText(closerOf(opener.kind));
  const message = `this \`${bracketText(opener.kind)}\` is never closed`;
  reporter.reportDamage(Code.UnbalancedBracket, message, opener.at, {
    secondary: [{ at: range(expectedAt, expectedAt), text: `expected \`${closer}\` by here` }],
    fixes: [fix(`Add \`${closer}\``, insertion(expectedAt, closer))],
  });
}

export function reportMismatched(reporter: Reporter, opener: Bracket, found: Bracket): void {
  const closer = bracketText(closerOf(opener.kind));
  const message = `expected \`${closer}\`, found \`${bracketText(found.kind)}\``;
  reporter.reportDamage(Code.UnbalancedBracket, message, found.at, {
    secondary: [{ at: opener.at, text: "to close this" }],
    fixes: [fix(`Write \`${closer}\``, edit(found.at, closer))],
  });
}

export function reportUnopened(reporter: Reporter, closer: Bracket): void {
  const message = `this \`${bracketText(closer.kind)}\` closes nothing`;
  reporter.reportDamage(Code.UnbalancedBracket, message, closer.at, {
    fixes: [fix("Remove it", edit(closer.at, ""))],
  });
}

/** `close` is the offset of the `}`, or -1. */
export function reportBracedBlock(
  reporter: Reporter,
  text: string,
  open: number,
  close: number,
): void {
  const isEmpty = close >= 0 && text.slice(open + 1, close).trim() === "";
  const colon = edit(
    range(skipBlanksBack(text, open), isEmpty ? close + 1 : open + 1),
    isEmpty ? ": ()" : ":",
  );
  const edits = close < 0 || isEmpty ? [colon] : [colon, edit(closingBraceRange(text, close), "")];
  const at = range(open, open + 1);
  reporter.report(Code.BracedBlock, "a block starts with `:` and ends with its indentation", at, {
    label: "blocks have no braces",
    fixes: [{ title: "Use `:` and indentation", edits }],
  });
  if (isEmpty) reporter.damageOffsets.push(open);
}

/** The brace, with the spaces or the line that would be left over without it. */
function closingBraceRange(text: string, close: number): TextRange {
  const before = skipBlanksBack(text, close);
  if (!startsLine(text, close)) return range(before, close + 1);
  const after = skipBlanks(text, close + 1);
  if (after < lineEnd(text, after)) return range(close, after);
  return range(before - (text.charCodeAt(before - 2) === Char.Return ? 2 : 1), after);
}
