import { Code } from "../diagnostics/codes.ts";
import { edit, fix, range } from "../diagnostics/reporter.ts";
import { isLayout, Token } from "../tokens/kinds.ts";
import type { Attribute, FunctionHeader, Visibility } from "../tree/index.ts";
import { parseExpression } from "./expressions.ts";
import { parseList } from "./lists.ts";
import { EMPTY, type Parser } from "./parser.ts";
import { parseLabel } from "./postfix.ts";

/** What may come before a declaration's keyword. */
export interface Modifiers {
  readonly attributes: readonly Attribute[];
  readonly visibility: Visibility;
  readonly linkage: FunctionHeader["linkage"];
  readonly isAsync: boolean;
  /** The modifiers are the tokens from this one up to the keyword. */
  readonly firstToken: number;
}

export function parseModifiers(parser: Parser): Modifiers {
  const attributes = parseAttributes(parser);
  const firstToken = parser.position;
  let visibility: Visibility = null;
  let linkage: Modifiers["linkage"] = null;
  let isAsync = false;
  let lastRank = 0;
  for (let rank = modifierRank(parser.kind()); rank > 0; rank = modifierRank(parser.kind())) {
    if (rank <= lastRank) {
      const message = `\`${parser.textOf(parser.position)}\` is out of place`;
      parser.error(Code.MisplacedModifier, message, parser.tokenRange(), {
        label: "the order is `pub` or `priv`, `extern` or `export`, then `async`",
      });
    }
    lastRank = rank;
    if (parser.at(Token.Async)) isAsync = true;
    else if (rank === 1) visibility = parser.at(Token.Pub) ? "pub" : "priv";
    else linkage = parser.at(Token.Extern) ? "extern" : "export";
    parser.advance();
  }
  return { attributes, visibility, linkage, isAsync, firstToken };
}

function modifierRank(kind: Token): number {
  if (kind === Token.Pub || kind === Token.Priv) return 1;
  if (kind === Token.Extern || kind === Token.Export) return 2;
  return kind === Token.Async ? 3 : 0;
}

/** For declarations other than functions, which take a visibility at most. */
export function rejectFunctionModifiers(parser: Parser, modifiers: Modifiers, what: string): void {
  rejectModifiers(parser, modifiers, what, 2);
}

/** For `impl` and `test`, which take nothing. */
export function rejectAllModifiers(parser: Parser, modifiers: Modifiers, what: string): void {
  rejectAttributes(parser, modifiers, what);
  rejectModifiers(parser, modifiers, what, 1);
}

export function rejectAttributes(parser: Parser, modifiers: Modifiers, what: string): void {
  const [attribute] = modifiers.attributes;
  if (attribute !== undefined) {
    const at = range(
      parser.startOf(parser.base + attribute.from),
      parser.endOf(parser.base + attribute.to - 1),
    );
    parser.reportReplacement(Code.MisplacedModifier, `${what} takes no attributes`, at, "");
  }
}

function rejectModifiers(
  parser: Parser,
  modifiers: Modifiers,
  what: string,
  lowestRank: number,
): void {
  for (let token = modifiers.firstToken; token < parser.position; token++) {
    if (modifierRank(parser.kindAt(token)) < lowestRank) continue;
    const at = range(parser.startOf(token), parser.endOf(token));
    const meansPub = parser.kindAt(token) === Token.Export && lowestRank > 1;
    const removal = fix("Remove it", edit(range(at.start, parser.startOf(token + 1)), ""));
    parser.reportHabit(
      Code.MisplacedModifier,
      `${what} cannot be \`${parser.textOf(token)}\``,
      at,
      {
        fixes: [meansPub ? fix("Write `pub`", edit(at, "pub")) : removal],
      },
    );
  }
}

/** Each attribute may be on a line of its own. */
export function parseAttributes(parser: Parser): readonly Attribute[] {
  if (!parser.at(Token.At)) return EMPTY;
  const attributes: Attribute[] = [];
  while (parser.at(Token.At)) {
    const from = parser.mark();
    parser.advance();
    const name = parser.name("an attribute's name");
    const args = parser.at(Token.OpenParen) ? parseList(parser, parseAttributeArgument) : EMPTY;
    attributes.push({ from, to: parser.close(from), name, args });
    if (!isLayout(parser.peek(1))) parser.eat(Token.Newline);
  }
  return attributes;
}

function parseAttributeArgument(parser: Parser): Attribute["args"][number] {
  return { name: parseLabel(parser), value: parseExpression(parser) };
}
