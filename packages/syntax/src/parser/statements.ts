import { Code } from "../diagnostics/codes.ts";
import { edit, fix, insertion, range } from "../diagnostics/reporter.ts";
import { startsDeclaration } from "../lexer/continuation.ts";
import { isCloser, isLayout, Token } from "../tokens/kinds.ts";
import type { Block, Defer, Let, Statement } from "../tree/index.ts";
import { parseFor, parseLoop, parseWhile } from "./control.ts";
import { parseExpressionOrAssignment, parseValue } from "./expressions.ts";
import { atPass, parseBareTuple } from "./habits.ts";
import { atIndentedBlock, endLine, expectColon, parseLines, reportMissingBlock } from "./lists.ts";
import { type Parser, shrinkToFit } from "./parser.ts";
import { parseBinding } from "./patterns.ts";
import { enter, leave, skipGroup, skipUntil, tooDeep } from "./recovery.ts";
import { parseType } from "./types.ts";

/** A colon and its block. `after` names what precedes the colon, for the error if it is missing. */
export function parseBlock(parser: Parser, after: string): Block {
  return expectColon(parser, after) ? parseBlockAfterColon(parser) : missingBlock(parser);
}

/** After a mistake nothing is deferred, as the parser's state then decides how a body is read. */
export function parseOrDeferBody(parser: Parser): Block | "deferred" {
  if (!parser.defersBodies || !parser.isErrorFree() || !atIndentedBlock(parser)) {
    return parseTrackedBody(parser);
  }
  parser.skipIndentedBlock();
  return "deferred";
}

/** The body of a function or a test. The parser records whether it read context. */
export function parseTrackedBody(parser: Parser): Block {
  const readsBefore = parser.contextReads;
  const body = parseBlockAfterColon(parser);
  parser.trackContext(body, readsBefore);
  return body;
}

function parseBlockAfterColon(parser: Parser): Block {
  if (atIndentedBlock(parser)) return parseIndentedBlock(parser);
  if (!isLayout(parser.kind()) && !isCloser(parser.kind())) return parseInlineBlock(parser);
  reportMissingBlock(parser, "a block");
  return missingBlock(parser);
}

export function parseIndentedBlock(parser: Parser): Block {
  const from = parser.mark() + 2;
  const statements: Statement[] = [];
  parseLines(parser, () => {
    statements.push(parseStatement(parser));
    endLine(parser);
  });
  return { kind: "block", from, to: parser.close(from), statements: shrinkToFit(statements) };
}

function parseInlineBlock(parser: Parser): Block {
  const from = parser.mark();
  const statements = [parseStatement(parser)];
  return { kind: "block", from, to: parser.close(from), statements };
}

export function missingBlock(parser: Parser): Block {
  const from = parser.mark();
  return { kind: "block", from, to: from, statements: [parser.errorNode(from)] };
}

function parseStatement(parser: Parser): Statement {
  const kind = parser.kind();
  switch (kind) {
    case Token.Name:
      return parseWordStatement(parser);
    case Token.Let:
    case Token.Var:
      return parseLet(parser);
    case Token.While:
      return parseNested(parser, parseWhile);
    case Token.For:
      return parseNested(parser, parseFor);
    case Token.Defer:
      return parseNested(parser, parseDefer);
    case Token.Else:
      return reject(
        parser,
        Code.MisplacedCode,
        "this `else` has no `if`",
        "An `else` lines up with its `if`.",
      );
    default: {
      const isFunction = kind === Token.Fn || kind === Token.Async;
      const isNamed = isFunction && parser.peek(kind === Token.Fn ? 1 : 2) === Token.Name;
      if (isNamed || startsDeclaration(kind)) return rejectDeclaration(parser, isNamed);
      return parseExpressionOrAssignment(parser);
    }
  }
}

function parseNested(parser: Parser, parse: (parser: Parser) => Statement): Statement {
  if (!enter(parser)) return tooDeep(parser);
  const statement = parse(parser);
  leave(parser);
  return statement;
}

/** A statement that starts with a name, which may be a keyword of another language. */
function parseWordStatement(parser: Parser): Statement {
  const from = parser.mark();
  switch (parser.peek(1)) {
    case Token.Newline:
      if (!atPass(parser)) break;
      parser.reportReplacement(
        Code.ForeignKeyword,
        "a block that does nothing is written `()`",
        parser.tokenRange(),
        "()",
      );
      parser.advance();
      return { kind: "tuple", from, to: from + 1, elements: [] };
    case Token.ColonAssign:
      return parseUndeclaredBinding(parser);
    case Token.Colon:
      if (!isLayout(parser.peek(-1))) break;
      if (parser.atWord("loop")) return parseNested(parser, parseLoop);
      if (parser.atWord("try")) return rejectTry(parser);
      if (parser.peek(2) === Token.Name) return parseUndeclaredBinding(parser);
      break;
    case Token.Name:
      if (parser.atWord("def")) return rejectDeclaration(parser, true);
      if (parser.atWord("assert")) return parseBareAssert(parser);
      if (!parser.atWord("const")) break;
      parser.reportReplacement(
        Code.ForeignKeyword,
        "`const` is written `let`",
        parser.tokenRange(),
        "let",
      );
      return parseLet(parser);
    default:
  }
  return parseExpressionOrAssignment(parser);
}

function parseLet(parser: Parser): Let {
  const from = parser.mark();
  let isVar = parser.at(Token.Var);
  parser.advance();
  if (parser.atWord("mut") && parser.peek(1) === Token.Name) {
    parser.advance();
    parser.reportReplacement(
      Code.ForeignKeyword,
      "a variable that can change is declared with `var`",
      parser.rangeFrom(from),
      "var",
    );
    isVar = true;
  }
  return parseBindingAndValue(parser, from, isVar);
}

function parseBindingAndValue(parser: Parser, from: number, isVar: boolean): Let {
  const pattern = parseBinding(parser);
  const type = parser.eat(Token.Colon) ? parseType(parser) : null;
  if (!parser.eat(Token.Assign) && !parser.eat(Token.ColonAssign)) {
    parser.expected("`=` and a value", {
      notes: parser.at(Token.Newline)
        ? ["A variable gets its first value where it is declared."]
        : [],
    });
    const value = parser.errorNode(parser.mark());
    return { kind: "let", from, to: parser.close(from), isVar, pattern, type, value };
  }
  if (parser.peek(-1) === Token.ColonAssign && parser.kindAt(parser.base + from) !== Token.Name) {
    parser.reportReplacement(Code.ForeignSyntax, "`:=` is written `=`", parser.tokenRange(-1), "=");
  }
  const first = parseValue(parser);
  const value = isLayout(parser.kindAt(parser.base + from - 1))
    ? parseBareTuple(parser, first)
    : first;
  const startsLine = isLayout(parser.kindAt(parser.base + from - 1));
  if (startsLine && parser.at(Token.Else) && !parser.followsBlock()) {
    const note = "Use `let x = value.or_fail(error)?`, `if let` or `match`.";
    reject(parser, Code.ForeignSyntax, "a `let` has no `else`", note);
  }
  return { kind: "let", from, to: parser.close(from), isVar, pattern, type, value };
}

/** `count := 0`, or `count: Int = 0` */
function parseUndeclaredBinding(parser: Parser): Let {
  const keyword = insertion(parser.startOf(parser.position), "var ");
  const isShort = parser.peek(1) === Token.ColonAssign;
  const edits = isShort ? [keyword, edit(parser.tokenRange(1), "=")] : [keyword];
  parser.error(
    Code.ForeignSyntax,
    "a variable is declared with `let` or `var`",
    parser.tokenRange(),
    {
      fixes: [{ title: "Declare it with `var`", edits }],
    },
  );
  return parseBindingAndValue(parser, parser.mark(), true);
}

function parseDefer(parser: Parser): Defer {
  const from = parser.mark();
  parser.advance();
  const hasBlock = parser.at(Token.Colon) || parser.at(Token.Newline);
  const body = hasBlock ? parseBlock(parser, "`defer`") : parseInlineBlock(parser);
  return { kind: "defer", from, to: parser.close(from), body };
}

/** `assert ready` */
function parseBareAssert(parser: Parser): Statement {
  const from = parser.mark();
  const at = parser.tokenRange();
  const open = edit(range(at.end, parser.startOf(parser.position + 1)), "(");
  skipUntil(parser, Token.Newline);
  parser.error(Code.ForeignSyntax, "`assert` is a function, so it needs parentheses", at, {
    fixes: [fix("Add parentheses", open, insertion(parser.lastEnd(), ")"))],
  });
  return parser.errorNode(from);
}

function rejectDeclaration(parser: Parser, isFunction: boolean): Statement {
  const note = isFunction
    ? "Move it to the top level, or make it a closure: `let name = fn(x) => …`."
    : "Move it to the top level of the file.";
  return reject(parser, Code.MisplacedCode, "a declaration cannot be inside a function", note);
}

function rejectTry(parser: Parser): Statement {
  const from = parser.mark();
  const note = "A call that can fail gives a Result: pass its error on with `?`, or `match` on it.";
  reject(parser, Code.ForeignSyntax, "there are no exceptions to catch", note);
  while (["except", "catch", "finally"].some((word) => parser.atWord(word)))
    skipHeaderAndBlock(parser);
  return parser.errorNode(from);
}

function reject(parser: Parser, code: Code, message: string, note: string): Statement {
  const from = parser.mark();
  parser.error(code, message, parser.tokenRange(), { notes: [note] });
  do skipHeaderAndBlock(parser);
  while (parser.at(Token.Else));
  return parser.errorNode(from);
}

/** Leaves a last `Newline` for the caller, as a statement does. */
function skipHeaderAndBlock(parser: Parser): void {
  skipUntil(parser, Token.Newline);
  if (!atIndentedBlock(parser)) return;
  parser.advance();
  skipGroup(parser);
}
