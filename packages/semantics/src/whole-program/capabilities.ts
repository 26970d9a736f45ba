/** What a module can reach outside its process, by following its calls to `@effect` and `extern`. */
import { type Database, query, storedValue } from "@nexacore/query";
import type { Code } from "../calls/code.ts";
import { directEffect } from "../calls/effects.ts";
import { callPathTo, codeOfModule, reachable, type Step } from "../calls/graph.ts";
import { type ItemId, isStandard, type ModuleId } from "../ids.ts";
import { CAPABILITIES, type Capability, maskedCapabilities } from "../items/effect-attributes.ts";
import { signature } from "../items/lower-signature.ts";
import type { Location } from "../source/locations.ts";

export interface Reach {
  readonly capability: Capability;
  /** From an item of the module to the library's function, or the `extern`, that gives it. */
  readonly path: readonly ItemId[];
  /** The first call of the path. */
  readonly at: Location;
}

/** One shortest path for each capability. For a program with no errors. */
export const moduleCapabilities = query(
  "moduleCapabilities",
  (db: Database, module: ModuleId): readonly Reach[] => {
    const found = new Map<Capability, Reach>();
    const contextOf = (code: Code, caller: Step): readonly string[] => masksIn(db, code, caller);
    for (const step of reachable(db, codeOfModule(db, module), { contextOf })) {
      const capability = unmaskedCapability(db, step);
      if (!capability || found.has(capability)) continue;
      const { items, at } = callPathTo(step);
      found.set(capability, { capability, path: items, at });
    }
    return [...found.values()];
  },
  { persist: storedValue() },
);

/**
 * The capabilities that do not count in what this code calls: that `log` reads `LOG_LEVEL` gives
 * its caller no `env`. A mask ends where the library calls back into a package's own code.
 */
function masksIn(db: Database, { item }: Code, caller: Step): readonly string[] {
  if (!isStandard(item.module)) return [];
  const found = signature(db, item);
  const added = found.kind === "function" ? maskedCapabilities(found.attributes) : [];
  if (added.length === 0) return caller.context;
  return CAPABILITIES.filter((each) => added.includes(each) || caller.context.includes(each));
}

function unmaskedCapability(db: Database, { code, caller }: Step): Capability | null {
  const { capability } = directEffect(db, code);
  return capability && !caller?.context.includes(capability) ? capability : null;
}
