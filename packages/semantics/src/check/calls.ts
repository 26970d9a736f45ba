/** Calls of functions, methods, variants and function values. */
import type { Call, Member, NameExpression, Span, TypeNode } from "@nexacore/syntax";
import { FUNCTION_HABITS } from "../habits.ts";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import type { ItemId } from "../ids.ts";
import { substituteBound } from "../items/bounds.ts";
import { functionReferent } from "../items/facts.ts";
import { functionSignature, variantsOf } from "../items/lookup.ts";
import { lowerType } from "../items/lower-types.ts";
import type { FunctionSignature } from "../items/signature.ts";
import { known } from "../known.ts";
import { locate } from "../source/locations.ts";
import { tokenAt } from "../source/reporter.ts";
import { counted } from "../spelling.ts";
import { quoted, showType } from "../types/show.ts";
import { parametersOf, returnTypeOf, substitute, type Type } from "../types/type.ts";
import { shallow } from "../types/unify.ts";
import { checkArguments, type Receiver, skipArguments } from "./arguments.ts";
import { explainAssertion } from "./assertions.ts";
import type { Checker } from "./checker.ts";
import { guardCall } from "./constraints.ts";
import { isPostfix } from "./conversions.ts";
import { infer } from "./expressions.ts";
import { accessField } from "./members.ts";
import { findMethod } from "./methods.ts";
import { reportMissingMember } from "./missing-members.ts";
import { reportNotValue } from "./name-errors.ts";
import { type FunctionPath, pathValue, resolvePath, type VariantPath } from "./names.ts";
import { knownType, requireBound, solveObligations } from "./obligations.ts";
import { requireAwait } from "./tasks.ts";

/** A spawned call needs no `await`, and stays one plain call for `inferSpawn` to take apart. */
export type CallMode = "direct" | "spawned";

export function inferCall(
  checker: Checker,
  node: Call,
  hint: Type | null,
  mode: CallMode = "direct",
): hir.Expression {
  const { callee } = node;
  if (callee.kind === "name" && isFunctionHabit(checker, callee))
    return reportFunctionHabit(checker, node, callee);
  const path = resolvePath(checker, callee, hint);
  if (path?.kind === "variant") return callVariant(checker, node, path, hint);
  if (path?.kind === "function") return callFunction(checker, node, path, null, hint, mode);
  if (path?.kind === "type") {
    reportNotValue(checker, path, callee);
    return skipArguments(checker, node);
  }
  if (path) return callValue(checker, node, pathValue(checker, path, callee, null), mode);

  const explicit = callee.kind === "typeApplication" ? callee.typeArguments : [];
  const member = callee.kind === "typeApplication" ? callee.target : callee;
  if (member.kind === "member") return callMethod(checker, node, member, explicit, hint, mode);
  return callValue(checker, node, infer(checker, callee), mode);
}

/** A call that the compiler makes up, whose bounds are known to hold. */
export function callKnown(
  checker: Checker,
  item: ItemId,
  typeArguments: readonly Type[],
  args: readonly hir.Expression[],
  at: number,
): hir.Call {
  const type = substitute(functionSignature(checker.db, item).returnType, typeArguments);
  return build.call(item, typeArguments, args, type, at);
}

/** All of a function's type arguments: inherited, written, and unknown. */
export function instantiateFunction(
  checker: Checker,
  path: FunctionPath,
  found: FunctionSignature,
): readonly Type[] {
  if (found.implementation === "extern") checker.callsExtern = true;
  const { parameters, inherited } = found.generics;
  const count = parameters.length - inherited;
  if (count === 0 && path.explicit.length === 0) return path.inherited;
  const written = path.explicit.map((node) => lowerType(checker.resolver, node));
  if (written.length > count) {
    const message = `\`${path.item.name}\` takes ${counted(count, "type argument")}, but has ${written.length} here`;
    checker.error("E0206", message, path.name);
  }
  const own = Array.from(
    { length: count },
    (_, index) => written[index] ?? checker.fresh(path.name),
  );
  return [...path.inherited, ...own];
}

/** An unmet bound is reported at the argument that has the type, where there is one. */
export function requireBoundsOf(
  checker: Checker,
  path: FunctionPath,
  found: FunctionSignature,
  typeArguments: readonly Type[],
  argumentSpans: readonly (Span | undefined)[] = [],
): void {
  for (const bound of found.generics.bounds) {
    const index = found.parameters.findIndex(
      (parameter) => parameter.type.key === bound.subject.key,
    );
    const at = argumentSpans[index] ?? path.name;
    requireBound(checker, substituteBound(bound, typeArguments), at, `\`${path.item.name}\``);
  }
}

function callMethod(
  checker: Checker,
  node: Call,
  member: Member,
  explicit: readonly TypeNode[],
  hint: Type | null,
  mode: CallMode,
): hir.Expression {
  const { name, target } = member;
  const value = infer(checker, target);
  const type = knownType(checker, value.type, target);
  if (type.kind === "error" || name.text === "") return skipArguments(checker, node);
  const method = findMethod(checker, type, name, target);
  if (method === "reported") return skipArguments(checker, node);
  if (!method) {
    const field = accessField(checker, value, type, name);
    if (field && shallow(field.type).kind === "function")
      return callValue(checker, node, field, mode);
    reportMissingMember(checker, type, name, "method");
    return skipArguments(checker, node);
  }
  if (!functionSignature(checker.db, method.item).hasReceiver) {
    const owner = type.kind === "named" ? type.item.name : showType(type);
    checker.error("E0312", `\`${name.text}\` takes no \`self\`, so it is not a method`, name, {
      notes: [`Call it as \`${owner}.${name.text}(...)\`.`],
    });
    return skipArguments(checker, node);
  }
  const path: FunctionPath = {
    kind: "function",
    item: method.item,
    name,
    inherited: method.inherited,
    explicit,
  };
  return callFunction(checker, node, path, { value, node: target }, hint, mode);
}

function callFunction(
  checker: Checker,
  node: Call,
  path: FunctionPath,
  receiver: Receiver | null,
  hint: Type | null,
  mode: CallMode,
): hir.Expression {
  const { item } = path;
  const found = functionSignature(checker.db, item);
  const typeArguments = instantiateFunction(checker, path, found);
  const callee: hir.Callee = { item, typeArguments };
  const type = substitute(found.returnType, typeArguments);
  checker.resolver.facts?.calls.push({
    node,
    callee: functionReferent(item),
    hasReceiver: receiver !== null,
  });
  const args = checkArguments(checker, node, {
    name: item.name,
    callee,
    parameters: found.parameters,
    bounds: found.generics.bounds,
    typeArguments,
    returnType: type,
    receiver,
    hint,
    refer: (index) => ({ kind: "parameter", item, index }),
    whenMatched: (spans) => requireBoundsOf(checker, path, found, typeArguments, spans),
  });
  solveObligations(checker);
  if (found.isAsync && mode === "direct") requireAwait(checker, node, `\`${item.name}\``);
  if (!args) return { ...checker.invalid(node), type };
  const call: hir.Call = { kind: "call", type, at: path.name.from, callee, args };
  if (mode === "spawned") return call;
  if (item.key === known.assert.key) return explainAssertion(checker, call);
  return guardCall(checker, call, found.parameters);
}

function callVariant(
  checker: Checker,
  node: Call,
  path: VariantPath,
  hint: Type | null,
): hir.Expression {
  const { type, index: variant } = path;
  const declared = variantsOf(checker.db, type)[variant];
  if (!declared || type.kind !== "named") return skipArguments(checker, node);
  if (declared.fields.length === 0 && node.args.length === 0) {
    const parentheses = { from: node.callee.to, to: node.to };
    const fixes = [{ title: "Remove `()`", edits: [{ at: parentheses, text: "" }] }];
    const message = `\`${declared.name}\` has no data, so it is not called`;
    return checker.error("E0320", message, parentheses, { fixes });
  }
  const { item } = type;
  checker.resolver.facts?.calls.push({
    node,
    callee: { kind: "variant", item, index: variant },
    hasReceiver: false,
  });
  const fields = checkArguments(checker, node, {
    name: declared.name,
    callee: null,
    parameters: declared.fields.map(({ name, type }) => ({
      name,
      type,
      isVar: false,
      hasDefault: false,
    })),
    returnType: type,
    hint,
    refer: (index) => ({ kind: "field", item, variant, index }),
  });
  return fields
    ? { kind: "construct", type, at: node.from, variant, fields }
    : { ...checker.invalid(node), type };
}

function callValue(
  checker: Checker,
  node: Call,
  callee: hir.Expression,
  mode: CallMode,
): hir.Expression {
  const type = knownType(checker, callee.type, node.callee);
  if (type.kind !== "function") {
    if (type.kind !== "error")
      checker.error("E0314", `${quoted(type)} is not a function`, node.callee);
    return skipArguments(checker, node);
  }
  const returnType = returnTypeOf(type);
  const parameters = parametersOf(type).map((parameter, index) => ({
    name: "",
    type: parameter,
    isVar: type.varParameters[index] ?? false,
    hasDefault: false,
  }));
  const name = node.callee.kind === "name" ? node.callee.text : showType(type);
  const operands = checkArguments(checker, node, {
    name,
    callee: null,
    parameters,
    returnType,
    hint: null,
  });
  if (type.isAsync && mode === "direct") requireAwait(checker, node, "this function");
  if (!operands) return { ...checker.invalid(node), type: returnType };
  const args = operands.map((operand) => operand.value);
  const call: hir.CallValue = {
    kind: "callValue",
    type: returnType,
    at: node.callee.to - 1,
    callee,
    args,
  };
  return mode === "spawned" ? call : guardCall(checker, call, parameters);
}

function isFunctionHabit(checker: Checker, { text }: NameExpression): boolean {
  const isHabit = FUNCTION_HABITS.has(text) || text === "range";
  return isHabit && !checker.scopes.find(text) && !checker.resolver.lookUp(text);
}

function reportFunctionHabit(checker: Checker, node: Call, callee: NameExpression): hir.Expression {
  const [first, second] = node.args;
  const opening = { from: callee.from, to: callee.to + 1 };
  const closing = { from: node.args.at(-1)?.to ?? node.to - 1, to: node.to };
  const method = FUNCTION_HABITS.get(callee.text);
  const edits: { at: Span; text: string }[] = [];
  if (method && first && !second) {
    const needsParentheses = !isPostfix(first.value);
    edits.push({ at: opening, text: needsParentheses ? "(" : "" });
    edits.push({ at: closing, text: `${needsParentheses ? ")" : ""}.${method}()` });
  } else if (!method && first && node.args.length <= 2) {
    edits.push({ at: opening, text: second ? "" : "0.." }, { at: closing, text: "" });
    if (second)
      edits.push({ at: locate(checker.resolver.item, tokenAt(first.to), "padded"), text: ".." });
  }
  const ours = method ? `value.${method}()` : "start..end";
  const fixes = edits.length > 0 ? [{ title: `Change to \`${ours}\``, edits }] : [];
  checker.error("E0202", `NexaCore writes this as \`${ours}\``, callee, { fixes });
  return skipArguments(checker, node);
}
