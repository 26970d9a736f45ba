/** Lower-case words that C, its compilers or our header have taken. */
const RESERVED: ReadonlySet<string> = new Set(
  `alignas alignof asm auto bool break case char const constexpr continue default defined do double
   else enum extern false float for goto i386 if inline int linux long nullptr register restrict
   return short signed sizeof static static_assert struct switch thread_local true typedef typeof
   typeof_unqual union unix unsigned void volatile while`.split(/\s+/),
);

/**
 * Whether a name from the source can stand in C as it is. The compiler's own names start with
 * `_`, `nx_` or `NX_`, and the headers' are upper-case or end in `_t`.
 */
export function isSafeInC(name: string): boolean {
  return /^(?!nx_)[a-z][a-z0-9_]*(?<!_t)$/.test(name) && !RESERVED.has(name);
}

/** For a field or a variant. */
export function memberName(name: string, index: number): string {
  return isSafeInC(name) ? name : `_${index}`;
}
