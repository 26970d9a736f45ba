/** What may stand by itself: the names in scope. */
import type { Database } from "@nexacore/query";
import {
  importedNames,
  itemSyntax,
  lookUpName,
  type ModuleId,
  moduleDefinitions,
  namesInScope,
  showType,
  signature,
  type Type,
} from "@nexacore/semantics";
import type { Call } from "@nexacore/syntax";
import { entityOfDefinition } from "../entities/entity.ts";
import { contains, typeParametersOf } from "../source/nodes.ts";
import { type Candidate, candidatesFor, Nearness, plainCandidate } from "./completion.ts";
import { keywords } from "./declarations.ts";
import type { Draft } from "./draft.ts";
import { isWanted, variantsIn } from "./members.ts";
import type { Wanted } from "./site.ts";

/** The latest first, since it hides an earlier one of its name. */
export function localsInScope({ item }: Draft): Candidate[] {
  if (!item) return [];
  return item.facts.locals
    .filter(({ local, visible }) => local.name !== "" && contains(visible, item.word))
    .sort((left, right) => right.local.at - left.local.at)
    .map(({ local: { name, type } }) => ({
      ...plainCandidate(name, "variable", Nearness.Local),
      detail: showType(type),
      type,
    }));
}

/** Where an enum is expected, its variants are offered with its name before them. */
export function namesOfModule(db: Database, draft: Draft, expected: Type | null): Candidate[] {
  const names = topLevelNames(db, draft.module);
  const enumName = expected?.kind === "named" ? expected.item.name : "";
  const isBare = ({ label }: Candidate): boolean =>
    lookUpName(db, draft.module, label.slice(enumName.length + 1))?.kind === "variant";
  const variants =
    expected && lookUpName(db, draft.module, enumName)?.kind === "enum"
      ? variantsIn(db, expected, `${enumName}.`).filter((each) => !isBare(each))
      : [];
  return [...variants, ...names, ...genericNames(db, draft)];
}

export function typeNames(db: Database, draft: Draft, wants: Wanted): Candidate[] {
  const builtIn = plainCandidate("Void", "struct", Nearness.Inherited);
  const names = [...genericNames(db, draft), ...topLevelNames(db, draft.module), builtIn];
  const fits = (each: Candidate): boolean =>
    wants === "anything"
      ? isWanted(each, "trait") || isWanted(each, "type")
      : isWanted(each, wants);
  return [...names.filter(fits), ...(wants === "type" ? keywords("dyn fn") : [])];
}

/** The parameters that no other argument fills. */
export function argumentLabels(db: Database, { item }: Draft, call: Call | null): Candidate[] {
  const known = item?.facts.calls.find(({ node }) => node === call);
  if (!item || !call || !known || !("item" in known.callee)) return [];
  const { callee, hasReceiver } = known;
  const found = signature(db, callee.item);
  const variant =
    callee.kind === "variant" && found.kind === "enum" && found.variants[callee.index];
  const parameters = variant ? variant.fields : found.kind === "function" ? found.parameters : [];
  const positional = call.args.filter(({ name, from }) => !name && from < item.word).length;
  const isLabelled = call.args.some(({ name }) => name?.from === item.word);
  return parameters
    .slice(Number(hasReceiver) + positional)
    .filter(({ name }) => name !== "" && !call.args.some((each) => each.name?.text === name))
    .map(({ name, type }) => ({
      ...plainCandidate(`${name}:`, "parameter", Nearness.Local),
      text: isLabelled ? name : `${name}: `,
      detail: showType(type),
    }));
}

function topLevelNames(db: Database, module: ModuleId): Candidate[] {
  return namesInScope(db, module).flatMap((name) => {
    const isOwn = moduleDefinitions(db, module).has(name) || importedNames(db, module).has(name);
    const entity = entityOfDefinition(lookUpName(db, module, name));
    return candidatesFor(db, name, entity, isOwn ? Nearness.Own : Nearness.Inherited);
  });
}

function genericNames(db: Database, { declaration, item }: Draft): Candidate[] {
  const owner = item?.syntax.owner && itemSyntax(db, item.syntax.owner);
  const declared = [declaration, owner].flatMap((each) =>
    each ? typeParametersOf(each.header) : [],
  );
  return [...declared.map(({ name }) => name.text), ...(owner ? ["Self"] : [])].map((name) =>
    plainCandidate(name, "typeParameter", Nearness.Own),
  );
}
