import { parse, type TextRange, tokenEnd, tokenStart } from "@nexacore/syntax";
import fc from "fast-check";

/** What can stand between two tokens, other languages' comments and spaces included. */
const GAPS: readonly string[] = [
  "",
  " ",
  "   ",
  "\t",
  "\n",
  "\n        ",
  "\r\n    ",
  "  // note\n        ",
  " /* note */ ",
  "  # note\n    ",
  " \\\n    ",
  "\u00a0",
];

/** Each entry is a gap's number, and its new text. */
export const gapEdits: fc.Arbitrary<[number, string][]> = fc.array(
  fc.tuple(fc.nat(), fc.constantFrom("", " ", ...GAPS)),
  {
    minLength: 1,
    maxLength: 3,
  },
);

/** The stretches before, between and after the tokens that have text. */
export function gapsOf(text: string): TextRange[] {
  const file = parse(text);
  const gaps: TextRange[] = [];
  let start = 0;
  for (let token = 0; token < file.tokens.count; token++) {
    if (tokenStart(file, token) === tokenEnd(file, token)) continue;
    gaps.push({ start, end: tokenStart(file, token) });
    start = tokenEnd(file, token);
  }
  return [...gaps, { start, end: text.length }];
}

export function respace(text: string, edits: readonly [gap: number, text: string][]): string {
  return edits.reduce((result, [index, gap]) => {
    const gaps = gapsOf(result);
    const { start, end } = gaps[index % gaps.length] ?? { start: 0, end: 0 };
    return result.slice(0, start) + gap + result.slice(end);
  }, text);
}

/** Every text that differs from `text` in one gap. */
export function everyRespacing(text: string): string[] {
  return gapsOf(text).flatMap(({ start, end }) =>
    GAPS.map((gap) => text.slice(0, start) + gap + text.slice(end)),
  );
}
