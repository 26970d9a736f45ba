/** The error for a field or method that a type lacks, and what was probably meant. */
import type { Database } from "@nexacore/query";
import type { Name } from "@nexacore/syntax";
import { METHOD_ADVICE, METHOD_HABITS } from "../habits.ts";
import { type ItemId, isStandard } from "../ids.ts";
import { functionSignature, implSignature, structOf } from "../items/lookup.ts";
import { known } from "../known.ts";
import { variantNames } from "../modules/definitions.ts";
import { isDamaged } from "../source/item-syntax.ts";
import { nameLocation } from "../source/locations.ts";
import { type Details, didYouMean, replaceWith } from "../source/reporter.ts";
import { itemSummary } from "../source/summaries.ts";
import { closestName, listNames } from "../spelling.ts";
import { implsForType, inherentMethods } from "../traits/impls.ts";
import { quoted } from "../types/show.ts";
import { isNamed, substitute, type Type, typeArgument } from "../types/type.ts";
import { resolved, shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { methodsOf } from "./methods.ts";

type Use = "field" | "method" | "static";

/** A longer list would bury the error. */
const MAX_LISTED = 24;

export function reportMissingMember(checker: Checker, type: Type, name: Name, use: Use): void {
  const { db } = checker;
  checker.errorCount++;
  if (name.text === "" || type.kind === "error" || mayBeHidden(db, type)) return;
  const methods = visibleMethods(checker, type).map((method) => method.name);
  const fields = visibleFields(checker, type);
  const variants = type.kind === "named" ? variantNames(db, type.item) : [];
  const candidates = { field: fields, method: methods, static: [...variants, ...methods] }[use];
  const habit = METHOD_HABITS.get(name.text)?.find((ours) => methods.includes(ours));
  const suggest = (suggestion: string | null | undefined): Details | null => {
    if (!suggestion) return null;
    const isCallMissing = use === "field" && !fields.includes(suggestion);
    return didYouMean(name, isCallMissing ? `${suggestion}()` : suggestion);
  };
  const details =
    explainAbsence(checker, type, name, use, methods, fields) ??
    adviseHabit(checker, type, name, use) ??
    suggest(habit) ??
    suggest(closestName(name.text, candidates)) ??
    (use === "static" ? null : findInField(checker, type, name)) ??
    listMembers(checker, type, use);
  const isEnum = use === "static" && variants.length > 0;
  const noun = isEnum ? "variant" : use === "static" ? "function" : use;
  const code = isEnum ? "E0311" : use === "field" ? "E0310" : "E0312";
  const subject =
    use === "static" && type.kind === "named" ? `\`${type.item.name}\`` : quoted(resolved(type));
  checker.error(code, `${subject} has no ${noun} \`${name.text}\``, name, details);
}

/** An error in the type's declaration or in one of its impls may be why the member is missing. */
function mayBeHidden(db: Database, type: Type): boolean {
  if (type.kind !== "named") return false;
  const isBroken = (impl: ItemId): boolean => {
    const header = itemSummary(db, impl)?.header;
    const lacksTrait =
      header?.kind === "impl" && header.trait && !implSignature(db, impl).implemented;
    return Boolean(lacksTrait) || isDamaged(db, impl);
  };
  return isDamaged(db, type.item) || implsForType(db, type.item).some(isBroken);
}

function visibleFields(checker: Checker, type: Type): string[] {
  const seesPrivate = type.kind === "named" && checker.seesPrivateOf(type.item);
  const fields = structOf(checker.db, type)?.fields ?? [];
  return fields.filter((field) => seesPrivate || !field.isPrivate).map((field) => field.name);
}

function explainAbsence(
  checker: Checker,
  type: Type,
  name: Name,
  use: Use,
  methods: readonly string[],
  fields: readonly string[],
): Details | null {
  const { db, resolver } = checker;
  if (use === "field" && methods.includes(name.text)) {
    return { label: "this is a method", fixes: [resolver.insertAfter(name, "()", "Call it")] };
  }
  if (use === "method" && fields.includes(name.text))
    return { label: "this is a field, which needs no `()`" };
  if (type.kind === "parameter") {
    return {
      notes: [
        `\`${type.name}\` has only the methods of its bounds, as in \`<${type.name}: Show>\`.`,
      ],
    };
  }
  if (type.kind !== "named") return null;
  const isResult = isNamed(type, known.result);
  if (isResult || isNamed(type, known.option)) {
    const inner = shallow(typeArgument(type, 0));
    if (membersOf(checker, inner).includes(name.text)) {
      const ways = isResult
        ? "`?`, `match` or `.or(default)`"
        : "`if let some(x) = ...`, `.or(default)` or `.or_fail(error)?`";
      return { notes: [`The ${quoted(inner)} inside has one. Get at it with ${ways}.`] };
    }
  }
  const elsewhere = inherentMethods(db, type.item).get(name.text)?.[0];
  const owner = elsewhere && use !== "field" && functionSignature(db, elsewhere).owner;
  if (!owner) return null;
  const text = `it is for ${quoted(implSignature(db, owner).target)}`;
  return {
    label: text,
    secondary:
      owner.module === resolver.item.module ? [{ at: nameLocation(db, owner), text: "" }] : [],
  };
}

/** `body.email` for `body.value.email`. */
function findInField(checker: Checker, type: Type, name: Name): Details | null {
  const fields = (structOf(checker.db, type)?.fields ?? []).filter((field) => !field.isPrivate);
  const holders = fields.filter((field) =>
    membersOf(checker, shallow(substitute(field.type, type.args))).includes(name.text),
  );
  const [holder, another] = holders;
  return holder && !another ? didYouMean(name, `${holder.name}.${name.text}`) : null;
}

function membersOf(checker: Checker, type: Type): string[] {
  if (type.kind === "variable" || type.kind === "error") return [];
  return [
    ...visibleMethods(checker, type).map((method) => method.name),
    ...visibleFields(checker, type),
  ];
}

function visibleMethods(checker: Checker, type: Type): ItemId[] {
  return methodsOf(checker, checker.resolver.item.module, type).filter(
    (method) => !functionSignature(checker.db, method).isPrivate || checker.seesPrivateOf(method),
  );
}

function adviseHabit(checker: Checker, type: Type, name: Name, use: Use): Details | null {
  if (type.kind !== "named" || use === "static") return null;
  if (isNamed(type, known.json) && use === "field") {
    const withDot = { from: name.from - 1, to: name.to };
    return { fixes: [replaceWith(withDot, `["${name.text}"]`)] };
  }
  const owner = isStandard(type.item.module) ? type.item.name : "";
  const isEnum = owner === "" && variantNames(checker.db, type.item).length > 0;
  const advice =
    METHOD_ADVICE.get(`${isEnum ? "enum" : owner}.${name.text}`) ?? METHOD_ADVICE.get(name.text);
  return advice ? { notes: [advice] } : null;
}

function listMembers(checker: Checker, type: Type, use: Use): Details {
  if (type.kind !== "named") return {};
  const { db } = checker;
  const own = [...inherentMethods(db, type.item).values()].flat().map((method) => method.key);
  const functions = visibleMethods(checker, type)
    .filter((method) => own.includes(method.key))
    .filter((method) => functionSignature(db, method).hasReceiver === (use === "method"))
    .map((method) => method.name);
  const statics = [...variantNames(db, type.item), ...functions];
  const names = { field: visibleFields(checker, type), method: functions, static: statics }[use];
  if (names.length === 0 || names.length > MAX_LISTED) return {};
  return { notes: [`It has ${listNames(names, MAX_LISTED)}.`] };
}
