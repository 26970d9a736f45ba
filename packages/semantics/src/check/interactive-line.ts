/** Checks the statements of one REPL input, between loading its variables and storing them. */
import type { Block, Expression } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { walk } from "../hir/walk.ts";
import { known, OK } from "../known.ts";
import { interactiveScope } from "../modules/interactive-scope.ts";
import { showType } from "../types/show.ts";
import { isVoid, STRING, VOID } from "../types/type.ts";
import { resolved } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { infer } from "./expressions.ts";
import { defaultNumerics, isPlausible, solveObligations } from "./obligations.ts";
import { checkStatement, isExpression } from "./statements.ts";

export interface CheckedLine {
  readonly value: hir.Expression;
  /** The variables that it declares or may change. */
  readonly stored: readonly hir.Local[];
  /** Its last statement, if that is an expression. */
  readonly shown: hir.Expression | null;
}

/** Nothing is stored before the end, so an error or a panic leaves every variable as it was. */
export function checkLine(checker: Checker, node: Block): CheckedLine {
  const { scopes, frame } = checker;
  const at = node.from;
  const { variables } = interactiveScope(checker.db, checker.resolver.item.module);
  const inherited = [...variables].map(([name, { type, isMutable }]) => {
    const local = checker.locals.declare(name, type, isMutable, at);
    scopes.add(local, frame, { kind: "earlier line" }, at);
    return local;
  });

  const statements: hir.Statement[] = [];
  let shown: hir.Expression | null = null;
  for (const statement of node.statements) {
    const isLast = statement === node.statements.at(-1);
    if (isLast && isExpression(statement) && givesValue(statement))
      shown = infer(checker, statement);
    else statements.push(checkStatement(checker, statement));
    defaultNumerics(checker, 0);
    solveObligations(checker);
  }
  if (shown) statements.push(show(checker, shown));

  const mentioned = new Set<hir.Local>();
  walk(
    build.block(statements, null, at),
    (each) => each.kind === "local" && mentioned.add(each.local),
  );
  const loads = inherited
    .filter((local) => mentioned.has(local))
    .map((local) =>
      build.define(
        local,
        build.call(known.loadVariable, [local.type], [build.text(local.name, at)], local.type, at),
      ),
    );
  const stored = [...scopes.names()]
    .flatMap((name) => scopes.find(name)?.local ?? [])
    .filter((local) => !inherited.includes(local) || (local.isMutable && mentioned.has(local)));
  const stores = stored.map((local) =>
    build.call(
      known.storeVariable,
      [local.type],
      [build.text(local.name, at), build.use(local)],
      VOID,
      at,
    ),
  );
  const completed = build.construct(frame.returnType, OK, [build.bool(true, at)], at);
  return { value: build.block([...loads, ...statements, ...stores], completed, at), stored, shown };
}

/** An `if` or a `match` over several lines is there for its effects. */
function givesValue(node: Expression): boolean {
  const isBrief = (body: Expression | null): boolean =>
    body !== null && (body.kind !== "block" || body.statements.length === 1);
  if (node.kind === "match") return node.arms.every((arm) => isBrief(arm.body));
  return (
    node.kind !== "if" ||
    (isBrief(node.otherwise) && node.branches.every((branch) => isBrief(branch.body)))
  );
}

function show(checker: Checker, value: hir.Expression): hir.Expression {
  const { at } = value;
  const type = resolved(value.type);
  if (isVoid(type) || type.kind === "never") return value;
  const text = isPlausible(checker, { subject: type, trait: known.show, args: [] })
    ? build.call(known.repr, [type], [value], STRING, at)
    : build.block([value], build.text(`<${showType(type)}>`, at), at);
  return build.call(known.showValue, [], [text], VOID, at);
}
