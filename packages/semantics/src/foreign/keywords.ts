/** Lower-case words that C or its compilers have taken. */
export const C_KEYWORDS: ReadonlySet<string> = new Set(
  `alignas alignof asm auto bool break case char const constexpr continue default defined do double
   else enum extern false float for goto i386 if inline int linux long nullptr register restrict
   return short signed sizeof static static_assert struct switch thread_local true typedef typeof
   typeof_unqual union unix unsigned void volatile while`.split(/\s+/),
);

/** Those that C++ adds, since it reads a library's header too. */
export const CPP_KEYWORDS: ReadonlySet<string> = new Set(
  `and_eq bitand bitor catch class co_await co_return co_yield compl concept const_cast consteval
   constinit decltype delete dynamic_cast explicit friend mutable namespace new noexcept not_eq
   operator or_eq private protected public reinterpret_cast requires static_cast template this
   throw try typeid typename using virtual xor xor_eq`.split(/\s+/),
);
