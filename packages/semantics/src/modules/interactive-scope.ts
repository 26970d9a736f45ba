/** The names and variables that earlier REPL inputs leave to the next one. */
import { type Input, input } from "@nexacore/query";
import type { Type } from "../types/type.ts";
import type { Definition } from "./definitions.ts";

export interface InteractiveScope {
  readonly names: ReadonlyMap<string, Definition>;
  readonly variables: ReadonlyMap<string, InteractiveVariable>;
}

export interface InteractiveVariable {
  readonly type: Type;
  readonly isMutable: boolean;
}

/** By the module of a REPL input: the scope that the input starts with. */
export const interactiveScope: Input<InteractiveScope> = input("interactiveScope");
