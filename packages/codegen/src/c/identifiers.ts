import { C_KEYWORDS } from "@nexacore/semantics";

/**
 * Whether a name from the source can stand in C as it is. The compiler's own names start with
 * `_`, `nx_` or `NX_`, and the headers' are upper-case or end in `_t`.
 */
export function isSafeInC(name: string): boolean {
  return /^(?!nx_)[a-z][a-z0-9_]*(?<!_t)$/.test(name) && !C_KEYWORDS.has(name);
}

/** For a field or a variant. */
export function memberName(name: string, index: number): string {
  return isSafeInC(name) ? name : `_${index}`;
}
