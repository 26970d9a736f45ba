import { Code } from "../diagnostics/codes.ts";
import { edit, fix, insertion, range } from "../diagnostics/reporter.ts";
import { isLayout, isWord, Token } from "../tokens/kinds.ts";
import type { Argument, Expression, Name, StructLiteral, TypeNode } from "../tree/index.ts";
import { awaitNode, parseExpression } from "./expressions.ts";
import { eatLabelSeparator, skipMacroBang } from "./habits.ts";
import { closeBracket, endItem, hasItem, parseList } from "./lists.ts";
import { parseOperand } from "./operands.ts";
import { EMPTY, type Parser, shrinkToFit } from "./parser.ts";
import { addLink, skipToCloser, tooLong } from "./recovery.ts";
import { atTypeArguments, parseTypeArguments } from "./types.ts";

/** An operand and the calls, members, indices and `?`s after it. */
export function parsePostfix(parser: Parser): Expression {
  const from = parser.mark();
  let target = parseOperand(parser);
  while (!parser.followsBlock()) {
    const extended = parseSuffix(parser, from, target);
    if (extended === null) break;
    target = addLink(parser) ? extended : tooLong(parser, from);
  }
  return target;
}

function parseSuffix(parser: Parser, from: number, target: Expression): Expression | null {
  switch (parser.kind()) {
    case Token.Dot:
      return parseMember(parser, from, target);
    case Token.OpenParen: {
      const args = parseList(parser, parseArgument);
      return { kind: "call", from, to: parser.mark(), callee: target, args };
    }
    case Token.OpenBracket:
      return parseIndex(parser, from, target);
    case Token.Question:
      return parseTry(parser, from, target);
    case Token.OpenBrace:
      return parseStructLiteral(parser, from, target);
    case Token.Less: {
      const isNamed = target.kind === "name" || target.kind === "member";
      if (!isNamed || !atTypeArguments(parser)) return null;
      const typeArguments = parseTypeArguments(parser);
      return { kind: "typeApplication", from, to: parser.close(from), target, typeArguments };
    }
    case Token.Bang:
      return target.kind === "name" && skipMacroBang(parser, target) ? target : null;
    case Token.As:
      parser.error(Code.ForeignSyntax, "there are no casts", parser.tokenRange(), {
        label: "convert with a method, such as `.to_float()`, `.to_int()` or `.to_string()`",
      });
      return null;
    default:
      return null;
  }
}

function parseMember(parser: Parser, from: number, target: Expression): Expression {
  parser.advance();
  if (parser.atWord("await") && parser.peek(1) !== Token.OpenParen) {
    const at = range(parser.startOf(parser.position - 1), parser.endOf(parser.position));
    const prefix = insertion(parser.startOf(parser.base + from), "await ");
    parser.reportHabit(Code.ForeignSyntax, "`await` comes before the call", at, {
      fixes: [fix("Move `await` to the front", prefix, edit(at, ""))],
    });
    parser.advance();
    return awaitNode(parser, from, target);
  }
  const hasName = parser.at(Token.Name) || parser.at(Token.Int);
  const name = hasName ? parser.takeName() : parser.missingName("a field or a method after `.`");
  return { kind: "member", from, to: parser.mark(), target, name };
}

function parseIndex(parser: Parser, from: number, target: Expression): Expression {
  parser.advance();
  const index = atOpenSlice(parser) ? null : parseExpression(parser);
  if (index === null || parser.at(Token.Colon)) {
    parser.error(Code.ForeignSyntax, "an index cannot take a slice", parser.tokenRange(), {
      label: "write `.slice(start, end)`, or for a List `.take(count)` or `.drop(count)`",
    });
    skipToCloser(parser);
    parser.advance();
    return parser.errorNode(from);
  }
  closeBracket(parser, Token.CloseBracket);
  return { kind: "index", from, to: parser.mark(), target, index };
}

/** `[:end]`, `[..end]` or `[start..]` */
function atOpenSlice(parser: Parser): boolean {
  if (parser.at(Token.Colon) || parser.at(Token.DotDot)) return true;
  // Stopping at any other square bracket keeps nested indices linear.
  for (let ahead = 0; !isLayout(parser.peek(ahead)); ahead++) {
    const kind = parser.peek(ahead);
    if (kind === Token.OpenBracket) break;
    if (kind === Token.CloseBracket) return parser.peek(ahead - 1) === Token.DotDot;
  }
  return false;
}

function parseTry(parser: Parser, from: number, operand: Expression): Expression {
  const question = parser.position;
  parser.advance();
  const next = parser.kind();
  const precedesOperand =
    next >= Token.Name && next <= Token.StringStart && !parser.atWord("where");
  if (precedesOperand && parser.startOf(question) > parser.endOf(question - 1)) {
    parser.error(Code.ForeignSyntax, "there is no `? :` operator", parser.tokenRange(-1), {
      label: "write `if condition: a else: b`",
    });
    return parser.errorNode(from);
  }
  return { kind: "try", from, to: parser.mark(), operand };
}

function parseArgument(parser: Parser): Argument {
  const from = parser.mark();
  const name = parseLabel(parser);
  if (parser.at(Token.Ampersand) && parser.atWord("mut", 1)) {
    const at = range(parser.startOf(parser.position), parser.endOf(parser.position + 1));
    parser.reportReplacement(
      Code.ForeignSyntax,
      "an argument that the call may change is marked `var`",
      at,
      "var",
    );
    parser.advanceBy(2);
    const value = parseExpression(parser);
    return { from, to: parser.close(from), name, isVar: true, value };
  }
  const isVar = parser.eat(Token.Var);
  const value = parseExpression(parser);
  return { from, to: parser.close(from), name, isVar, value };
}

/** The `name:` before an argument. */
export function parseLabel(parser: Parser): Name | null {
  const next = parser.peek(1);
  if ((next !== Token.Colon && next !== Token.Assign) || !isWord(parser.kind())) return null;
  const name = parser.name("an argument's name");
  eatLabelSeparator(parser);
  return name;
}

function parseStructLiteral(parser: Parser, from: number, head: Expression): StructLiteral | null {
  const typeArguments: readonly TypeNode[] =
    head.kind === "typeApplication" ? head.typeArguments : EMPTY;
  const path = pathOf(head.kind === "typeApplication" ? head.target : head);
  if (path === null) return null;
  const fields: StructLiteral["fields"][number][] = [];
  let base: Expression | null = null;
  parser.advance();
  while (hasItem(parser)) {
    if (parser.at(Token.DotDot)) {
      if (base !== null) {
        parser.error(
          Code.Expected,
          "a struct takes its other fields from one value",
          parser.tokenRange(),
        );
      }
      parser.advance();
      base = parseExpression(parser);
    } else {
      fields.push(parseFieldValue(parser));
    }
    endItem(parser);
  }
  return {
    kind: "struct",
    from,
    to: parser.mark(),
    path,
    typeArguments,
    base,
    fields: shrinkToFit(fields),
  };
}

function parseFieldValue(parser: Parser): StructLiteral["fields"][number] {
  const name = parser.name("a field's name");
  if (eatLabelSeparator(parser)) return { name, value: parseExpression(parser) };
  const { from, to, text } = name;
  return { name, value: text === "" ? parser.errorNode(from) : { kind: "name", from, to, text } };
}

function pathOf(expression: Expression): Name[] | null {
  if (expression.kind === "name") {
    return [{ from: expression.from, to: expression.to, text: expression.text }];
  }
  if (expression.kind !== "member") return null;
  const path = pathOf(expression.target);
  path?.push(expression.name);
  return path;
}
