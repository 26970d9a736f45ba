import type { Database } from "@nexacore/query";
import { type ModuleId, moduleFunctions, tokenPosition } from "@nexacore/semantics";
import { countedNodes } from "./lower/coverage.ts";
import { bodyOf } from "./specialise/instances.ts";
import { plainInstance } from "./specialise/units.ts";

export interface CountedPlace {
  readonly line: number;
  readonly column: number;
}

export interface CountedFunction {
  readonly name: string;
  readonly start: CountedPlace;
  readonly steps: readonly CountedPlace[];
}

/** All that a module could count, even in a function that no test links or specialises. */
export function countedFunctions(db: Database, module: ModuleId): CountedFunction[] {
  return moduleFunctions(db, module).map((item) => {
    const nodes = countedNodes(bodyOf(db, plainInstance("function", item)));
    const steps = [...nodes].map((node) => tokenPosition(db, item, node.at));
    return { name: item.path, start: tokenPosition(db, item, 0), steps };
  });
}
