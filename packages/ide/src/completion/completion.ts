import type { Database } from "@nexacore/query";
import { type FileRange, signature, type Type } from "@nexacore/semantics";
import type { Edit } from "@nexacore/syntax";
import { describe } from "../entities/describe.ts";
import { type Entity, type EntityKind, typeOfEntity } from "../entities/entity.ts";

export interface Completions {
  /** What is typed of the word so far, which a completion replaces. */
  readonly range: FileRange;
  /** Best first. The editor narrows them down as the word grows. */
  readonly items: readonly Completion[];
  /** A longer word may bring up more names, so the editor should ask again as it grows. */
  readonly isIncomplete: boolean;
}

export interface Completion {
  readonly label: string;
  readonly kind: EntityKind | "keyword";
  readonly detail: string;
  readonly documentation: string;
  readonly text: string;
  /** Whether a call should follow the text, and whether that has room for the cursor. */
  readonly parentheses: "none" | "empty" | "open";
  /** The `use` that it needs, and the edits that add that. */
  readonly import: { readonly path: string; readonly edits: readonly Edit<FileRange>[] } | null;
}

/** A completion, with what decides its place in the list. */
export interface Candidate extends Completion {
  readonly nearness: Nearness;
  /** The type of the value that the completion would give. */
  readonly type: Type | null;
}

export enum Nearness {
  Local,
  Own,
  Inherited,
  Keyword,
  NotImported,
}

export function plainCandidate(
  label: string,
  kind: Completion["kind"],
  nearness: Nearness,
): Candidate {
  const nothingMore = { detail: "", documentation: "", import: null, type: null };
  return { label, kind, text: label, parentheses: "none", nearness, ...nothingMore };
}

/** One candidate, or none if the entity does not exist, so that callers can use `flatMap`. */
export function candidatesFor(
  db: Database,
  label: string,
  entity: Entity | null,
  nearness: Nearness,
  hasReceiver = false,
): Candidate[] {
  const description = entity && label !== "" && describe(db, entity);
  if (!entity || !description) return [];
  const { kind, signature: detail, documentation } = description;
  const isValue = !["struct", "enum", "alias", "typeParameter"].includes(kind);
  return [
    {
      ...plainCandidate(label, kind, nearness),
      detail,
      documentation,
      parentheses: parenthesesFor(db, entity, hasReceiver),
      type: isValue ? typeOfEntity(db, entity) : null,
    },
  ];
}

function parenthesesFor(
  db: Database,
  entity: Entity,
  hasReceiver: boolean,
): Completion["parentheses"] {
  const found =
    entity.kind === "item" || entity.kind === "variant" ? signature(db, entity.item) : null;
  if (found?.kind === "function")
    return found.parameters.length > Number(hasReceiver) ? "open" : "empty";
  const variant =
    found?.kind === "enum" && entity.kind === "variant" && found.variants[entity.index];
  return variant && variant.fields.length > 0 ? "open" : "none";
}
