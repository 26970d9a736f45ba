import { Code } from "../diagnostics/codes.ts";
import { range } from "../diagnostics/reporter.ts";
import { isLayout, Token } from "../tokens/kinds.ts";
import type { EnumHeader, Field, StructHeader, Variant, Visibility } from "../tree/index.ts";
import { parseExpression, parsePredicate } from "./expressions.ts";
import { endsWithoutBody, parseAnnotation } from "./functions.ts";
import { parseTypeHead } from "./headers.ts";
import {
  atIndentedBlock,
  endLine,
  expectColon,
  parseLines,
  parseList,
  reportMissingBlock,
} from "./lists.ts";
import { type Modifiers, parseAttributes } from "./modifiers.ts";
import { EMPTY, type Parser, shrinkToFit } from "./parser.ts";
import { parseLabel } from "./postfix.ts";
import { skipStatement } from "./recovery.ts";
import { parseType } from "./types.ts";

export function parseStruct(parser: Parser, modifiers: Modifiers): StructHeader {
  const head = parseTypeHead(parser, modifiers, "struct");
  const fields = parseMembers(parser, "field", parseField);
  return { kind: "struct", from: 0, to: parser.close(0), ...head, fields };
}

export function parseEnum(parser: Parser, modifiers: Modifiers): EnumHeader {
  const head = parseTypeHead(parser, modifiers, "enum");
  const variants = parseMembers(parser, "variant", parseVariant);
  return { kind: "enum", from: 0, to: parser.close(0), ...head, variants };
}

function parseMembers<Member>(
  parser: Parser,
  what: string,
  parseMember: (parser: Parser) => Member,
): readonly Member[] {
  const members: Member[] = [];
  parseMemberLines(parser, what, () => {
    if (atMethod(parser)) {
      parser.error(Code.MisplacedCode, "a method goes in an `impl` block", parser.tokenRange(), {
        notes: ["After the type, write `impl Name:` and indent its methods under that."],
      });
      parser.hasSkippedText = true;
      do skipStatement(parser);
      while (atMethod(parser));
    } else {
      members.push(parseMember(parser));
      endLine(parser);
    }
  });
  return shrinkToFit(members);
}

function atMethod(parser: Parser): boolean {
  const distance = parser.at(Token.Pub) || parser.at(Token.Priv) ? 1 : 0;
  const kind = parser.peek(distance);
  const isKeyword = kind === Token.Fn || kind === Token.Async || parser.atWord("def", distance);
  return (
    isKeyword && parser.peek(distance + 1) !== Token.Colon && !isLayout(parser.peek(distance + 1))
  );
}

/** Parses the lines under a struct, enum, trait or impl. A header with no colon has none. */
export function parseMemberLines(parser: Parser, what: string, parseLine: () => void): void {
  if (endsWithoutBody(parser)) {
    endLine(parser);
    return;
  }
  const hasBody = expectColon(parser, "the name");
  if (hasBody && what !== "variant" && skipPass(parser, what)) return;
  if (atIndentedBlock(parser)) {
    parseLines(parser, parseLine);
  } else if (hasBody && !isLayout(parser.kind())) {
    parseLine();
  } else {
    reportMissingBlock(parser, `an indented line for each ${what}`);
    skipStatement(parser);
  }
}

function skipPass(parser: Parser, what: string): boolean {
  const isIndented = atIndentedBlock(parser);
  const distance = isIndented ? 2 : 0;
  if (!parser.atWord("pass", distance) || parser.peek(distance + 1) !== Token.Newline) return false;
  if (isIndented && parser.peek(distance + 2) !== Token.Dedent) return false;
  const at = range(parser.startOf(parser.position - 1), parser.endOf(parser.position + distance));
  parser.reportReplacement(
    Code.ForeignKeyword,
    `with no ${what}s, leave out the colon and \`pass\``,
    at,
    "",
  );
  parser.advanceBy(isIndented ? 5 : 2);
  return true;
}

function parseField(parser: Parser): Field {
  const from = parser.mark();
  const attributes = parseAttributes(parser);
  const visibility = parseFieldVisibility(parser);
  const name = parser.name("a field's name");
  const type = parseAnnotation(parser, name, "field");
  const defaultValue = parser.eat(Token.Assign) ? parseExpression(parser) : null;
  const hasConstraint = !parser.followsBlock() && parser.atWord("where");
  if (hasConstraint) parser.advance();
  const constraint = hasConstraint ? parsePredicate(parser) : null;
  const to = parser.close(from);
  return { from, to, attributes, visibility, name, type, defaultValue, constraint };
}

function parseFieldVisibility(parser: Parser): Visibility {
  if (parser.peek(1) === Token.Colon) return null;
  if (parser.eat(Token.Pub)) return "pub";
  if (parser.eat(Token.Priv)) return "priv";
  if (parser.at(Token.Let) || parser.at(Token.Var)) {
    const at = range(parser.startOf(parser.position), parser.startOf(parser.position + 1));
    parser.reportReplacement(
      Code.ForeignKeyword,
      "a field is written `name: Type`, with no keyword",
      at,
      "",
    );
    parser.advance();
  }
  return null;
}

function parseVariant(parser: Parser): Variant {
  const from = parser.mark();
  const attributes = parseAttributes(parser);
  const name = parser.name("a variant's name");
  const fields = parser.at(Token.OpenParen) ? parseList(parser, parseVariantField) : EMPTY;
  return { from, to: parser.close(from), attributes, name, fields };
}

function parseVariantField(parser: Parser): Variant["fields"][number] {
  return { name: parseLabel(parser), type: parseType(parser) };
}
