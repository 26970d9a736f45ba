import type { TextRange } from "@nexacore/syntax";
import { codeTokens, nameOf } from "./tokens.ts";

/** One `$1` in a statement. */
export interface Placeholder extends TextRange {
  readonly number: number;
  /** Written `$1::type` or `cast($1 as type)`. */
  readonly isCast: boolean;
}

/** In these, `$1` is a parameter of the thing defined, and not of the statement. */
const DEFINING_WORDS: readonly (string | null)[] = ["prepare", "function", "procedure"];

export function placeholdersOf(text: string): Placeholder[] {
  const tokens = codeTokens(text);
  const head = tokens.slice(0, nameOf(tokens[0]) === "create" ? 4 : 1);
  if (head.some((token) => DEFINING_WORDS.includes(nameOf(token)))) return [];
  return tokens.flatMap(({ kind, text: spelling, start, end }, index) => {
    if (kind !== "parameter") return [];
    const isCast = tokens[index + 1]?.text === "::" || nameOf(tokens[index - 2]) === "cast";
    return [{ number: Number(spelling.slice(1)), start, end, isCast }];
  });
}
