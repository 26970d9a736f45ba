import { Code } from "../diagnostics/codes.ts";
import { edit, fix, insertion, range } from "../diagnostics/reporter.ts";
import { isAngleCloser, Token } from "../tokens/kinds.ts";
import type { FunctionType, Name, PathType, TypeNode, TypeParameter } from "../tree/index.ts";
import { MAX_NESTING } from "../tree/limits.ts";
import { skipReference } from "./habits.ts";
import { closeBracket, groupedItem, parseList } from "./lists.ts";
import { EMPTY, type Parser, shrinkToFit } from "./parser.ts";
import { enter, leave, tooDeep } from "./recovery.ts";

export function parseType(parser: Parser): TypeNode {
  if (!enter(parser)) return tooDeep(parser);
  const from = parser.mark();
  let type = parseBareType(parser);
  if (parser.at(Token.Question)) {
    const written = parser.source(parser.rangeFrom(from));
    parser.advance();
    const message = "an optional type is written `Option<T>`";
    parser.reportReplacement(
      Code.ForeignSyntax,
      message,
      parser.rangeFrom(from),
      `Option<${written}>`,
    );
    type = wrapType(parser, from, "Option", type);
  }
  leave(parser);
  return type;
}

function parseBareType(parser: Parser): TypeNode {
  const from = parser.mark();
  switch (parser.kind()) {
    case Token.Name:
      return parsePathType(parser);
    case Token.OpenParen: {
      const elements = parseList(parser, parseType);
      return (
        groupedItem(parser, elements) ?? { kind: "tuple", from, to: parser.close(from), elements }
      );
    }
    case Token.Async:
    case Token.Fn:
      return parseFunctionType(parser);
    case Token.Dyn: {
      parser.advance();
      const trait = parsePathType(parser);
      return { kind: "dyn", from, to: parser.close(from), trait };
    }
    case Token.OpenBracket:
      return parseBracketedListType(parser);
    case Token.Ampersand:
      skipReference(parser);
      return parseType(parser);
    default:
      return parser.missing("a type");
  }
}

export function parsePathType(parser: Parser): PathType {
  const from = parser.mark();
  const segments = parsePath(parser, "a type");
  let typeArguments: readonly TypeNode[] = EMPTY;
  if (parser.at(Token.Less)) typeArguments = parseTypeArguments(parser);
  else if (parser.at(Token.OpenBracket)) typeArguments = parseSquareTypeArguments(parser);
  return { kind: "path", from, to: parser.close(from), segments, typeArguments };
}

export function parsePath(parser: Parser, what: string): readonly Name[] {
  const segments = [parser.at(Token.Name) ? parser.takeName() : parser.missingName(what)];
  while (parser.eat(Token.Dot)) segments.push(parser.name("a name after `.`"));
  return segments;
}

function parseFunctionType(parser: Parser): FunctionType {
  const from = parser.mark();
  const isAsync = parser.eat(Token.Async);
  parser.expect(Token.Fn, "`fn`");
  let parameters: FunctionType["parameters"] = EMPTY;
  if (parser.at(Token.OpenParen)) parameters = parseList(parser, parseParameterType);
  else parser.expected("`(` and the parameters' types");
  const returnType = parser.eat(Token.Arrow) ? parseType(parser) : null;
  return { kind: "function", from, to: parser.close(from), isAsync, parameters, returnType };
}

function parseParameterType(parser: Parser): FunctionType["parameters"][number] {
  const isVar = parser.eat(Token.Var);
  if (parser.at(Token.Name) && parser.peek(1) === Token.Colon) {
    const at = range(parser.startOf(parser.position), parser.startOf(parser.position + 2));
    parser.reportReplacement(
      Code.ForeignSyntax,
      "a function's type does not name its parameters",
      at,
      "",
    );
    parser.advanceBy(2);
  }
  return { isVar, type: parseType(parser) };
}

export function parseTypeArguments(parser: Parser): readonly TypeNode[] {
  return parseAngleList(parser, parseType);
}

export function parseTypeParameters(parser: Parser): readonly TypeParameter[] {
  if (parser.at(Token.Less)) return parseAngleList(parser, parseTypeParameter);
  if (!parser.at(Token.OpenBracket)) return EMPTY;
  const open = parser.tokenRange();
  const parameters = parseList(parser, parseTypeParameter);
  reportSquareBrackets(parser, open.start);
  return parameters;
}

function parseTypeParameter(parser: Parser): TypeParameter {
  const name = parser.name("a type parameter's name");
  const bounds = parser.eat(Token.Colon) ? parseBounds(parser) : EMPTY;
  const defaultType = parser.eat(Token.Assign) ? parseType(parser) : null;
  return { name, bounds, defaultType };
}

export function parseBounds(parser: Parser): PathType[] {
  const bounds = [parsePathType(parser)];
  while (parser.eat(Token.Plus)) bounds.push(parsePathType(parser));
  return bounds;
}

function parseAngleList<Item>(
  parser: Parser,
  parseItem: (parser: Parser) => Item,
): readonly Item[] {
  const open = parser.position;
  parser.advance();
  const items = [parseItem(parser)];
  while (parser.eat(Token.Comma) && !isAngleCloser(parser.kind())) items.push(parseItem(parser));
  if (isAngleCloser(parser.kind())) {
    parser.advance();
  } else {
    parser.expected("`>`", {
      secondary: [{ at: range(parser.startOf(open), parser.endOf(open)), text: "to close this" }],
      fixes: [fix("Add `>`", insertion(parser.lastEnd(), ">"))],
    });
  }
  return items.length === 1 ? items : shrinkToFit(items);
}

/**
 * Whether the `<` here opens type arguments rather than compares: it does when only tokens of types
 * lead to its `>`, and `(`, `.` or `{` follows, as in `decode<User>(text)`. Lookahead spares the
 * parser from backtracking.
 */
export function atTypeArguments(parser: Parser): boolean {
  let angles = 0;
  let parentheses = 0;
  let previous = Token.End;
  for (let token = parser.position; angles <= MAX_NESTING; token++) {
    const kind = parser.kindAt(token);
    switch (kind) {
      case Token.Less:
        angles++;
        break;
      case Token.Greater:
      case Token.GreaterJoined: {
        if (--angles > 0) break;
        const next = parser.kindAt(token + 1);
        const isApplied =
          next === Token.OpenParen || next === Token.Dot || next === Token.OpenBrace;
        return isApplied && parentheses === 0;
      }
      case Token.OpenParen:
        if (previous === Token.Name) return false;
        parentheses++;
        break;
      case Token.CloseParen:
        if (--parentheses < 0) return false;
        break;
      case Token.Name:
      case Token.Dot:
      case Token.Comma:
      case Token.Arrow:
      case Token.Fn:
      case Token.Async:
      case Token.Dyn:
      case Token.Var:
        break;
      default:
        return false;
    }
    previous = kind;
  }
  return false;
}

/** `List[Int]` */
function parseSquareTypeArguments(parser: Parser): readonly TypeNode[] {
  const open = parser.startOf(parser.position);
  const typeArguments = parseList(parser, parseType);
  if (typeArguments.length > 0) reportSquareBrackets(parser, open);
  else
    parser.error(
      Code.ForeignSyntax,
      "a list's type is written `List<T>`",
      range(open, parser.lastEnd()),
    );
  return typeArguments;
}

function reportSquareBrackets(parser: Parser, open: number): void {
  const edits = [edit(range(open, open + 1), "<"), edit(parser.tokenRange(-1), ">")];
  parser.reportHabit(
    Code.ForeignSyntax,
    "a type's arguments go between `<` and `>`",
    range(open, parser.lastEnd()),
    {
      fixes: [{ title: "Write `<…>`", edits }],
    },
  );
}

/** `[Int]`, or `[]Int` */
function parseBracketedListType(parser: Parser): TypeNode {
  const from = parser.mark();
  parser.advance();
  const isPrefix = parser.eat(Token.CloseBracket);
  const element = parseType(parser);
  const written = parser.source(parser.rangeFrom(element.from));
  if (!isPrefix) closeBracket(parser, Token.CloseBracket);
  const message = "a list's type is written `List<T>`";
  parser.reportReplacement(Code.ForeignSyntax, message, parser.rangeFrom(from), `List<${written}>`);
  return wrapType(parser, from, "List", element);
}

function wrapType(parser: Parser, from: number, text: string, argument: TypeNode): PathType {
  const to = parser.close(from);
  return { kind: "path", from, to, segments: [{ from, to, text }], typeArguments: [argument] };
}
