// The headers of traits, impls, constants and aliases. Functions and data types have their own files.

import { Code } from "../diagnostics/codes.ts";
import { Token } from "../tokens/kinds.ts";
import type {
  AliasHeader,
  ConstantHeader,
  ImplHeader,
  PathType,
  TraitHeader,
} from "../tree/index.ts";
import { parseValue } from "./expressions.ts";
import type { Modifiers } from "./modifiers.ts";
import { EMPTY, type Parser } from "./parser.ts";
import { parseBounds, parseType, parseTypeParameters } from "./types.ts";

/** The keyword, name and type parameters that a struct, an enum, a trait and an alias start with. */
export function parseTypeHead(
  parser: Parser,
  { attributes, visibility }: Modifiers,
  noun: string,
): Pick<AliasHeader, "attributes" | "visibility" | "name" | "typeParameters"> {
  parser.advance();
  const name = parser.name(`the ${noun}'s name`);
  return { attributes, visibility, name, typeParameters: parseTypeParameters(parser) };
}

export function parseTraitHeader(parser: Parser, modifiers: Modifiers): TraitHeader {
  const head = parseTypeHead(parser, modifiers, "trait");
  let supertraits: readonly PathType[] = EMPTY;
  if (parser.at(Token.Colon) && parser.peek(1) === Token.Name && !parser.atWord("pass", 1)) {
    parser.advance();
    supertraits = parseBounds(parser);
  }
  return { kind: "trait", from: 0, to: parser.close(0), ...head, supertraits };
}

export function parseImplHeader(parser: Parser): ImplHeader {
  const from = parser.mark();
  parser.advance();
  const typeParameters = parseTypeParameters(parser);
  let target = parseType(parser);
  let trait: PathType | null = null;
  if (parser.at(Token.For)) {
    const message = "expected a trait's name before `for`";
    if (target.kind === "path") trait = target;
    else parser.error(Code.Expected, message, parser.rangeFrom(target.from));
    parser.advance();
    target = parseType(parser);
  }
  return { kind: "impl", from, to: parser.close(from), typeParameters, trait, target };
}

export function parseConstant(
  parser: Parser,
  { attributes, visibility }: Modifiers,
): ConstantHeader {
  parser.advance();
  const name = parser.name("the constant's name");
  const type = parser.eat(Token.Colon) ? parseType(parser) : null;
  const hasValue = parser.expect(Token.Assign, "`=` and the constant's value");
  const value = hasValue ? parseValue(parser) : parser.errorNode(parser.mark());
  const to = parser.close(0);
  return { kind: "constant", from: 0, to, attributes, visibility, name, type, value };
}

export function parseAlias(parser: Parser, modifiers: Modifiers): AliasHeader {
  const head = parseTypeHead(parser, modifiers, "type");
  const hasTarget = parser.expect(Token.Assign, "`=` and a type");
  const target = hasTarget ? parseType(parser) : parser.errorNode(parser.mark());
  return { kind: "alias", from: 0, to: parser.close(0), ...head, target };
}
