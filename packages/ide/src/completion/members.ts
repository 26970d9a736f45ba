/** What may follow a dot. */
import type { Database } from "@nexacore/query";
import {
  concreteContext,
  exportedNames,
  functionSignature,
  genericsOf,
  type ItemId,
  isStandard,
  type ModuleId,
  methodsOf,
  moduleDefinitions,
  moduleMember,
  showType,
  signature,
  structOf,
  type Type,
  variantsOf,
  withSupertraits,
} from "@nexacore/semantics";
import { type Entity, entityOfDefinition, typeOfEntity } from "../entities/entity.ts";
import { declaringTrait } from "../entities/traits.ts";
import { type Candidate, candidatesFor, Nearness, plainCandidate } from "./completion.ts";
import type { Draft } from "./draft.ts";
import type { Wanted } from "./site.ts";

export function membersOfValue(db: Database, draft: Draft, type: Type): Candidate[] {
  return [...fieldsOf(db, draft.module, type), ...methodsOn(db, draft, type, true)];
}

export function membersOfQualifier(
  db: Database,
  draft: Draft,
  qualifier: Entity,
  wants: Wanted,
): Candidate[] {
  if (qualifier.kind === "module") {
    return membersOfModule(db, qualifier.module).filter((each) => isWanted(each, wants));
  }
  const found = signature(db, qualifier.item);
  if (qualifier.kind === "item" && found.kind === "trait") {
    return found.methods.flatMap((item) =>
      candidatesFor(db, item.name, { kind: "item", item }, Nearness.Own),
    );
  }
  const type = typeOfEntity(db, qualifier);
  if (!type || wants === "type" || wants === "trait") return [];
  const fixed = [...variantsIn(db, type, ""), ...constantsOf(db, type)];
  return wants === "pattern" ? fixed : [...fixed, ...methodsOn(db, draft, type, false)];
}

export function membersOfModule(db: Database, module: ModuleId): Candidate[] {
  return exportedNames(db, module).flatMap((name) =>
    candidatesFor(db, name, entityOfDefinition(moduleMember(db, module, name)), Nearness.Own),
  );
}

/** A module is wanted wherever a longer path could lead to what is wanted. */
export function isWanted({ kind }: Pick<Candidate, "kind">, wants: Wanted): boolean {
  if (wants === "anything" || kind === "module") return true;
  if (wants === "trait") return kind === "trait";
  const isType =
    kind === "struct" || kind === "enum" || kind === "alias" || kind === "typeParameter";
  return isType || (wants === "pattern" && (kind === "variant" || kind === "constant"));
}

/** Of a struct or a tuple, with its type arguments filled in. */
export function fieldsOf(db: Database, from: ModuleId, type: Type): Candidate[] {
  if (type.kind !== "tuple" && !structOf(db, type)) return [];
  return (variantsOf(db, type)[0]?.fields ?? []).flatMap((field, index) => {
    const name = field.name || String(index);
    const typed = { detail: `${name}: ${showType(field.type)}`, type: field.type };
    if (type.kind !== "named")
      return [{ ...plainCandidate(name, "field", Nearness.Local), ...typed }];
    if (field.isPrivate && !seesPrivate(from, type.item)) return [];
    const entity: Entity = { kind: "field", item: type.item, variant: 0, index };
    return candidatesFor(db, field.name, entity, Nearness.Local).map((each) => ({
      ...each,
      ...typed,
    }));
  });
}

export function variantsIn(db: Database, type: Type, prefix: string): Candidate[] {
  const found = type.kind === "named" ? signature(db, type.item) : null;
  if (type.kind !== "named" || found?.kind !== "enum") return [];
  return found.variants.flatMap(({ name }, index) =>
    candidatesFor(
      db,
      name && prefix + name,
      { kind: "variant", item: type.item, index },
      Nearness.Local,
    ),
  );
}

/** `Int.MAX` is a constant of the module that declares `Int`. */
function constantsOf(db: Database, type: Type): Candidate[] {
  if (type.kind !== "named" || structOf(db, type)?.semantics !== "builtin") return [];
  return [...moduleDefinitions(db, type.item.module).values()]
    .filter(({ kind, isPublic }) => kind === "constant" && isPublic)
    .flatMap(({ item }) => candidatesFor(db, item.name, { kind: "item", item }, Nearness.Own));
}

function methodsOn(
  db: Database,
  { module, item: within }: Draft,
  type: Type,
  hasReceiver: boolean,
): Candidate[] {
  const bounds = within ? genericsOf(signature(db, within.syntax.id)).bounds : [];
  const context = { ...concreteContext(db), assumptions: withSupertraits(db, bounds) };
  return methodsOf(context, module, type).flatMap((item) => {
    const method = functionSignature(db, item);
    if (method.hasReceiver !== hasReceiver) return [];
    if (method.isPrivate && !seesPrivate(module, item)) return [];
    const isFromLibraryTrait = declaringTrait(db, item) !== null && isStandard(item.module);
    const nearness = isFromLibraryTrait ? Nearness.Inherited : Nearness.Own;
    return candidatesFor(db, item.name, { kind: "item", item }, nearness, hasReceiver);
  });
}

function seesPrivate(from: ModuleId, owner: ItemId): boolean {
  return owner.module === from || (isStandard(owner.module) && isStandard(from));
}
