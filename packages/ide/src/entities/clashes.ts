/** Whether a new name would collide with another, or quietly change what some name means. */
import type { Database } from "@nexacore/query";
import {
  headOf,
  importedNames,
  itemFacts,
  lookUpName,
  moduleDefinitions,
  PROGRAM,
  programModules,
  signature,
} from "@nexacore/semantics";
import type { Span } from "@nexacore/syntax";
import { contains, type ItemSource, sourceOf, sourcesIn } from "../source/item-source.ts";
import { nodesAround } from "../source/nodes.ts";
import { declarationOf } from "./declarations.ts";
import type { Entity } from "./entity.ts";
import { occurrencesIn, type PlacedOccurrence } from "./occurrences.ts";
import { implsIn, methodNamed } from "./traits.ts";

/** A sentence about the first clash, were all of `occurrences` to be spelt `name`. */
export function findClash(
  db: Database,
  occurrences: readonly PlacedOccurrence[],
  name: string,
): string | null {
  for (const occurrence of occurrences) {
    if (occurrence.role === "declaration" && hasSibling(db, occurrence, name)) {
      return `Something beside \`${occurrence.text}\` is already called \`${name}\`.`;
    }
    if (isHiddenByLocal(db, occurrence, name) || hidesAnother(db, occurrence, name)) {
      const { source } = occurrence;
      return `\`${name}\` already means something else in \`${source.id.name}\`.`;
    }
    if (clashesInModule(db, occurrence, name)) {
      return `\`${name}\` already means something else in a module that has \`${occurrence.text}\`.`;
    }
  }
  return null;
}

/** Another field, variant, parameter or method of the same owner. */
function hasSibling(db: Database, { entity, source }: PlacedOccurrence, name: string): boolean {
  if (entity.kind === "local") return false;
  if (entity.kind !== "item") {
    return occurrencesIn(db, source).some(
      (other) =>
        other.role === "declaration" && other.text === name && areAlike(other.entity, entity),
    );
  }
  const owner = source.entry.owner && signature(db, source.entry.owner);
  if (owner?.kind !== "impl") return owner?.kind === "trait" && methodNamed(owner, name) !== null;
  const type = headOf(owner.target)?.key;
  return implsIn(db, programModules(db, PROGRAM)).some(
    (impl) => headOf(impl.target)?.key === type && methodNamed(impl, name) !== null,
  );
}

function areAlike(left: Entity, right: Entity): boolean {
  if (left.kind === "field" && right.kind === "field") return left.variant === right.variant;
  return left.kind === right.kind;
}

/** A nearer local already has the name here. */
function isHiddenByLocal(db: Database, occurrence: PlacedOccurrence, name: string): boolean {
  const { entity, source, token, role } = occurrence;
  if (role === "declaration" || !isLookedUpInScope(occurrence)) return false;
  const declaredAt = isVariable(entity) ? (declarationOf(db, entity)?.name.from ?? -1) : -1;
  return itemFacts(db, source.id).locals.some(
    ({ local, visible }) =>
      local.name === name && local.at > declaredAt && contains(visible, token),
  );
}

/** A variable or a type parameter would come between a use of the name and what that means now. */
function hidesAnother(db: Database, occurrence: PlacedOccurrence, name: string): boolean {
  const { entity, source, token, role } = occurrence;
  if (role !== "declaration") return false;
  const usesIn = (each: ItemSource): PlacedOccurrence[] =>
    occurrencesIn(db, each).filter((other) => other.text === name && isLookedUpInScope(other));
  if (entity.kind === "typeParameter") {
    const members = source.entry.members.flatMap((member) => sourceOf(db, member) ?? []);
    return [source, ...members].flatMap(usesIn).length > 0;
  }
  const scope: Span | undefined = itemFacts(db, source.id).locals.find(
    ({ local }) => local.at === token,
  )?.visible;
  if (!scope) return false;
  const isBoundAlongside = itemFacts(db, source.id).locals.some(
    ({ local, visible }) => local.name === name && visible.from === scope.from,
  );
  const isOuter = ({ entity: other }: PlacedOccurrence): boolean =>
    other.kind !== "local" || other.local.at < token;
  return (
    isBoundAlongside || usesIn(source).some((use) => contains(scope, use.token) && isOuter(use))
  );
}

/** The module binds the name itself, or relies on the prelude's meaning of it. */
function clashesInModule(db: Database, occurrence: PlacedOccurrence, name: string): boolean {
  const { entity, source, role, text } = occurrence;
  const { module } = source.id;
  const isDeclaredHere = role === "declaration" && entity.kind === "item" && !source.entry.owner;
  const isImportedHere =
    source.declaration.header.kind === "use" && importedNames(db, module).has(text);
  if (!isDeclaredHere && !isImportedHere) return false;
  if (moduleDefinitions(db, module).has(name) || importedNames(db, module).has(name)) return true;
  if (!lookUpName(db, module, name)) return false;
  return sourcesIn(db, module)
    .flatMap((each) => occurrencesIn(db, each))
    .some((use) => use.text === name && !isVariable(use.entity) && isLookedUpInScope(use));
}

function isVariable(entity: Entity): boolean {
  return entity.kind === "local" || entity.kind === "parameter";
}

/** As opposed to a label, or a name after a dot. */
function isLookedUpInScope({ source, token, entity }: PlacedOccurrence): boolean {
  const [node] = nodesAround(source.tree, token);
  const isShorthandField = entity.kind === "field" && source.entry.constrainedField === null;
  return node?.from === token && !isShorthandField;
}
