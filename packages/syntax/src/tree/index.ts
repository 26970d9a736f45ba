export type * from "./common.ts";
export type * from "./declarations.ts";
export type * from "./expressions.ts";
export type * from "./patterns.ts";
export type * from "./types.ts";
