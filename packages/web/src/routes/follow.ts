/**
 * Runs a function on what is known of its values, to see which routes its Apps get. Both sides of
 * every branch are taken, and only calls that pass or give an App are entered.
 */

import type { Database } from "@nexacore/query";
import type { hir } from "@nexacore/semantics";
import {
  callSiteNumber,
  checkItem,
  containsHir,
  forEachHirChild,
  functionSignature,
  genericsOf,
  type ItemId,
  isStandard,
  type Location,
  locate,
  signature,
  substitute,
  substituteAll,
  tokenAt,
  tryResolveInstance,
} from "@nexacore/semantics";
import { applyAppMethod, type Findings } from "./app-methods.ts";
import { Flow } from "./flow.ts";
import { type Place, textOf, type Value } from "./values.ts";
import { mentions, web } from "./web.ts";

/** Past these, a value is unknown, so that no program makes the check slow. */
const MAX_CALL_DEPTH = 32;
const MAX_CALLS = 10_000;
const MAX_UNROLLED_ITEMS = 256;
const MAX_PATH_LENGTH = 4096;

export interface Followed extends Findings {
  readonly result: Value;
  /** The keys of the functions that it entered. */
  readonly entered: ReadonlySet<string>;
}

interface Run extends Findings {
  readonly db: Database;
  readonly entered: Set<string>;
  readonly active: Set<hir.Expression>;
  readonly constants: Map<string, Value>;
  calls: number;
}

interface Frame {
  readonly run: Run;
  readonly place: Place;
  readonly flow: Flow;
}

export function followFunction(db: Database, item: ItemId): Followed {
  const run: Run = {
    db,
    served: [],
    mistakes: [],
    entered: new Set(),
    active: new Set(),
    constants: new Map(),
    calls: 0,
  };
  const result = enterAlone(run, item);
  return { result, served: run.served, mistakes: run.mistakes, entered: run.entered };
}

/** Gives the result of an item's body, with nothing known of its parameters. */
function enterAlone(run: Run, item: ItemId): Value {
  const { parameters } = genericsOf(signature(run.db, item));
  const place = { item, typeArguments: parameters, caller: null };
  const { body } = checkItem(run.db, item);
  return body && (enter(run, place, body, [], new Map())?.result ?? null);
}

/** Gives the result, and what the parameters were left as. Null if it is not entered. */
function enter(
  run: Run,
  place: Place,
  { parameters, value }: Pick<hir.Body, "parameters" | "value">,
  args: readonly Value[],
  captured: ReadonlyMap<number, Value>,
): { result: Value; parameters: Value[] } | null {
  if (run.active.has(value) || run.active.size > MAX_CALL_DEPTH || run.calls++ > MAX_CALLS)
    return null;
  const flow = new Flow(captured, (token) => locateIn(place, token));
  for (const [index, local] of parameters.entries()) flow.set(local, args[index] ?? null);
  run.active.add(value);
  const result = flow.finish(evaluate({ run, place, flow }, value), value.at);
  run.active.delete(value);
  return { result, parameters: parameters.map((local) => flow.get(local)) };
}

function evaluate(frame: Frame, node: hir.Statement): Value {
  const { run, place, flow } = frame;
  if (!flow.isReachable) return null;
  switch (node.kind) {
    case "literal":
      return typeof node.value === "string" ? { kind: "text", text: node.value } : null;
    case "constant":
      return evaluateConstant(run, node.item);
    case "default": {
      const body = checkItem(run.db, node.owner.item).defaults[node.index];
      return body?.value.kind === "literal" ? evaluate(frame, body.value) : null;
    }
    case "interpolate":
      return concatenate(frame, node.parts);
    case "arithmetic":
      return concatenate(frame, [node.left, node.right]);
    case "local":
      return flow.get(node.local);
    case "list":
      return { kind: "items", items: node.elements.map((element) => evaluate(frame, element)) };
    case "construct":
      return { kind: "data", variants: new Map([[node.variant, operands(frame, node.fields)]]) };
    case "field": {
      const target = evaluate(frame, node.target);
      return target?.kind === "data" ? (target.variants.get(0)?.[node.index] ?? null) : null;
    }
    case "closure": {
      const captured = new Map(node.captures.map((local) => [local.id, flow.get(local)]));
      return { kind: "code", closure: node, place, captured };
    }
    case "call":
      return evaluateCall(frame, node);
    case "callValue":
      return evaluateCallOfValue(frame, node);
    case "let":
      flow.bind(node.pattern, evaluate(frame, node.value));
      return null;
    case "assign": {
      const { operator, target, value } = node;
      flow.store(target, operator ? concatenate(frame, [target, value]) : evaluate(frame, value));
      return null;
    }
    case "block":
      for (const statement of node.statements) evaluate(frame, statement);
      return node.result && evaluate(frame, node.result);
    case "if":
      return evaluateIf(frame, node);
    case "match": {
      const subject = evaluate(frame, node.subject);
      const arms = node.arms.map(({ pattern, body }) => () => {
        flow.bind(pattern, subject);
        return evaluate(frame, body);
      });
      return flow.branch(arms, node.at);
    }
    case "loop":
    case "forRange":
      return flow.repeat(node, () => evaluate(frame, node.body));
    case "forList":
      return evaluateFor(frame, node);
    case "return":
      return flow.leave(evaluate(frame, node.value));
    case "break":
    case "continue":
      return flow.jump();
    case "defer":
      return null;
    default:
      forEachHirChild(node, (child) => evaluate(frame, child));
      return null;
  }
}

/**
 * Each constant is evaluated once a run. Otherwise a chain such as `B = A + A`, `C = B + B` would
 * take exponential time.
 */
function evaluateConstant(run: Run, item: ItemId): Value {
  if (!run.constants.has(item.key)) run.constants.set(item.key, enterAlone(run, item));
  return run.constants.get(item.key) ?? null;
}

function evaluateIf(frame: Frame, node: hir.If): Value {
  const branches = node.branches.map(({ pattern, condition, body }) => {
    const subject = evaluate(frame, condition);
    return (): Value => {
      if (pattern) frame.flow.bind(pattern, subject);
      return evaluate(frame, body);
    };
  });
  const otherwise = (): Value => node.otherwise && evaluate(frame, node.otherwise);
  return frame.flow.branch([...branches, otherwise], node.at);
}

function evaluateFor(frame: Frame, node: hir.ForList): Value {
  const list = evaluate(frame, node.list);
  const turn = (item: Value) => (): Value => {
    frame.flow.bind(node.pattern, item);
    return evaluate(frame, node.body);
  };
  const isKnown = list?.kind === "items" && list.items.length <= MAX_UNROLLED_ITEMS;
  const buildsApp = (): boolean => containsHir(node.body, (each) => holdsApp(frame, each));
  if (!isKnown || frame.run.calls > MAX_CALLS || !buildsApp())
    return frame.flow.repeat(node, turn(null));
  frame.run.calls += list.items.length;
  return frame.flow.unroll(list.items.map(turn), node.at);
}

function evaluateCall(frame: Frame, node: hir.Call): Value {
  const { run, place, flow } = frame;
  const args = operands(frame, node.args);
  if (!flow.isReachable) return null;
  const { item } = node.callee;
  const typeArguments = substituteAll(node.callee.typeArguments, place.typeArguments);
  const argumentAt = (index: number | undefined): hir.Expression =>
    node.args.find((operand) => operand.index === index)?.value ?? node;
  let outcome: ReturnType<typeof enter> = null;
  if ([node, ...node.args.map(({ value }) => value)].some((each) => holdsApp(frame, each))) {
    const built = applyAppMethod({
      method: item,
      typeArguments,
      args,
      site: callSiteNumber(place.item, node.at),
      findings: run,
      locate: (index) => locateIn(place, argumentAt(index).at),
      invoke: (code, values) => invoke(run, code, values)?.result ?? null,
    });
    if (built !== undefined) return built;
    outcome = enterItem(run, { item, typeArguments }, args, locateIn(place, node.at));
  }
  // A closure that is handed to a task, say, may serve an App.
  if (!outcome) for (const value of args) invoke(run, value, []);
  for (const [index, { isVar }] of functionSignature(run.db, item).parameters.entries())
    if (isVar) flow.store(argumentAt(index), outcome?.parameters[index] ?? null);
  return node.type.kind === "never" ? flow.stop() : (outcome?.result ?? null);
}

function evaluateCallOfValue(frame: Frame, node: hir.CallValue): Value {
  const code = evaluate(frame, node.callee);
  const args = node.args.map((argument) => evaluate(frame, argument));
  const outcome = invoke(frame.run, code, args);
  const { type } = node.callee;
  node.args.forEach((argument, index) => {
    if (type.kind === "function" && type.varParameters[index])
      frame.flow.store(argument, outcome?.parameters[index] ?? null);
  });
  return outcome?.result ?? null;
}

function enterItem(
  run: Run,
  callee: hir.Callee,
  args: readonly Value[],
  at: Location,
): ReturnType<typeof enter> {
  const instance = tryResolveInstance(run.db, callee);
  const body = instance?.kind === "item" ? checkItem(run.db, instance.item).body : null;
  if (instance?.kind !== "item" || !body) return null;
  const { item, typeArguments } = instance;
  run.entered.add(item.key);
  const place = { item, typeArguments, caller: isStandard(item.module) ? at : null };
  return enter(run, place, body, args, new Map());
}

function invoke(run: Run, code: Value, args: readonly Value[]): ReturnType<typeof enter> {
  return code?.kind === "code" ? enter(run, code.place, code.closure, args, code.captured) : null;
}

function operands(frame: Frame, all: readonly hir.Operand[]): Value[] {
  const values: Value[] = [];
  for (const { index, value } of all) values[index] = evaluate(frame, value);
  return values;
}

function concatenate(frame: Frame, parts: readonly (string | hir.Expression)[]): Value {
  const texts = parts.map((part) =>
    typeof part === "string" ? part : textOf(evaluate(frame, part)),
  );
  const text = texts.join("");
  return texts.includes(null) || text.length > MAX_PATH_LENGTH ? null : { kind: "text", text };
}

function holdsApp({ place }: Frame, node: hir.Expression): boolean {
  return mentions(substitute(node.type, place.typeArguments), web.app);
}

function locateIn({ item, caller }: Place, token: number): Location {
  return caller ?? locate(item, tokenAt(token));
}
