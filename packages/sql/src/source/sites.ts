/** Finds the `Sql` literals of a program, and the calls that run them. */
import { type Database, query, storedValue } from "@nexacore/query";
import {
  checkItem,
  type hir,
  type ItemId,
  isNamed,
  known,
  type ModuleId,
  moduleItems,
  PROGRAM,
  packageOf,
  programModules,
  rootModules,
  type Type,
  walkHir,
} from "@nexacore/semantics";
import { library, type Runner, runnerOf } from "./library.ts";

export interface Literal {
  readonly item: ItemId;
  /** The token that opens the string. */
  readonly at: number;
  readonly text: string;
}

/** A call that runs a literal: its own argument, or one that a `let` or a constant names. */
export interface Run {
  readonly literal: Literal;
  readonly at: number;
  readonly runner: Runner;
  /** Null when the values are unknown: the argument is given, and is not a list literal. */
  readonly parameters: Parameters | null;
  /** Several when its `Rows` are read more than once. */
  readonly readings: readonly Reading[];
}

export interface Parameters {
  /** The list's bracket. Null when the argument is left out. */
  readonly at: number | null;
  readonly values: readonly hir.Expression[];
}

export interface Reading {
  readonly type: Type;
  readonly at: number;
}

export interface ItemSql {
  readonly literals: readonly Literal[];
  readonly runs: readonly Run[];
}

interface Search {
  readonly db: Database;
  readonly item: ItemId;
  /** The values of locals that never change, by their ids. */
  readonly bindings: Map<number, hir.Expression>;
}

const NO_SQL: ItemSql = { literals: [], runs: [] };
const MAX_ALIASES = 8;

/** The root package's modules. A dependency has its own schema, and is checked on its own. */
export function sqlModules(db: Database): ModuleId[] {
  const [root] = rootModules(db, PROGRAM);
  const isOwn = (module: ModuleId): boolean => packageOf(module) === packageOf(root ?? "");
  return programModules(db, PROGRAM).filter(isOwn);
}

/** The texts that PostgreSQL must describe. Saved, so that a warm build looks at no body. */
export const moduleStatements = query(
  "moduleStatements",
  (db: Database, module: ModuleId): readonly string[] => {
    const literals = moduleItems(db, module).flatMap((item) => itemSql(db, item).literals);
    return [...new Set(literals.map((literal) => literal.text))];
  },
  { persist: storedValue() },
);

export const itemSql = query("itemSql", (db: Database, item: ItemId): ItemSql => {
  const search: Search = { db, item, bindings: new Map() };
  const literals: Literal[] = [];
  const calls: hir.Call[] = [];
  const { body, defaults } = checkItem(db, item);
  for (const each of [body, ...defaults]) {
    walkHir(each?.value ?? null, (node) => {
      if (node.kind === "call" && node.callee.item.module.startsWith("std:db/")) calls.push(node);
      else if (node.kind === "block") noteBindings(search, node);
      else if (node.kind === "construct") literals.push(...literalIn(item, node));
    });
  }
  const runs = calls.flatMap((call) => runsOf(search, call, calls));
  return literals.length + runs.length > 0 ? { literals, runs } : NO_SQL;
});

function noteBindings({ bindings }: Search, block: hir.Block): void {
  for (const statement of block.statements) {
    if (statement.kind !== "let" || statement.pattern.kind !== "bind") continue;
    const { id, isMutable } = statement.pattern.local;
    if (!isMutable) bindings.set(id, statement.value);
  }
}

function literalIn(item: ItemId, node: hir.Construct): Literal[] {
  const value = isNamed(node.type, library.sql) ? node.fields[0]?.value : null;
  const text = value?.kind === "literal" ? value.value : null;
  return typeof text === "string" ? [{ item, at: node.at, text }] : [];
}

function runsOf(search: Search, call: hir.Call, calls: readonly hir.Call[]): Run[] {
  const runner = runnerOf(call.callee.item);
  if (runner === null) return [];
  const readers = runner === "rows" ? calls.filter((each) => readsRowsOf(search, each, call)) : [];
  const readings = (runner === "typed" ? [call] : readers).flatMap(({ callee, at }) => {
    const type = callee.typeArguments.at(-1);
    return type ? [{ type, at }] : [];
  });
  const parameters = parametersOf(search, argumentOf(call, 2));
  const literals = literalsBehind(search, argumentOf(call, 1));
  return literals.map((literal) => ({ literal, at: call.at, runner, parameters, readings }));
}

function parametersOf(search: Search, argument: hir.Expression | null): Parameters | null {
  const list = resolve(search, argument);
  if (list === null || list.kind === "default") return { at: null, values: [] };
  if (list.kind !== "list") return null;
  const values = list.elements.map((each) => (each.kind === "toDyn" ? each.value : each));
  return { at: list.at, values };
}

/** Every literal that an expression of type `Sql` is known to stand for. */
function literalsBehind(search: Search, expression: hir.Expression | null, depth = 0): Literal[] {
  const node = resolve(search, expression);
  const behind = (each: hir.Expression | null): Literal[] => literalsBehind(search, each, depth);
  switch (node?.kind) {
    case "construct":
      return literalIn(search.item, node);
    case "if":
      return [...node.branches.map((branch) => branch.body), node.otherwise].flatMap(behind);
    case "match":
      return node.arms.flatMap((arm) => behind(arm.body));
    case "constant": {
      // Constants that name each other in a circle have their own error.
      if (depth > MAX_ALIASES || packageOf(node.item.module) !== packageOf(search.item.module))
        return [];
      const value = checkItem(search.db, node.item).body?.value ?? null;
      return literalsBehind({ ...search, item: node.item, bindings: new Map() }, value, depth + 1);
    }
    default:
      return [];
  }
}

/** Whether `reader` is an `into<T>()` on what `call` gave, or on a row of that. */
function readsRowsOf(search: Search, reader: hir.Call, call: hir.Call): boolean {
  if (reader.callee.item.name !== "into") return false;
  let source = resolve(search, argumentOf(reader, 0));
  while (source && source !== call) {
    const isFromRows = source.kind === "call" && source.callee.item.module === library.rows.module;
    const inner =
      isFromRows && source.kind === "call" ? argumentOf(source, 0) : operandOfTry(source);
    source = resolve(search, inner);
  }
  return source === call;
}

/** `x?` has become a match whose first arm gives back what it binds, and whose second leaves. */
function operandOfTry(node: hir.Expression): hir.Expression | null {
  if (node.kind !== "match" || !isNamed(node.subject.type, known.result)) return null;
  const [success, ...failures] = node.arms;
  const bound = success?.pattern.kind === "construct" ? success.pattern.fields[0] : null;
  const value = success?.body.kind === "local" ? success.body.local : null;
  const isPassedOn = bound?.kind === "bind" && bound.local.id === value?.id;
  return isPassedOn && failures.every((arm) => arm.body.type.kind === "never")
    ? node.subject
    : null;
}

/** Looks through blocks, and through locals that never change. */
function resolve(search: Search, expression: hir.Expression | null): hir.Expression | null {
  let node = expression;
  for (;;) {
    const next =
      node?.kind === "local"
        ? search.bindings.get(node.local.id)
        : node?.kind === "block" && node.result;
    if (!next) return node;
    node = next;
  }
}

function argumentOf(call: hir.Call, index: number): hir.Expression | null {
  return call.args.find((argument) => argument.index === index)?.value ?? null;
}
