/** The segments of `use` paths, and names that a new `use` would bring in. */
import type { Database } from "@nexacore/query";
import {
  addImport,
  exportedNames,
  importableModules,
  importPath,
  lookUpName,
  type ModuleId,
  moduleMember,
  resolveImport,
  resolveLocation,
} from "@nexacore/semantics";
import { type Entity, entityKey, entityOfDefinition, typeOfEntity } from "../entities/entity.ts";
import { matchQuality } from "../matching.ts";
import { withFileLineBreaks } from "../source/lines.ts";
import { type Candidate, candidatesFor, Nearness, plainCandidate } from "./completion.ts";
import { isWanted, membersOfModule, variantsIn } from "./members.ts";
import type { Wanted } from "./site.ts";

/** The editor asks again as the word grows, so a name that misses the cut comes up later. */
const MAX_UNIMPORTED = 40;

/** What may follow `use a.b.`: a folder, a module, an item or a variant. */
export function importSegments(db: Database, from: ModuleId, path: readonly string[]): Candidate[] {
  const prefix = path.map((segment) => `${segment}.`).join("");
  const below = importableModules(db, from).flatMap((module) => {
    const whole = importPath(db, module, from);
    const [next = "", ...rest] = whole.slice(prefix.length).split(".");
    if (!whole.startsWith(prefix)) return [];
    if (rest.length > 0) return [plainCandidate(next, "module", Nearness.Own)];
    return candidatesFor(db, next, { kind: "module", module }, Nearness.Own);
  });
  const { definition, length } = resolveImport(db, from, path);
  const entity = length === path.length ? entityOfDefinition(definition) : null;
  if (entity?.kind === "module") return [...membersOfModule(db, entity.module), ...below];
  const type = entity && definition?.kind === "enum" ? typeOfEntity(db, entity) : null;
  return type ? variantsIn(db, type, "") : below;
}

export function unimportedNames(
  db: Database,
  from: ModuleId,
  typed: string,
  wants: Wanted,
): Candidate[] {
  if (typed === "") return [];
  const offers = importableModules(db, from)
    .flatMap((module) => offersOf(db, from, module, typed))
    .filter(({ kind, name }) => isWanted({ kind }, wants) && !lookUpName(db, from, name))
    .sort((left, right) => matchQuality(typed, right.name) - matchQuality(typed, left.name));
  // An item that another module re-exports is offered once, by its shortest path.
  const shortest = new Map<string, Offer>();
  for (const offer of offers) {
    const key = `${offer.name} ${entityKey(offer.entity)}`;
    if (offer.path.length < (shortest.get(key)?.path.length ?? Infinity)) shortest.set(key, offer);
  }
  return [...shortest.values()].slice(0, MAX_UNIMPORTED).flatMap(({ name, path, entity }) => {
    const { edits } = addImport(db, from, path);
    const placed = edits.map(({ at, text }) =>
      withFileLineBreaks(db, { at: resolveLocation(db, at), text }),
    );
    return candidatesFor(db, name, entity, Nearness.NotImported).map((each) => ({
      ...each,
      import: { path, edits: placed },
    }));
  });
}

interface Offer {
  readonly name: string;
  readonly path: string;
  readonly kind: Candidate["kind"];
  readonly entity: Entity;
}

/** The module itself and its public names, as far as they start like `typed` and contain it. */
function offersOf(db: Database, from: ModuleId, module: ModuleId, typed: string): Offer[] {
  const matches = (name: string): boolean =>
    name[0]?.toLowerCase() === typed[0]?.toLowerCase() && matchQuality(typed, name) > 0;
  const path = importPath(db, module, from);
  const own = path.slice(path.lastIndexOf(".") + 1);
  const items = exportedNames(db, module)
    .filter(matches)
    .flatMap((name): Offer[] => {
      const definition = moduleMember(db, module, name);
      const entity = entityOfDefinition(definition);
      if (!entity || !definition || definition.kind === "unknown") return [];
      return [{ name, path: `${path}.${name}`, kind: definition.kind, entity }];
    });
  if (!matches(own)) return items;
  return [{ name: own, path, kind: "module", entity: { kind: "module", module } }, ...items];
}
