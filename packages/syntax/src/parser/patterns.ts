import { Code } from "../diagnostics/codes.ts";
import { isCloser, isKeyword, Token } from "../tokens/kinds.ts";
import type {
  Expression,
  ListPattern,
  Name,
  NamePattern,
  Pattern,
  StructPattern,
  VariantPattern,
  WildcardPattern,
} from "../tree/index.ts";
import { endItem, groupedItem, hasItem, parseList } from "./lists.ts";
import { parseLiteral } from "./operands.ts";
import { type Parser, shrinkToFit } from "./parser.ts";
import { enter, leave, tooDeep } from "./recovery.ts";
import { parsePath } from "./types.ts";

export function parsePattern(parser: Parser): Pattern {
  if (!enter(parser)) return tooDeep(parser);
  const from = parser.mark();
  let pattern = parseAlternative(parser);
  if (parser.at(Token.Pipe)) {
    const alternatives = [pattern];
    while (parser.eat(Token.Pipe)) alternatives.push(parseAlternative(parser));
    pattern = { kind: "or", from, to: parser.close(from), alternatives };
  }
  leave(parser);
  return pattern;
}

/** The pattern of a `let` or a `for`, where Python allows a tuple without parentheses. */
export function parseBinding(parser: Parser): Pattern {
  const from = parser.mark();
  const first = parsePattern(parser);
  if (!parser.at(Token.Comma)) return first;
  const elements = [first];
  while (parser.eat(Token.Comma)) elements.push(parsePattern(parser));
  const at = parser.rangeFrom(from);
  parser.reportReplacement(
    Code.ForeignSyntax,
    "a tuple needs parentheses",
    at,
    `(${parser.source(at)})`,
  );
  return { kind: "tuple", from, to: parser.close(from), elements };
}

export function parseAlternative(parser: Parser): Pattern {
  const from = parser.mark();
  const kind = parser.kind();
  switch (kind) {
    case Token.Name: {
      const next = parser.peek(1);
      const isPath = next === Token.Dot || next === Token.OpenParen || next === Token.OpenBrace;
      return isPath ? parsePathPattern(parser) : parseNamePattern(parser);
    }
    case Token.OpenParen: {
      const elements = parseList(parser, parsePattern);
      return (
        groupedItem(parser, elements) ?? { kind: "tuple", from, to: parser.close(from), elements }
      );
    }
    case Token.OpenBracket:
      return parseListPattern(parser);
    case Token.DotDot:
    case Token.DotDotEqual:
      return parseRangePattern(parser, from, null);
    default:
      if (startsLiteral(kind)) return parseLiteralPattern(parser);
      if (!isKeyword(kind) || !followsName(parser.peek(1))) return parser.missing("a pattern");
      parser.reportKeywordAsName();
      return parseNamePattern(parser);
  }
}

function followsName(kind: Token): boolean {
  return (
    kind === Token.Assign ||
    kind === Token.Colon ||
    kind === Token.Comma ||
    kind === Token.In ||
    kind === Token.FatArrow ||
    isCloser(kind)
  );
}

function parseNamePattern(parser: Parser): NamePattern | WildcardPattern {
  const from = parser.mark();
  const text = parser.takeText();
  if (text === "_") return { kind: "wildcard", from, to: from + 1 };
  return { kind: "name", from, to: from + 1, text };
}

function startsLiteral(kind: Token): boolean {
  const isNumberOrString = kind >= Token.Int && kind <= Token.StringStart;
  return isNumberOrString || kind === Token.Minus || kind === Token.True || kind === Token.False;
}

function parseLiteralPattern(parser: Parser): Pattern {
  const from = parser.mark();
  const value = parseConstant(parser);
  if (parser.at(Token.DotDot) || parser.at(Token.DotDotEqual)) {
    return parseRangePattern(parser, from, value);
  }
  return value.kind === "error" ? value : { kind: "literal", from, to: parser.close(from), value };
}

function parseRangePattern(parser: Parser, from: number, start: Expression | null): Pattern {
  const isInclusive = parser.at(Token.DotDotEqual);
  parser.advance();
  const needsEnd = isInclusive || start === null || parser.at(Token.Name);
  const end = needsEnd || startsLiteral(parser.kind()) ? parseConstant(parser) : null;
  if (start?.kind === "error" || end?.kind === "error") return parser.errorNode(from);
  return { kind: "range", from, to: parser.close(from), start, end, isInclusive };
}

function parseConstant(parser: Parser): Expression {
  const from = parser.mark();
  if (parser.eat(Token.Minus)) {
    if (!parser.at(Token.Int) && !parser.at(Token.Float)) return parser.missing("a number");
    const operand = parseLiteral(parser);
    return { kind: "unary", from, to: operand.to, operator: "-", operand };
  }
  if (!startsLiteral(parser.kind())) return parser.missing("a literal to end the range");
  const value = parseLiteral(parser);
  if (value.kind !== "string" || value.parts.every((part) => typeof part === "string"))
    return value;
  parser.error(Code.InvalidPattern, "a pattern cannot interpolate", parser.rangeFrom(from), {
    notes: ['Compare in a guard instead: `text if text == "…" =>`.'],
  });
  return parser.errorNode(from);
}

function parsePathPattern(parser: Parser): VariantPattern | StructPattern {
  const from = parser.mark();
  const path = parsePath(parser, "a name");
  if (parser.at(Token.OpenBrace)) {
    const { fields, hasRest } = parseFields(parser, parseStructField);
    return { kind: "struct", from, to: parser.close(from), path, fields, hasRest };
  }
  if (!parser.at(Token.OpenParen)) {
    return { kind: "variant", from, to: parser.close(from), path, fields: null, hasRest: false };
  }
  const { fields, hasRest } = parseFields(parser, parseVariantField);
  return { kind: "variant", from, to: parser.close(from), path, fields, hasRest };
}

function parseFields<Field>(
  parser: Parser,
  parseField: (parser: Parser) => Field,
): { fields: readonly Field[]; hasRest: boolean } {
  const fields: Field[] = [];
  let hasRest = false;
  parser.advance();
  while (hasItem(parser)) {
    if (hasRest) {
      parser.error(Code.InvalidPattern, "nothing can follow the `..`", parser.tokenRange(), {
        label: "`..` stands for all the remaining fields",
      });
    }
    if (parser.at(Token.DotDot) && !startsLiteral(parser.peek(1))) {
      parser.advance();
      hasRest = true;
    } else {
      fields.push(parseField(parser));
    }
    endItem(parser);
  }
  return { fields: shrinkToFit(fields), hasRest };
}

function parseStructField(parser: Parser): { name: Name; pattern: Pattern } {
  const name = parser.name("a field's name");
  if (parser.eat(Token.Colon)) return { name, pattern: parsePattern(parser) };
  const { from, to, text } = name;
  return { name, pattern: text === "" ? parser.errorNode(from) : { kind: "name", from, to, text } };
}

function parseVariantField(parser: Parser): { name: Name | null; pattern: Pattern } {
  const name = parser.peek(1) === Token.Colon ? parser.name("a field's name") : null;
  if (name !== null) parser.eat(Token.Colon);
  return { name, pattern: parsePattern(parser) };
}

function parseListPattern(parser: Parser): ListPattern {
  const from = parser.mark();
  const before: Pattern[] = [];
  const after: Pattern[] = [];
  let rest: ListPattern["rest"] = null;
  parser.advance();
  while (hasItem(parser)) {
    if (parser.at(Token.Star)) {
      parser.reportReplacement(
        Code.ForeignSyntax,
        "the rest of a list is written `..rest`",
        parser.tokenRange(),
        "..",
      );
    } else if (!parser.at(Token.DotDot) || startsLiteral(parser.peek(1))) {
      (rest === null ? before : after).push(parsePattern(parser));
      endItem(parser);
      continue;
    }
    if (rest !== null) {
      parser.error(Code.InvalidPattern, "a list pattern has at most one `..`", parser.tokenRange());
    }
    const parsed = parseRest(parser);
    rest ??= parsed;
    endItem(parser);
  }
  return { kind: "list", from, to: parser.close(from), before, rest, after };
}

function parseRest(parser: Parser): NamePattern | WildcardPattern {
  const from = parser.mark();
  parser.advance();
  return parser.at(Token.Name)
    ? parseNamePattern(parser)
    : { kind: "wildcard", from, to: from + 1 };
}
