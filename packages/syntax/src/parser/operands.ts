import { Code } from "../diagnostics/codes.ts";
import { floatValue, intValue } from "../lexer/numbers.ts";
import { isCloser, isLayout, Token } from "../tokens/kinds.ts";
import type { Expression, MapLiteral } from "../tree/index.ts";
import { parseClosure, parseLambda, parsePipeClosure } from "./closures.ts";
import { parseIf, parseMatch } from "./control.ts";
import { parseExpression, parseValue } from "./expressions.ts";
import { parseBareTuple } from "./habits.ts";
import { groupedItem, parseList } from "./lists.ts";
import type { Parser } from "./parser.ts";
import { skipToCloser } from "./recovery.ts";
import { parseString } from "./strings.ts";

export function parseOperand(parser: Parser): Expression {
  const from = parser.mark();
  switch (parser.kind()) {
    case Token.Name:
      return parser.peek(1) === Token.Name ? parseNameBeforeName(parser) : parseName(parser);
    case Token.Self:
      return parseName(parser);
    case Token.OpenParen:
      return parseParenthesized(parser);
    case Token.OpenBracket: {
      const elements = parseList(parser, parseExpression);
      return { kind: "list", from, to: parser.mark(), elements };
    }
    case Token.OpenBrace: {
      const entries = parseList(parser, parseEntry);
      return { kind: "map", from, to: parser.mark(), entries };
    }
    case Token.Async:
    case Token.Fn:
      return parseClosure(parser);
    case Token.Pipe:
      return parsePipeClosure(parser);
    case Token.If:
      return parseIf(parser);
    case Token.Match:
      return parseMatch(parser);
    case Token.Return: {
      parser.advance();
      const value = endsOperand(parser.kind()) ? null : parseReturned(parser);
      return { kind: "return", from, to: parser.close(from), value };
    }
    case Token.Fail:
      return parseFail(parser);
    case Token.Break:
      parser.advance();
      return { kind: "break", from, to: from + 1 };
    case Token.Continue:
      parser.advance();
      return { kind: "continue", from, to: from + 1 };
    default:
      return parseLiteral(parser);
  }
}

export function parseLiteral(parser: Parser): Expression {
  const from = parser.mark();
  const to = from + 1;
  const token = parser.position;
  const kind = parser.kind();
  switch (kind) {
    case Token.StringStart:
      return parseString(parser);
    case Token.Int: {
      parser.advance();
      const value = intValue(parser.textOf(token));
      return { kind: "int", from, to, value };
    }
    case Token.Float:
      parser.advance();
      return { kind: "float", from, to, value: floatValue(parser.textOf(token)) };
    case Token.True:
    case Token.False:
      parser.advance();
      return { kind: "bool", from, to, value: kind === Token.True };
    case Token.Unknown:
      parser.expected("an expression");
      parser.advance();
      return parser.errorNode(from);
    default:
      return parser.missing("an expression");
  }
}

function parseName(parser: Parser): Expression {
  const from = parser.mark();
  return { kind: "name", from, to: from + 1, text: parser.takeText() };
}

/** Two names in a row are invalid, unless the second is `where`: look for `lambda x` or `raise e`. */
function parseNameBeforeName(parser: Parser): Expression {
  if (parser.atWord("where", 1)) return parseName(parser);
  if (parser.atWord("lambda")) return parseLambda(parser);
  if (parser.atWord("raise") || parser.atWord("throw")) {
    const message = `\`${parser.textOf(parser.position)}\` is written \`fail\``;
    parser.reportReplacement(Code.ForeignKeyword, message, parser.tokenRange(), "fail");
    return parseFail(parser);
  }
  return parseName(parser);
}

function parseFail(parser: Parser): Expression {
  const from = parser.mark();
  parser.advance();
  const error = parseExpression(parser);
  return { kind: "fail", from, to: parser.close(from), error };
}

function parseReturned(parser: Parser): Expression {
  const startsLine = isLayout(parser.peek(-2));
  const value = parseValue(parser);
  return startsLine ? parseBareTuple(parser, value) : value;
}

function endsOperand(kind: Token): boolean {
  return (
    isLayout(kind) ||
    isCloser(kind) ||
    kind === Token.Comma ||
    kind === Token.Else ||
    kind === Token.Semicolon
  );
}

function parseParenthesized(parser: Parser): Expression {
  const from = parser.mark();
  const elements = parseList(parser, parseValue);
  const inner = groupedItem(parser, elements);
  if (inner) return { kind: "parenthesized", from, to: parser.mark(), inner };
  return { kind: "tuple", from, to: parser.mark(), elements };
}

function parseEntry(parser: Parser): MapLiteral["entries"][number] {
  const key = parseExpression(parser);
  if (parser.eat(Token.Colon)) return { key, value: parseExpression(parser) };
  parser.expected("`:` and a value after the map's key", {
    notes: parser.at(Token.Comma) ? ["A set is made with `Set.from([1, 2])`."] : [],
  });
  const from = parser.mark();
  skipToCloser(parser);
  return { key, value: parser.errorNode(from) };
}
