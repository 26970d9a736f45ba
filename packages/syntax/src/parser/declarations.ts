import { Code } from "../diagnostics/codes.ts";
import { isWord, Token } from "../tokens/kinds.ts";
import type {
  Declaration,
  FunctionHeader,
  Header,
  ImplHeader,
  TestHeader,
  TraitHeader,
} from "../tree/index.ts";
import { parseEnum, parseMemberLines, parseStruct } from "./data-types.ts";
import { parseFunctionHeader, parseTestHeader } from "./functions.ts";
import { parseAlias, parseConstant, parseImplHeader, parseTraitHeader } from "./headers.ts";
import { parseFromImport, parseUse } from "./imports.ts";
import { endLine, reportUnexpectedIndent } from "./lists.ts";
import {
  type Modifiers,
  parseModifiers,
  rejectAllModifiers,
  rejectAttributes,
  rejectFunctionModifiers,
} from "./modifiers.ts";
import { EMPTY, type Parser, shrinkToFit } from "./parser.ts";
import { skipGroup, skipStatement } from "./recovery.ts";
import { parseOrDeferBody } from "./statements.ts";

export function parseDeclarations(parser: Parser): Declaration[] {
  const declarations: Declaration[] = [];
  let isSkipping = false;
  while (!parser.at(Token.End)) {
    if (parser.at(Token.Indent)) reportUnexpectedIndent(parser);
    if (parser.eat(Token.Indent) || parser.eat(Token.Dedent)) continue;
    const start = begin(parser);
    const declaration = parseDeclaration(parser, start);
    if (declaration === null) skipNonDeclaration(parser, start, isSkipping);
    else declarations.push(declaration);
    isSkipping = declaration === null;
  }
  return declarations;
}

/** The parser's state where a declaration began. */
interface Start {
  readonly token: number;
  readonly damage: number;
  readonly contextReads: number;
}

function begin(parser: Parser): Start {
  parser.startDeclaration();
  return { token: parser.position, damage: parser.damage, contextReads: parser.contextReads };
}

/** Returns the `headerEndToken` of a header that ends at the cursor. */
function endHeader(parser: Parser, start: Start, header: Header): number {
  parser.trackContext(header, start.contextReads);
  return parser.position;
}

function finish(
  parser: Parser,
  start: Start,
  header: Header,
  headerEndToken = endHeader(parser, start, header),
  body: Declaration["body"] = null,
): Declaration {
  const endToken = parser.position;
  const isDamaged =
    parser.damage > start.damage || parser.hasLexerDamage(start.token, endToken - 1);
  return {
    firstToken: start.token,
    headerEndToken,
    endToken,
    header,
    body,
    members: EMPTY,
    isDamaged,
  };
}

function parseDeclaration(parser: Parser, start: Start): Declaration | null {
  const modifiers = parseModifiers(parser);
  switch (intendedKeyword(parser)) {
    case Token.Fn:
      return parseFunctionOrTest(parser, start, parseFunctionHeader(parser, modifiers, false));
    case Token.Struct:
      rejectFunctionModifiers(parser, modifiers, "a struct");
      return finish(parser, start, parseStruct(parser, modifiers));
    case Token.Enum:
      rejectFunctionModifiers(parser, modifiers, "an enum");
      return finish(parser, start, parseEnum(parser, modifiers));
    case Token.Trait:
      rejectFunctionModifiers(parser, modifiers, "a trait");
      return parseMethods(parser, start, parseTraitHeader(parser, modifiers));
    case Token.Impl:
      rejectAllModifiers(parser, modifiers, "an `impl`");
      return parseMethods(parser, start, parseImplHeader(parser));
    case Token.Use:
      rejectAttributes(parser, modifiers, "a `use`");
      rejectFunctionModifiers(parser, modifiers, "a `use`");
      return finishLine(parser, start, parseUse(parser, modifiers.visibility === "pub"));
    case Token.Let:
      rejectFunctionModifiers(parser, modifiers, "a constant");
      return finishLine(parser, start, parseConstant(parser, modifiers));
    default:
      return parseContextual(parser, start, modifiers);
  }
}

function parseContextual(parser: Parser, start: Start, modifiers: Modifiers): Declaration | null {
  const next = parser.peek(1);
  if (parser.atWord("test") && (next === Token.StringStart || next === Token.Name)) {
    rejectAllModifiers(parser, modifiers, "a test");
    return parseFunctionOrTest(parser, start, parseTestHeader(parser));
  }
  if (parser.atWord("type") && isWord(next)) {
    rejectFunctionModifiers(parser, modifiers, "a type alias");
    return finishLine(parser, start, parseAlias(parser, modifiers));
  }
  if (parser.atWord("from") && isWord(next))
    return finishLine(parser, start, parseFromImport(parser));
  return null;
}

const FOREIGN_KEYWORDS: ReadonlyMap<string, { readonly kind: Token; readonly spelling: string }> =
  new Map([
    ["def", { kind: Token.Fn, spelling: "fn" }],
    ["func", { kind: Token.Fn, spelling: "fn" }],
    ["fun", { kind: Token.Fn, spelling: "fn" }],
    ["function", { kind: Token.Fn, spelling: "fn" }],
    ["class", { kind: Token.Struct, spelling: "struct" }],
    ["interface", { kind: Token.Trait, spelling: "trait" }],
    ["import", { kind: Token.Use, spelling: "use" }],
    ["const", { kind: Token.Let, spelling: "let" }],
  ]);

/** The keyword that the current token is, or was meant to be. The cursor stays on it. */
function intendedKeyword(parser: Parser): Token {
  if (parser.at(Token.Var)) {
    const message = "there are no global variables, only constants";
    parser.reportReplacement(Code.MisplacedCode, message, parser.tokenRange(), "let");
    return Token.Let;
  }
  if (!parser.at(Token.Name) || !isWord(parser.peek(1))) return parser.kind();
  const word = parser.textOf(parser.position);
  const meant = FOREIGN_KEYWORDS.get(word);
  if (meant === undefined) return Token.Name;
  const message = `\`${word}\` is written \`${meant.spelling}\``;
  parser.reportReplacement(Code.ForeignKeyword, message, parser.tokenRange(), meant.spelling);
  return meant.kind;
}

function skipNonDeclaration(parser: Parser, start: Start, wasSkipping: boolean): void {
  if (parser.position > start.token) {
    parser.expected("a declaration");
  } else if (parser.at(Token.Name) && parser.peek(1) === Token.Assign) {
    const at = parser.tokenRange();
    const message = "a constant is declared with `let`";
    parser.reportReplacement(Code.MisplacedCode, message, at, `let ${parser.source(at)}`);
  } else if (!wasSkipping) {
    const message = "only declarations can be at the top level of a file";
    parser.error(Code.MisplacedCode, message, parser.tokenRange(), {
      label: "expected `fn`, `struct`, `enum`, `trait`, `impl`, `use`, `let`, `type` or `test`",
      notes: ["Statements go inside a function. A program starts at `fn main():`."],
    });
  }
  parser.hasSkippedText = true;
  skipStatement(parser);
  if (parser.position === start.token) skipGroup(parser);
}

function finishLine(parser: Parser, start: Start, header: Header): Declaration {
  endLine(parser);
  return finish(parser, start, header);
}

function parseFunctionOrTest(
  parser: Parser,
  start: Start,
  header: FunctionHeader | TestHeader,
): Declaration {
  if (header.kind === "function" && !header.hasBody) return finishLine(parser, start, header);
  const headerEndToken = endHeader(parser, start, header);
  const body = parseOrDeferBody(parser);
  endLine(parser);
  return finish(parser, start, header, headerEndToken, body);
}

function parseMethods(parser: Parser, start: Start, header: TraitHeader | ImplHeader): Declaration {
  const headerEndToken = endHeader(parser, start, header);
  const members: Declaration[] = [];
  let damageInMembers = 0;
  parseMemberLines(parser, "method", () => {
    const methodStart = begin(parser);
    const modifiers = parseModifiers(parser);
    if (!parser.at(Token.Var) && intendedKeyword(parser) === Token.Fn) {
      members.push(
        parseFunctionOrTest(parser, methodStart, parseFunctionHeader(parser, modifiers, true)),
      );
      damageInMembers += parser.damage - methodStart.damage;
    } else {
      parser.expected("a method", { label: "only `fn` declarations go here" });
      skipStatement(parser);
    }
  });
  // A mistake inside a method damages that method alone: the list of methods is still complete.
  const isDamaged =
    parser.damage - damageInMembers > start.damage ||
    parser.hasLexerDamage(start.token, headerEndToken);
  return {
    ...finish(parser, start, header, headerEndToken),
    members: shrinkToFit(members),
    isDamaged,
  };
}
