import type { Database } from "@nexacore/query";
import type { Type } from "@nexacore/semantics";
import {
  type Definition,
  type Helper,
  helperDefinition,
  instanceDefinition,
} from "../specialise/definitions.ts";
import type { Instance } from "../specialise/instances.ts";
import type { Layout } from "../specialise/layout.ts";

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
  readonly component: string | null;
}

/** Asks for a fragment. `key` is the C name that it declares, or as unique as one. */
export type Need =
  | Definition
  | { readonly key: string; readonly kind: "struct"; readonly type: Type }
  | { readonly key: string; readonly kind: "given"; readonly fragment: Fragment };

/** Collects what the text of one fragment refers to. Its methods give the C name to use. */
export class Needs {
  private readonly needs = new Map<string, Need>();

  constructor(readonly db: Database) {}

  struct({ symbol, type }: Layout): string {
    if (!this.needs.has(symbol)) this.needs.set(symbol, { key: symbol, kind: "struct", type });
    return `struct ${symbol}`;
  }

  helper(kind: Helper, layout: Layout): string {
    return this.add(helperDefinition(kind, layout));
  }

  instance(instance: Instance): string {
    return this.add(instanceDefinition(instance));
  }

  private add(definition: Definition): string {
    this.needs.set(definition.key, definition);
    return definition.key;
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
