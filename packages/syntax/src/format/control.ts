import { isCloser, isLayout, Token } from "../tokens/kinds.ts";
import type {
  Arm,
  Block,
  Closure,
  ClosureParameter,
  Condition,
  Expression,
  If,
  Match,
  Statement,
  TypeNode,
} from "../tree/index.ts";
import { printIndented } from "./blocks.ts";
import type { Cursor } from "./cursor.ts";
import { type Doc, group, indent, LINE, SOFT_LINE, SPACE } from "./doc.ts";
import { printAssigned, printExpression } from "./expressions.ts";
import { itemAt, printNodes } from "./lists.ts";
import { printPattern, printType } from "./token-runs.ts";

export function printStatement(cursor: Cursor, node: Statement): Doc {
  switch (node.kind) {
    case "let":
      return [
        cursor.take(),
        SPACE,
        printPattern(cursor, node.pattern),
        printAnnotation(cursor, node.type),
        printAssigned(cursor, node.value),
      ];
    case "while":
      return printBlock(
        cursor,
        [cursor.take(), SPACE, printCondition(cursor, node.condition)],
        node.body,
      );
    case "for": {
      const binding = [
        cursor.take(),
        SPACE,
        printPattern(cursor, node.pattern),
        SPACE,
        cursor.take(),
      ];
      return printBlock(cursor, [binding, SPACE, printSubject(cursor, node.source)], node.body);
    }
    case "defer": {
      const keyword = cursor.take();
      if (cursor.at(Token.Colon)) return printBlock(cursor, keyword, node.body);
      return [keyword, SPACE, printStatement(cursor, itemAt(node.body.statements, 0))];
    }
    default:
      return printExpression(cursor, node);
  }
}

export function printAnnotation(cursor: Cursor, type: TypeNode | null): Doc {
  return type === null ? "" : [cursor.take(), SPACE, printType(cursor, type)];
}

export function printReturnType(cursor: Cursor, type: TypeNode | null): Doc {
  return type === null ? "" : [SPACE, cursor.take(), SPACE, printType(cursor, type)];
}

/** A header, its colon and its block. One that shares the header's line stays there if both fit. */
export function printBlock(cursor: Cursor, header: Doc, block: Block): Doc {
  return group([header, printOpenBlock(cursor, block, canSpread(cursor, block.to))]);
}

function printOpenBlock(cursor: Cursor, block: Block, maySpread: boolean): Doc {
  const colon = cursor.take();
  if (cursor.atBlock()) return [colon, printIndented(cursor, block.statements, printStatement)];
  const statement = printStatement(cursor, itemAt(block.statements, 0));
  return maySpread ? [colon, indent([LINE, statement]), SOFT_LINE] : [colon, SPACE, statement];
}

/** Whether what ends at `to` could end its line, as an indented block must. */
function canSpread(cursor: Cursor, to: number): boolean {
  const next = cursor.kindAt(cursor.base + to);
  return isLayout(next) || isCloser(next) || next === Token.Comma || next === Token.Else;
}

/** An `if` written on one line spreads as a whole; otherwise each `else` starts a line. */
export function printIf(cursor: Cursor, node: If): Doc {
  const maySpread = canSpread(cursor, node.to);
  const clauses: Doc[] = [];
  const gaps: Doc[] = [];
  let isOneLine = true;
  const addClause = (condition: Condition | null, body: Block): void => {
    const header: Doc[] = [];
    if (clauses.length > 0) {
      isOneLine &&= !cursor.startsLine();
      gaps.push([
        cursor.trailingComment(),
        maySpread ? LINE : SPACE,
        cursor.leadingComments(false),
      ]);
      header.push(cursor.take(), condition === null ? "" : SPACE);
    }
    if (condition !== null) header.push(cursor.take(), SPACE, printCondition(cursor, condition));
    isOneLine &&= cursor.kindAt(cursor.base + body.from - 1) !== Token.Indent;
    clauses.push([header, printOpenBlock(cursor, body, maySpread)]);
  };
  for (const { condition, body } of node.branches) addClause(condition, body);
  if (node.otherwise !== null) addClause(null, node.otherwise);
  const docs = clauses.map((clause, index) => [
    gaps[index - 1] ?? "",
    isOneLine ? clause : group(clause),
  ]);
  return group(docs, !isOneLine);
}

function printCondition(cursor: Cursor, { pattern, value }: Condition): Doc {
  if (pattern === null) return printSubject(cursor, value);
  const binding = [cursor.take(), SPACE, printPattern(cursor, pattern), SPACE, cursor.take()];
  return [binding, SPACE, printSubject(cursor, value)];
}

/** The expression after `if` or `match`. Later lines are indented twice, unlike the block's. */
function printSubject(cursor: Cursor, value: Expression): Doc {
  return printExpression(cursor, value, (doc) => indent(indent(doc)));
}

export function printMatch(cursor: Cursor, node: Match): Doc {
  const header = [cursor.take(), SPACE, printSubject(cursor, node.subject), cursor.take()];
  return [header, printIndented(cursor, node.arms, printArm)];
}

function printArm(cursor: Cursor, { pattern, guard, body }: Arm): Doc {
  return [
    printPattern(cursor, pattern),
    guard === null ? "" : [SPACE, cursor.take(), SPACE, printSubject(cursor, guard)],
    printArrowBody(cursor, body),
  ];
}

function printArrowBody(cursor: Cursor, body: Expression): Doc {
  return [SPACE, cursor.take(), SPACE, printExpression(cursor, body)];
}

export function printClosure(cursor: Cursor, node: Closure): Doc {
  const keywords = [node.isAsync ? [cursor.take(), SPACE] : "", cursor.take()];
  const parameters = printNodes(cursor, node.parameters, printClosureParameter);
  const header = [keywords, parameters, printReturnType(cursor, node.returnType)];
  if (node.body.kind === "block" && cursor.at(Token.Colon))
    return printBlock(cursor, header, node.body);
  return [header, printArrowBody(cursor, node.body)];
}

function printClosureParameter(cursor: Cursor, { isVar, pattern, type }: ClosureParameter): Doc {
  return [
    isVar ? [cursor.take(), SPACE] : "",
    printPattern(cursor, pattern),
    printAnnotation(cursor, type),
  ];
}
