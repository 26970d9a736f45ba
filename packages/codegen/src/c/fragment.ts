import type { Database } from "@nexacore/query";
import type { Type } from "@nexacore/semantics";
import type { Instance } from "../specialise/instances.ts";
import type { Layout } from "../specialise/layout.ts";
import type { UnitId } from "../specialise/units.ts";

/**
 * A piece of C that reads the same in every unit, so it is emitted once and pasted wherever it is
 * needed. A unit is all its fragments' `types`, then their `prototypes`, `data` and `code`.
 */
export interface Fragment {
  readonly types: string;
  readonly prototypes: string;
  readonly data: string;
  readonly code: string;
  readonly needs: readonly Need[];
  readonly unit: UnitId | null;
  readonly component: string | null;
}

/** Asks for a fragment. `key` is the C name that it defines, or as unique as one. */
export type Need = { readonly key: string } & (
  | { readonly kind: "struct" | Helper; readonly type: Type }
  | { readonly kind: "instance"; readonly instance: Instance }
  | { readonly kind: "given"; readonly fragment: Fragment }
);

/** Functions that are generated for a type. */
export type Helper = "retain" | "release" | "destroy" | "unpack";

/** Collects what the text of one fragment refers to. Its methods give the C name to use. */
export class Needs {
  private readonly needs = new Map<string, Need>();

  constructor(readonly db: Database) {}

  struct({ symbol, type }: Layout): string {
    if (!this.needs.has(symbol)) this.needs.set(symbol, { key: symbol, kind: "struct", type });
    return `struct ${symbol}`;
  }

  helper(kind: Helper, { symbol, type }: Layout): string {
    const key = `${symbol}_${kind}`;
    this.needs.set(key, { key, kind, type });
    return key;
  }

  instance(instance: Instance): string {
    this.needs.set(instance.key, { key: instance.key, kind: "instance", instance });
    return instance.key;
  }

  /** For a fragment too small to be worth a query. */
  given(key: string, build: (needs: Needs) => Partial<Fragment>): string {
    if (!this.needs.has(key)) {
      const inner = new Needs(this.db);
      this.needs.set(key, { key, kind: "given", fragment: inner.fragment(build(inner)) });
    }
    return key;
  }

  fragment(parts: Partial<Fragment>): Fragment {
    return {
      types: flattened(parts.types),
      prototypes: flattened(parts.prototypes),
      data: flattened(parts.data),
      code: flattened(parts.code),
      needs: [...this.needs.values()],
      unit: parts.unit ?? null,
      component: parts.component ?? null,
    };
  }
}

/**
 * V8 keeps a concatenated string as a tree of its pieces until it is first read. Fragments live
 * long, and collecting those trees again and again would take a third of the emitter's time.
 */
function flattened(text = ""): string {
  text.charCodeAt(0);
  return text;
}
