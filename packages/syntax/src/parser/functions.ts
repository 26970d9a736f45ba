import { Code } from "../diagnostics/codes.ts";
import { edit, fix, insertion, range } from "../diagnostics/reporter.ts";
import { isLayout, isWord, Token } from "../tokens/kinds.ts";
import type { FunctionHeader, Name, Parameter, TestHeader, TypeNode } from "../tree/index.ts";
import { parseExpression } from "./expressions.ts";
import { atIndentedBlock, expectColon, parseList } from "./lists.ts";
import type { Modifiers } from "./modifiers.ts";
import { EMPTY, type Parser } from "./parser.ts";
import { parseString } from "./strings.ts";
import { parseType, parseTypeParameters } from "./types.ts";

/** Takes the colon too, if there is a body. */
export function parseFunctionHeader(
  parser: Parser,
  modifiers: Modifiers,
  isMethod: boolean,
): FunctionHeader {
  const { attributes, visibility, linkage, isAsync } = modifiers;
  const keyword = parser.mark();
  parser.advance();
  const name =
    isMethod && isWord(parser.kind()) ? parser.takeName() : parser.name("the function's name");
  const typeParameters = parseTypeParameters(parser);
  const parameters = parseParameters(parser);
  const returnType = parseReturnType(parser);
  const to = parser.close(0);
  const hasBody = !endsWithoutBody(parser);
  if (hasBody) expectColon(parser, "the function's signature");
  return {
    kind: "function",
    from: 0,
    to,
    attributes,
    visibility,
    name,
    linkage,
    isAsync,
    keyword,
    typeParameters,
    parameters,
    returnType,
    hasBody,
  };
}

export function endsWithoutBody(parser: Parser): boolean {
  return parser.at(Token.Semicolon) || (parser.at(Token.Newline) && !atIndentedBlock(parser));
}

function parseParameters(parser: Parser): readonly Parameter[] {
  if (parser.at(Token.OpenParen)) return parseList(parser, parseParameter);
  const end = parser.lastEnd();
  const isPlain = parser.at(Token.Colon) || parser.at(Token.Arrow);
  parser.expected("`(` and the parameters", {
    fixes: isPlain ? [fix("Add `()`", insertion(end, "()"))] : [],
  });
  return EMPTY;
}

function parseReturnType(parser: Parser): TypeNode | null {
  if (parser.eat(Token.Arrow)) return parseType(parser);
  const isAnnotated = parser.at(Token.Colon) && atTypeThenColon(parser, 1);
  if (!isAnnotated && !atTypeThenColon(parser, 0)) return null;
  const typeToken = parser.position + (isAnnotated ? 1 : 0);
  const at = range(parser.lastEnd(), parser.startOf(typeToken));
  parser.reportHabit(Code.ForeignSyntax, "a return type follows `->`", parser.tokenRange(), {
    fixes: [fix("Write `->`", edit(at, " -> "))],
  });
  if (isAnnotated) parser.advance();
  return parseType(parser);
}

/** Whether the rest of the line is like `List<Int>:`. */
function atTypeThenColon(parser: Parser, distance: number): boolean {
  if (parser.peek(distance) !== Token.Name) return false;
  let ahead = distance;
  for (; !isLayout(parser.peek(ahead + 1)); ahead++) {
    const kind = parser.peek(ahead);
    const isAngle = kind === Token.Less || kind === Token.Greater || kind === Token.GreaterJoined;
    if (!isAngle && kind !== Token.Name && kind !== Token.Dot && kind !== Token.Comma) return false;
  }
  return parser.peek(ahead) === Token.Colon;
}

function parseParameter(parser: Parser): Parameter {
  const from = parser.mark();
  const isVar = parseMutability(parser);
  if (parser.at(Token.Self)) {
    const name = parser.takeName();
    if (parser.eat(Token.Colon)) {
      parseType(parser);
      const at = range(parser.endOf(parser.base + name.from), parser.lastEnd());
      parser.reportReplacement(Code.ForeignSyntax, "`self` needs no type", at, "");
    }
    return { from, to: parser.close(from), isVar, name, type: null, defaultValue: null };
  }
  const name = parser.name("a parameter's name");
  const type = parseAnnotation(parser, name, "parameter");
  const defaultValue = parser.eat(Token.Assign) ? parseExpression(parser) : null;
  return { from, to: parser.close(from), isVar, name, type, defaultValue };
}

/** `var`, or Rust's `&`, `&mut` and `mut`. */
function parseMutability(parser: Parser): boolean {
  if (parser.peek(1) !== Token.Colon && parser.eat(Token.Var)) return true;
  const first = parser.position;
  const isReference = parser.eat(Token.Ampersand);
  const isMutable = parser.atWord("mut") && isWord(parser.peek(1));
  if (isMutable) parser.advance();
  if (isReference || isMutable) {
    const at = range(parser.startOf(first), parser.startOf(parser.position));
    if (isMutable)
      parser.reportReplacement(
        Code.ForeignSyntax,
        "a parameter that can change is marked `var`",
        at,
        "var ",
      );
    else parser.reportReplacement(Code.ForeignSyntax, "there are no references", at, "");
  }
  return isMutable;
}

/** The `: Type` that a parameter or a field must have. */
export function parseAnnotation(parser: Parser, name: Name, what: string): TypeNode {
  if (parser.eat(Token.Colon)) return parseType(parser);
  const at = parser.rangeFrom(name.from);
  if (parser.at(Token.Name) && !parser.atWord("where")) {
    const message = `expected \`:\` between the ${what}'s name and its type`;
    parser.error(Code.MissingColon, message, parser.tokenRange(), {
      fixes: [fix("Add `:`", insertion(at.end, ":"))],
    });
    return parseType(parser);
  }
  parser.error(Code.MissingType, `the ${what} \`${name.text}\` needs a type`, at, {
    label: `write \`${name.text}: Type\``,
  });
  return parser.errorNode(parser.mark());
}

/** Takes the colon too. */
export function parseTestHeader(parser: Parser): TestHeader {
  const from = parser.mark();
  parser.advance();
  const name = parseTitle(parser);
  const parameters = parser.at(Token.OpenParen) ? parseList(parser, parseParameter) : EMPTY;
  const to = parser.close(from);
  expectColon(parser, "the test's title");
  return { kind: "test", from, to, name, parameters };
}

function parseTitle(parser: Parser): Name {
  if (parser.at(Token.Name)) {
    const title = `"${parser.textOf(parser.position)}"`;
    parser.reportReplacement(
      Code.Expected,
      "a test's title is a string",
      parser.tokenRange(),
      title,
    );
    return parser.takeName();
  }
  const { from, to, parts } = parseString(parser);
  const texts = parts.filter((part) => typeof part === "string");
  if (texts.length < parts.length) {
    const message = "a test's title cannot interpolate";
    parser.error(Code.InvalidInterpolation, message, parser.rangeFrom(from), {
      label: "for a brace itself, write `{{`",
    });
  }
  return { from, to, text: texts.join("") };
}
