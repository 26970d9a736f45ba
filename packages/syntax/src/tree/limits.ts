/** How deep brackets, blocks, types and patterns may nest. */
export const MAX_NESTING = 128;

/** No tree is taller than this, so every later pass may recurse freely. */
export const MAX_TREE_DEPTH = 512;

/** The largest width or precision in an interpolation's format. */
export const MAX_FORMAT_WIDTH = 10_000;
