/** The most parts that one type may have. */
export const MAX_TYPE_SIZE = 1000;

/** The longest chain of constants, aliases or supertraits that are defined by one another. */
export const MAX_DEFINITION_DEPTH = 64;

/** How often one generic function may recur, with new types each time, in one chain of calls. */
export const MAX_SPECIALISATION_DEPTH = 32;

/** The most specialisations that the code of one module may need. */
export const MAX_SPECIALISATIONS = 100_000;

/** The most cases that the checker examines to prove one `match` exhaustive. */
export const MAX_MATCH_STEPS = 2_000_000;

/** The most steps that proving one bound may take. */
export const MAX_PROOF_STEPS = 20_000;

/** A `defer`'s code is repeated on each way out of its block, so nesting multiplies it. */
export const MAX_DEFER_DEPTH = 4;
