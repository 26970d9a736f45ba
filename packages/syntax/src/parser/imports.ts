import { Code } from "../diagnostics/codes.ts";
import { isWord, Token } from "../tokens/kinds.ts";
import type { Name, UseHeader } from "../tree/index.ts";
import { parseList } from "./lists.ts";
import type { Parser } from "./parser.ts";

type GroupItem = NonNullable<UseHeader["group"]>[number];

export function parseUse(parser: Parser, isPublic: boolean): UseHeader {
  parser.advance();
  const path = [parseSegment(parser)];
  let group: UseHeader["group"] = null;
  while (group === null && parser.eat(Token.Dot)) {
    if (parser.at(Token.OpenBrace)) group = parseList(parser, parseGroupItem);
    else if (parser.at(Token.Star)) group = rejectGlob(parser);
    else path.push(parseSegment(parser));
  }
  const alias = group === null ? parseAlias(parser) : null;
  return { kind: "use", from: 0, to: parser.close(0), isPublic, path, alias, group };
}

/** `from a.b import X, y as z` */
export function parseFromImport(parser: Parser): UseHeader {
  const from = parser.mark();
  const damage = parser.damage;
  parser.advance();
  const path = [parseSegment(parser)];
  while (parser.eat(Token.Dot)) path.push(parseSegment(parser));
  let group: readonly GroupItem[] = [];
  if (!parser.atWord("import")) {
    parser.expected("`import`", { notes: ["An import is written `use a.b.{X, y}`."] });
  } else {
    parser.advance();
    if (parser.at(Token.Star)) group = rejectGlob(parser);
    else if (parser.at(Token.OpenParen)) group = parseList(parser, parseGroupItem);
    else group = parseBareGroup(parser);
  }
  if (parser.damage === damage) {
    const items = group.map(({ name, alias }) =>
      alias === null ? name.text : `${name.text} as ${alias.text}`,
    );
    const bound = items.length === 1 ? items.join("") : `{${items.join(", ")}}`;
    const corrected = `use ${path.map((segment) => segment.text).join(".")}.${bound}`;
    const message = "an import is written with `use`";
    parser.reportReplacement(Code.ForeignKeyword, message, parser.rangeFrom(from), corrected);
  }
  return { kind: "use", from, to: parser.close(from), isPublic: false, path, alias: null, group };
}

function parseBareGroup(parser: Parser): GroupItem[] {
  const items = [parseGroupItem(parser)];
  while (parser.eat(Token.Comma)) items.push(parseGroupItem(parser));
  return items;
}

/** Any keyword is a name in a path: `use async.task`. */
function parseSegment(parser: Parser): Name {
  return isWord(parser.kind()) ? parser.takeName() : parser.missingName("a name to import");
}

function parseGroupItem(parser: Parser): GroupItem {
  const name = parseSegment(parser);
  if (parser.at(Token.Dot)) {
    const message = "the braces of a `use` hold names, not paths";
    parser.error(Code.ForeignSyntax, message, parser.tokenRange(), {
      label: "give each module a `use` of its own",
    });
    // So that the names which the skipped path would import are not reported as undeclared.
    parser.hasSkippedText = true;
  }
  return { name, alias: parseAlias(parser) };
}

function parseAlias(parser: Parser): Name | null {
  return parser.eat(Token.As) ? parser.name("a name after `as`") : null;
}

function rejectGlob(parser: Parser): GroupItem[] {
  const at = parser.tokenRange();
  parser.error(Code.ForeignSyntax, "an import names what it brings in", at, {
    label: "list the names, as in `use a.b.{X, y}`, or import the module",
  });
  parser.advance();
  parser.hasSkippedText = true;
  return [];
}
