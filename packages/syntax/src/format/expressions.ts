import { Token } from "../tokens/kinds.ts";
import type { Binary, BinaryOperator, Expression, Name, StructLiteral } from "../tree/index.ts";
import { printIndented } from "./blocks.ts";
import { printChain } from "./chains.ts";
import { printClosure, printIf, printMatch, printStatement } from "./control.ts";
import type { Cursor } from "./cursor.ts";
import { type Doc, group, HARD_LINE, indent, LINE, SPACE } from "./doc.ts";
import { itemAt, printList, printNodes } from "./lists.ts";
import { printString } from "./strings.ts";
import { printTokens } from "./token-runs.ts";

/** Indents the later lines of a chain of operators or calls. */
export type Continuation = (doc: Doc) => Doc;

export function printExpression(
  cursor: Cursor,
  node: Expression,
  continuation: Continuation = indent,
): Doc {
  switch (node.kind) {
    case "int":
    case "float":
    case "bool":
    case "name":
    case "break":
    case "continue":
    case "error":
      return cursor.take();
    case "string":
      return printString(cursor);
    case "parenthesized":
      return printNodes(cursor, [node.inner], printExpression, { isTuple: true });
    case "tuple":
      return printNodes(cursor, node.elements, printExpression, { isTuple: true });
    case "list":
      return printNodes(cursor, node.elements, printExpression, {
        isFilled: node.elements.every(isNumber),
      });
    case "map":
      return printNodes(cursor, node.entries, (_, { key, value }) => [
        printExpression(cursor, key),
        cursor.take(),
        SPACE,
        printExpression(cursor, value),
      ]);
    case "struct":
      return printStruct(cursor, node);
    case "member":
    case "typeApplication":
    case "index":
    case "call":
    case "try":
      return printChain(cursor, node, continuation);
    case "unary":
      return [
        cursor.take(),
        node.operator === "not" ? SPACE : "",
        printExpression(cursor, node.operand, continuation),
      ];
    case "await":
    case "spawn":
      return [cursor.take(), SPACE, printExpression(cursor, node.operand, continuation)];
    case "fail":
      return [cursor.take(), SPACE, printExpression(cursor, node.error)];
    case "return":
      return [
        cursor.take(),
        node.value === null ? "" : [SPACE, printExpression(cursor, node.value)],
      ];
    case "binary":
      return printBinary(cursor, node, continuation);
    case "range":
      return [
        printExpression(cursor, node.start),
        cursor.take(),
        printExpression(cursor, node.end),
      ];
    case "assignment":
      return [printExpression(cursor, node.target), printAssigned(cursor, node.value)];
    case "closure":
      return printClosure(cursor, node);
    case "block":
      return printIndented(cursor, node.statements, printStatement);
    case "if":
      return printIf(cursor, node);
    case "match":
      return printMatch(cursor, node);
  }
}

function isNumber(node: Expression): boolean {
  const { kind } = node.kind === "unary" ? node.operand : node;
  return kind === "int" || kind === "float";
}

/** Whether it has brackets of its own to break at. */
export function isCollection({ kind }: Expression): boolean {
  return kind === "list" || kind === "map" || kind === "struct";
}

/** ` = value`, with any assignment operator. */
export function printAssigned(cursor: Cursor, value: Expression): Doc {
  const operator = [SPACE, printTokensBefore(cursor, value)];
  if (!cursor.hasComment()) return [operator, SPACE, printExpression(cursor, value)];
  const comment = cursor.trailingComment();
  return [
    operator,
    comment,
    indent([HARD_LINE, cursor.leadingComments(false), printExpression(cursor, value)]),
  ];
}

/** An operator, which may be several tokens: `>=`, `not in`. */
function printTokensBefore(cursor: Cursor, operand: Expression): Doc {
  const docs: Doc[] = [];
  while (cursor.position < cursor.base + operand.from) {
    const isNot = cursor.at(Token.Not);
    docs.push(cursor.take(), isNot ? SPACE : "");
  }
  return docs;
}

/** The `name: ` before a value, if it has one. */
export function printLabel(cursor: Cursor, name: Name | null): Doc {
  return name === null ? "" : [cursor.take(), cursor.take(), SPACE];
}

function printStruct(cursor: Cursor, node: StructLiteral): Doc {
  let brace = cursor.position;
  while (cursor.kindAt(brace) !== Token.OpenBrace) brace++;
  const path = printTokens(cursor, brace);
  let nextField = 0;
  const printField = (): Doc => {
    if (node.base !== null && cursor.at(Token.DotDot))
      return [cursor.take(), printExpression(cursor, node.base)];
    const { name, value } = itemAt(node.fields, nextField++);
    return [
      printLabel(cursor, name.from === value.from ? null : name),
      printExpression(cursor, value),
    ];
  };
  return [path, SPACE, printList(cursor, printField, { isPadded: true })];
}

/** A chain of operators of one group breaks at all of them. Unlisted operators never end a line. */
const OPERATOR_GROUPS: Partial<Record<BinaryOperator, string>> = {
  or: "or",
  and: "and",
  "==": "equality",
  "!=": "equality",
  "|": "|",
  "^": "^",
  "&": "&",
  "+": "sum",
  "-": "sum",
  "*": "product",
  "/": "product",
  "%": "product",
};

function printBinary(cursor: Cursor, node: Binary, continuation: Continuation): Doc {
  const family = OPERATOR_GROUPS[node.operator];
  const operands = [node.right];
  let first = node.left;
  while (
    family !== undefined &&
    first.kind === "binary" &&
    OPERATOR_GROUPS[first.operator] === family
  ) {
    operands.push(first.right);
    first = first.left;
  }
  const canBreak = family !== undefined && !(operands.length === 1 && isCollection(node.right));
  const head = printExpression(cursor, first, continuation);
  const tail = operands
    .reverse()
    .map((operand) => [
      SPACE,
      printTokensBefore(cursor, operand),
      canBreak ? [cursor.trailingComment(), LINE, cursor.leadingComments(false)] : SPACE,
      printExpression(cursor, operand),
    ]);
  return canBreak ? group([head, continuation(tail)]) : [head, tail];
}
