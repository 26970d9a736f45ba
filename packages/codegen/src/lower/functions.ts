import type { Database } from "@nexacore/query";
import {
  checkItem,
  functionSignature,
  type hir,
  isStandard,
  PROGRAM,
  type Type,
  tupleType,
} from "@nexacore/semantics";
import {
  consume,
  type Local,
  type MirFunction,
  mutate,
  NO_POSITION,
  nth,
  placeOf,
  type Value,
} from "../mir/mir.ts";
import { codegenOptions } from "../options.ts";
import { type Convention, closureConvention } from "../specialise/convention.ts";
import { bodyOf, type Instance, instanceConvention } from "../specialise/instances.ts";
import { type Layout, layoutOf } from "../specialise/layout.ts";
import { targetOf } from "../specialise/targets.ts";
import { Builder, type Lowering } from "./builder.ts";
import { emitCall } from "./calls.ts";
import { lowerReturn } from "./control.ts";
import { countedNodes } from "./coverage.ts";
import { variablesLentToC } from "./lending.ts";
import { fieldOf, payloadOf, variableValue } from "./places.ts";
import {
  bindVariable,
  emitReturn,
  endsWithItsBlock,
  isLentToC,
  landingOf,
  nameLocal,
  pushCleanup,
} from "./scopes.ts";

type Header = Pick<MirFunction, "symbol" | "name" | "convention" | "at" | "isTransparent">;

/** The instance's own function, followed by its closures'. */
export function lowerInstance(
  db: Database,
  instance: Instance,
  behaviourOf: Lowering["behaviourOf"],
): MirFunction[] {
  const { keepsVariables, countsCoverage } = codegenOptions(db, PROGRAM);
  const isUsers =
    hasSource(instance) && instance.kind !== "entry" && !isStandard(instance.item.module);
  const written = isUsers ? bodyOf(db, instance) : null;
  const counted =
    written && countsCoverage && instance.kind === "function" ? countedNodes(written) : null;
  const lentToC =
    written && checkItem(db, instance.item).callsExtern ? variablesLentToC(db, written) : null;
  const lowering: Lowering = {
    db,
    instance,
    keepsVariables,
    lentToC,
    counted,
    behaviourOf,
    closures: new Map(),
  };
  const header: Header = {
    symbol: instance.key,
    name: instance.item.path,
    convention: instanceConvention(db, instance),
    at: hasSource(instance) ? 0 : NO_POSITION,
    isTransparent: isTransparent(db, instance) || tracksCaller(db, instance),
  };
  const { held } = instance;
  const fn = buildFunction(lowering, header, (b, parameters) => {
    if (held) return lowerThunk(b, held, parameters);
    const body = bodyOf(db, instance);
    nameParameters(b, body.parameters, parameters);
    if (counted) b.emit("count_place", []);
    lowerReturn(b, body.value);
  });
  return [fn, ...lowering.closures.values()];
}

function hasSource({ kind }: Instance): boolean {
  return kind !== "derived" && kind !== "thunk";
}

export function isTransparent(db: Database, instance: Instance): boolean {
  if (instance.kind === "entry" || !hasSource(instance)) return true;
  // With no trace there is room for one position, and the user's tells more than the library's.
  return isStandard(instance.item.module) && !codegenOptions(db, PROGRAM).tracesCalls;
}

function tracksCaller(db: Database, { kind, item }: Instance): boolean {
  return kind === "function" && functionSignature(db, item).tracksCaller;
}

export function lowerClosure(b: Builder, closure: hir.Closure): Value {
  const layout = b.layout(closure.type);
  const captured = closure.captures.map((variable) => variableValue(b, variable));
  const environment = b.layout(tupleType(closure.captures.map((variable) => variable.type)));
  const { symbol } =
    b.lowering.closures.get(closure.id) ?? lowerClosureCode(b, closure, environment);
  if (captured.length === 0) return { kind: "closure", layout, symbol };
  const payload = b.compute({ kind: "construct", variant: 0 }, captured.map(consume), environment);
  return b.compute({ kind: "make_closure", symbol }, [consume(payload)], layout);
}

function lowerClosureCode(outer: Builder, closure: hir.Closure, environment: Layout): MirFunction {
  const { instance, closures } = outer.lowering;
  const header: Header = {
    symbol: `${instance.key}_closure${closure.id}`,
    name: `a closure in ${instance.item.path}`,
    convention: closureConvention(outer.db, outer.layout(closure.type)),
    at: closure.at,
    isTransparent: isTransparent(outer.db, instance),
  };
  const fn = buildFunction(outer.lowering, header, (b, parameters) => {
    const payload = payloadOf(placeOf(nth(parameters, 0)), environment);
    closure.captures.forEach((variable, index) => {
      bindVariable(b, { ...variable, isMutable: false }, fieldOf(b, payload, 0, index));
    });
    nameParameters(b, closure.parameters, parameters.slice(1));
    lowerReturn(b, closure.value);
  });
  closures.set(closure.id, fn);
  return fn;
}

/** Calls a method on what a `dyn` value holds. The two may differ in what they consume. */
function lowerThunk(b: Builder, held: Type, parameters: readonly Local[]): void {
  const { item, typeArguments } = b.lowering.instance;
  const layout = layoutOf(b.db, held);
  const receiver = placeOf(nth(parameters, 0));
  if (receiver.local.role === "reference") {
    b.emit({ kind: "unshare_payload", layout }, [mutate(receiver)]);
  }
  const method = targetOf(b.db, item, typeArguments.with(0, held));
  const values = [payloadOf(receiver, layout), ...parameters.slice(1).map(placeOf)];
  emitReturn(b, emitCall(b, method, values));
}

function buildFunction(
  lowering: Lowering,
  header: Header,
  lowerBody: (b: Builder, parameters: readonly Local[]) => void,
): MirFunction {
  const b = new Builder(lowering, header.convention);
  const parameters = header.convention.parameters.map((each) => declareParameter(b, each));
  const { current: entry, cleanup } = b;
  b.at = header.at;
  lowerBody(b, parameters);
  if (entry && b.checksStack) {
    const unwind = landingOf(b, cleanup);
    unwind.entries++;
    const { at } = header;
    entry.instructions.unshift({
      operation: "check_stack",
      operands: [],
      result: null,
      unwind,
      at,
    });
  }
  const { symbol, name, convention, at, isTransparent } = header;
  const blocks = b.finish();
  return {
    symbol,
    name,
    convention,
    parameters,
    locals: b.locals,
    blocks,
    at,
    isTransparent,
    hasFrame: false,
  };
}

function declareParameter(b: Builder, { layout, access }: Convention["parameters"][number]): Local {
  if (access !== "consume")
    return b.newLocal(layout, access === "mutate" ? "reference" : "borrowed");
  if (!endsWithItsBlock(b, layout)) return b.newLocal(layout);
  const local = b.newLocal(layout, "scoped");
  pushCleanup(b, { release: local });
  return local;
}

function nameParameters(
  b: Builder,
  variables: readonly hir.Local[],
  locals: readonly Local[],
): void {
  variables.forEach((variable, index) => {
    const local = nth(locals, index);
    if (local.role === "owned" && isLentToC(b, variable)) bindVariable(b, variable, placeOf(local));
    else nameLocal(b, variable, local);
  });
}
