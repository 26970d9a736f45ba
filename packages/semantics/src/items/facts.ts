import type { Call, Expression, Span } from "@nexacore/syntax";
import type { Local } from "../hir/hir.ts";
import type { ItemId } from "../ids.ts";
import type { Definition } from "../modules/definitions.ts";
import type { Type } from "../types/type.ts";

/** What a name in the source stands for. A method is the definition of a function. */
export type Referent =
  | Definition
  | { readonly kind: "local"; readonly local: Local }
  | { readonly kind: "typeParameter"; readonly name: string }
  /** A field of a struct (variant 0) or of an enum's variant. */
  | {
      readonly kind: "field";
      readonly item: ItemId;
      readonly variant: number;
      readonly index: number;
    }
  /** The label of an argument. */
  | { readonly kind: "parameter"; readonly item: ItemId; readonly index: number };

/**
 * What checking an item learns about its source, beyond the HIR. Only editors need it, so a build
 * does not collect it. Spans count from the item's first token.
 */
export interface ItemFacts {
  /** Uses of names. A local is among them where it is declared, too. */
  readonly references: { readonly at: Span; readonly referent: Referent }[];
  /** The type of each expression, before any conversion, and the type that its place asks for. */
  readonly expressions: { readonly node: Expression; type: Type; expected: Type | null }[];
  /** The type of the value that each pattern is tried on. */
  readonly patterns: { readonly at: Span; type: Type }[];
  /** Each named local, and the tokens among which it is in scope. */
  readonly locals: { readonly local: Local; readonly visible: Span }[];
  readonly calls: {
    readonly node: Call;
    readonly callee: Referent;
    readonly hasReceiver: boolean;
  }[];
  /** Patterns that would complete each `match` that is not exhaustive. */
  readonly missingArms: { readonly at: Span; readonly patterns: readonly string[] }[];
}

export function emptyFacts(): ItemFacts {
  return { references: [], expressions: [], patterns: [], locals: [], calls: [], missingArms: [] };
}

export function functionReferent(item: ItemId): Referent {
  return { kind: "function", item, isPublic: true, typeParameters: [], type: null };
}
