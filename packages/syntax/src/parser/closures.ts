import { Code } from "../diagnostics/codes.ts";
import { edit, fix, range } from "../diagnostics/reporter.ts";
import { Token } from "../tokens/kinds.ts";
import type { Closure, ClosureParameter, Expression, Pattern } from "../tree/index.ts";
import { parseExpressionOrAssignment } from "./expressions.ts";
import { atIndentedBlock, parseList } from "./lists.ts";
import { EMPTY, type Parser } from "./parser.ts";
import { parseAlternative, parsePattern } from "./patterns.ts";
import { parseBlock, parseIndentedBlock } from "./statements.ts";
import { parseType } from "./types.ts";

export function parseClosure(parser: Parser): Closure {
  const from = parser.mark();
  const isAsync = parser.eat(Token.Async);
  parser.expect(Token.Fn, "`fn` after `async`");
  let parameters: readonly ClosureParameter[] = EMPTY;
  if (parser.at(Token.OpenParen)) parameters = parseList(parser, parseClosureParameter);
  else parser.expected("`(` and the closure's parameters");
  const returnType = parser.eat(Token.Arrow) ? parseType(parser) : null;
  const body = parseClosureBody(parser);
  return { kind: "closure", from, to: parser.close(from), isAsync, parameters, returnType, body };
}

function parseClosureBody(parser: Parser): Expression {
  if (parser.eat(Token.FatArrow)) return parseArrowBody(parser);
  if (parser.at(Token.Colon) || parser.at(Token.Newline)) {
    return parseBlock(parser, "the closure's parameters");
  }
  return parser.missing("`=>` and an expression, or `:` and a block");
}

/** What follows the `=>` of a closure or an arm. */
export function parseArrowBody(parser: Parser): Expression {
  return atIndentedBlock(parser) ? parseIndentedBlock(parser) : parseExpressionOrAssignment(parser);
}

function parseClosureParameter(parser: Parser): ClosureParameter {
  const from = parser.mark();
  const isVar = parser.eat(Token.Var);
  const pattern = parsePattern(parser);
  const type = parser.eat(Token.Colon) ? parseType(parser) : null;
  return { from, to: parser.close(from), isVar, pattern, type };
}

/** `lambda x: x + 1` */
export function parseLambda(parser: Parser): Expression {
  return parseForeignClosure(parser, Token.Colon);
}

/** `|x| x + 1` */
export function parsePipeClosure(parser: Parser): Expression {
  const next = parser.peek(1);
  const isClosure = next === Token.Pipe || next === Token.Name || next === Token.OpenParen;
  return isClosure ? parseForeignClosure(parser, Token.Pipe) : parser.missing("an expression");
}

function parseForeignClosure(parser: Parser, terminator: Token): Expression {
  const from = parser.mark();
  parser.advance();
  const patterns: Pattern[] = [];
  if (!parser.at(terminator)) {
    do patterns.push(parseAlternative(parser));
    while (parser.eat(Token.Comma));
  }
  const written = parser.source(parser.rangeFrom(from + 1));
  const isWhole = parser.eat(terminator);
  const at = range(parser.startOf(parser.base + from), parser.lastEnd());
  const message = "a closure is written `fn(x) => …`";
  if (!isWhole) {
    parser.error(Code.ForeignSyntax, message, at);
    return parser.errorNode(from);
  }
  const corrected = `fn(${written}) =>`;
  parser.reportHabit(Code.ForeignSyntax, message, at, {
    fixes: [fix(`Write \`${corrected}\``, edit(at, corrected))],
  });
  const parameters = patterns.map((pattern) => ({
    from: pattern.from,
    to: pattern.to,
    isVar: false,
    pattern,
    type: null,
  }));
  const body = parseArrowBody(parser);
  return {
    kind: "closure",
    from,
    to: parser.close(from),
    isAsync: false,
    parameters,
    returnType: null,
    body,
  };
}
