/** Blocks, `if` and `match`, which hand their destination on to the expressions that end them. */
import {
  type Block,
  type Condition,
  type Expression,
  type If,
  type Match,
  type Span,
  type Statement,
  shrinkToFit,
} from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { known } from "../known.ts";
import { tokenAt } from "../source/reporter.ts";
import { quoted } from "../types/show.ts";
import { BOOL, isNamed, isVoid, NEVER, type Type, typeArgument, VOID } from "../types/type.ts";
import { shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import { coerce, reportMismatch, tryCoerce } from "./coerce.ts";
import { reportDropped } from "./dropped.ts";
import { requireExhaustive } from "./exhaustiveness.ts";
import { check, infer } from "./expressions.ts";
import { returnHint, toReturnType } from "./failures.ts";
import { defaultNumerics, solveObligations } from "./obligations.ts";
import { checkRefutable } from "./patterns.ts";
import { checkStatement, isExpression } from "./statements.ts";
import { reportIdleAwaits } from "./tasks.ts";

/** Where a value goes. `tail` is a body's last value, and `return` one after that keyword. */
export type Destination = "discard" | "tail" | "return" | Join;

/** Brings several values to one type, which the first of them sets. */
export class Join {
  type: Type | null = null;
  private first: Span | null = null;

  constructor(
    readonly hint: Type | null,
    private readonly firstName: string,
  ) {}

  add(checker: Checker, value: hir.Expression, at: Span): hir.Expression {
    if (value.type.kind === "never" || value.type === this.type) return value;
    if (this.type && this.first && this.lacksSome(checker, this.type, value)) {
      reportMismatch(checker, this.type, value.type, this.first);
      this.type = value.type;
      this.first = at;
    }
    if (this.type) {
      const cause = this.first && {
        at: this.first,
        text: `${this.firstName} is ${quoted(this.type)}`,
      };
      return coerce(checker, value, this.type, at, cause);
    }
    const converted = (this.hint && tryCoerce(checker, value, this.hint, at)) ?? value;
    this.type = converted.type;
    this.first = at;
    return converted;
  }

  /** In `if found: id else: none`, it is the first value that is wrong. */
  private lacksSome(checker: Checker, first: Type, next: hir.Expression): boolean {
    const type = shallow(next.type);
    if (!isNamed(type, known.option) || checker.unifier.canUnify(first, type)) return false;
    const isWanted = this.hint
      ? isNamed(shallow(this.hint), known.option)
      : next.kind === "construct";
    return isWanted && checker.unifier.unify(typeArgument(type, 0), first);
  }
}

/** Checks the body of the current function or closure. */
export function checkFrameBody(checker: Checker, node: Expression): hir.Expression {
  const value = checkInto(checker, node, "tail");
  reportIdleAwaits(checker);
  return value;
}

export function inferBranching(
  checker: Checker,
  node: Block | If | Match,
  hint: Type | null,
): hir.Expression {
  return checkInto(checker, node, new Join(hint, "the first branch"));
}

export function checkInto(
  checker: Checker,
  node: Expression,
  destination: Destination,
): hir.Expression {
  if (node.kind === "block") return checkBlock(checker, node, destination);
  if (node.kind === "if") return checkIf(checker, node, destination);
  if (node.kind === "match") return checkMatch(checker, node, destination);
  let hint: Type | null = null;
  if (destination instanceof Join) hint = destination.type ?? destination.hint;
  else if (destination !== "discard") hint = returnHint(checker);
  return toDestination(checker, infer(checker, node, hint), node, destination);
}

/** Makes a value Void, unless dropping it is a mistake. */
export function discard(
  checker: Checker,
  value: hir.Expression,
  node: Expression | Span,
): hir.Expression {
  const type = shallow(value.type);
  if (isVoid(type) || type.kind === "never") return value;
  if (type.kind === "variable") checker.deferred.push(() => reportDropped(checker, value, node));
  else reportDropped(checker, value, node);
  return build.block([value], null, value.at);
}

/** The names that an `if let` pattern binds stay in scope: the caller ends that scope. */
export function checkCondition(
  checker: Checker,
  { pattern, value }: Condition,
): Omit<hir.Branch, "body"> {
  const mark = checker.numerics.length;
  const condition = pattern ? infer(checker, value) : check(checker, value, BOOL);
  defaultNumerics(checker, mark);
  return {
    condition,
    pattern: pattern && checkRefutable(checker, pattern, condition.type, value.to),
  };
}

function toDestination(
  checker: Checker,
  value: hir.Expression,
  node: Expression | Span,
  destination: Destination,
): hir.Expression {
  if (destination === "discard") return discard(checker, value, node);
  if (destination instanceof Join) return destination.add(checker, value, node);
  return toReturnType(checker, value, node, destination === "tail");
}

function typeAt(
  checker: Checker,
  destination: Destination,
  branches: readonly hir.Expression[],
): Type {
  if (branches.every((branch) => branch.type.kind === "never")) return NEVER;
  if (destination === "discard") return VOID;
  return destination instanceof Join ? (destination.type ?? NEVER) : checker.frame.returnType;
}

function checkBlock(checker: Checker, node: Block, destination: Destination): hir.Expression {
  const mark = checker.scopes.enter();
  const statements: hir.Statement[] = [];
  let result: hir.Expression | null = null;
  let exit: Statement | null = null;
  const last = node.statements.at(-1);
  let previous: Statement | null = null;
  for (const statement of node.statements) {
    if (exit && exit === previous) warnUnreachable(checker, statement, exit);
    previous = statement;
    if (statement === last && !exit && isExpression(statement)) {
      result = checkInto(checker, statement, destination);
      break;
    }
    const numerics = checker.numerics.length;
    const checked = checkStatement(checker, statement);
    defaultNumerics(checker, numerics);
    solveObligations(checker);
    statements.push(checked);
    const value = checked.kind === "let" ? checked.value : checked;
    if (value.kind !== "defer" && value.type.kind === "never") exit ??= statement;
  }
  if (!result && !exit && destination !== "discard") {
    const end = last ?? node;
    result = toDestination(checker, build.voidValue(end.to - 1), tokenAt(end.from), destination);
  }
  checker.scopes.leave(mark, node);
  return {
    kind: "block",
    type: exit ? NEVER : (result?.type ?? VOID),
    at: node.from,
    statements: shrinkToFit(statements),
    result,
  };
}

function checkIf(checker: Checker, node: If, destination: Destination): hir.Expression {
  const inner = node.otherwise ? destination : "discard";
  const branches = node.branches.map(({ condition, body }) => {
    const mark = checker.scopes.enter();
    const { pattern, condition: test } = checkCondition(checker, condition);
    const branch = { pattern, condition: test, body: checkBlock(checker, body, inner) };
    checker.scopes.leave(mark, body);
    return branch;
  });
  const otherwise = node.otherwise && checkBlock(checker, node.otherwise, inner);
  const at = node.from;
  if (otherwise) {
    const type = typeAt(checker, destination, [
      otherwise,
      ...branches.map((branch) => branch.body),
    ]);
    return { kind: "if", type, at, branches, otherwise };
  }
  const wanted = destination instanceof Join ? (destination.type ?? destination.hint) : null;
  if (wanted && !checker.unifier.canUnify(wanted, VOID) && !checker.isDamaged) {
    const message = `this \`if\` must give ${quoted(wanted)}, so it needs an \`else\``;
    const invalid = checker.error("E0406", message, tokenAt(at));
    return toDestination(checker, invalid, node, destination);
  }
  return toDestination(
    checker,
    { kind: "if", type: VOID, at, branches, otherwise },
    node,
    destination,
  );
}

function checkMatch(checker: Checker, node: Match, destination: Destination): hir.Expression {
  const numerics = checker.numerics.length;
  const subject = infer(checker, node.subject);
  defaultNumerics(checker, numerics);
  let hasBadPattern = false;
  const arms = node.arms.map((arm) => {
    const mark = checker.scopes.enter();
    const errorCount = checker.errorCount;
    const pattern = checkRefutable(checker, arm.pattern, subject.type, arm.pattern.to);
    hasBadPattern ||= checker.errorCount > errorCount;
    const guard = arm.guard && check(checker, arm.guard, BOOL);
    const body = checkInto(checker, arm.body, destination);
    checker.scopes.leave(mark, arm);
    return { pattern, guard, body };
  });
  if (!hasBadPattern && !checker.isDamaged)
    checker.deferred.push(() => requireExhaustive(checker, node, subject.type, arms));
  const type = typeAt(
    checker,
    destination,
    arms.map((arm) => arm.body),
  );
  return { kind: "match", type, at: node.from, subject, arms };
}

function warnUnreachable(checker: Checker, statement: Statement, exit: Statement): void {
  checker.warn("W0401", "this code never runs", tokenAt(statement.from), {
    secondary: [{ at: tokenAt(exit.from), text: "nothing gets past this" }],
  });
}
