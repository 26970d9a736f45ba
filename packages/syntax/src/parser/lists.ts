import { Code } from "../diagnostics/codes.ts";
import { edit, fix, insertion, range } from "../diagnostics/reporter.ts";
import { countLineBreaks, lineStart, skipBlanks, skipBlanksBack } from "../text/characters.ts";
import { bracketText, isCloser, isLayout, isWord, Token } from "../tokens/kinds.ts";
import { EMPTY, type Parser, shrinkToFit } from "./parser.ts";
import { skipGroup, skipItem, skipStatement, skipToCloser } from "./recovery.ts";

/** Parses a bracket's comma-separated items. The cursor is on the opener. */
export function parseList<Item>(
  parser: Parser,
  parseItem: (parser: Parser) => Item,
): readonly Item[] {
  parser.advance();
  if (!hasItem(parser)) return EMPTY;
  const items = [parseItem(parser)];
  endItem(parser);
  while (hasItem(parser)) {
    items.push(parseItem(parser));
    endItem(parser);
  }
  return items.length === 1 ? items : shrinkToFit(items);
}

/** The item of the list just parsed, if its parentheses only group it: `(a)`, but not `(a,)`. */
export function groupedItem<Item>(parser: Parser, items: readonly Item[]): Item | undefined {
  return items.length === 1 && parser.peek(-2) !== Token.Comma ? items[0] : undefined;
}

/** Whether the bracket has another item. If not, this takes its closer. */
export function hasItem(parser: Parser): boolean {
  if (!isCloser(parser.kind())) return !parser.at(Token.End);
  parser.advance();
  return false;
}

/** Takes the comma after an item, or recovers from its absence. */
export function endItem(parser: Parser): void {
  if (parser.eat(Token.Comma) || isCloser(parser.kind())) return;
  const isSuppressed = parser.isSuppressed(parser.position);
  const end = parser.lastEnd();
  const startsLine = countLineBreaks(parser.fileText(), end, parser.startOf(parser.position)) !== 0;
  if (parser.at(Token.For)) {
    parser.error(Code.ForeignSyntax, "there are no comprehensions", parser.tokenRange(), {
      notes: ["Write `items.filter(fn(item) => …).map(fn(item) => …)`."],
    });
    skipToCloser(parser);
  } else if (!isSuppressed && startsItem(parser.kind())) {
    const at = startsLine ? range(end, end) : parser.tokenRange();
    parser.error(Code.Expected, "expected `,` between these items", at, {
      fixes: [fix("Add `,`", insertion(end, ","))],
    });
  } else {
    parser.expected("`,` or a closing bracket");
    if (parser.at(Token.Dedent)) parser.advance();
    skipItem(parser);
    parser.eat(Token.Comma);
  }
}

function startsItem(kind: Token): boolean {
  return (
    isWord(kind) || (kind >= Token.Int && kind <= Token.StringStart) || kind === Token.OpenBrace
  );
}

/** Takes the closer of a bracket that holds one thing. */
export function closeBracket(parser: Parser, closer: Token): void {
  if (!parser.at(closer)) {
    parser.expected(`\`${bracketText(closer)}\``);
    skipToCloser(parser);
  }
  parser.advance();
}

export function atIndentedBlock(parser: Parser): boolean {
  return parser.at(Token.Newline) && parser.peek(1) === Token.Indent;
}

/** Calls `parseLine` for each line of an indented block, whose `Newline` is the current token. */
export function parseLines(parser: Parser, parseLine: (parser: Parser) => void): void {
  parser.advanceBy(2);
  for (let depth = 1; depth > 0 && !parser.at(Token.End); ) {
    if (parser.eat(Token.Dedent)) {
      depth--;
    } else if (parser.at(Token.Indent)) {
      reportUnexpectedIndent(parser);
      parser.advance();
      depth++;
    } else {
      const before = parser.position;
      parseLine(parser);
      if (parser.position === before) skipGroup(parser);
    }
  }
}

export function reportUnexpectedIndent(parser: Parser): void {
  parser.damage++;
  // A broken line may well have been meant to open this block.
  const followsError = parser.isSuppressed(parser.position - 1) && parser.position > 0;
  if (followsError || parser.hasMixedIndentation()) return;
  const text = parser.fileText();
  const end = parser.startOf(parser.position);
  const kind = parser.peek(1);
  const startsWithOperator =
    (kind >= Token.Plus && kind <= Token.GreaterJoined) || kind === Token.And || kind === Token.Or;
  if (startsWithOperator) {
    const operatorEnd = parser.endOf(parser.position + (kind === Token.GreaterJoined ? 2 : 1));
    const operator = text.slice(end, operatorEnd);
    const removal = edit(range(end, skipBlanks(text, operatorEnd)), "");
    const move = fix("Move it up", insertion(parser.lastEnd(), ` ${operator}`), removal);
    parser.error(
      Code.WrongIndentation,
      "a line cannot start with an operator",
      range(end, operatorEnd),
      {
        label: "to continue a line, end it with the operator",
        fixes: [move],
      },
    );
  } else {
    parser.error(
      Code.WrongIndentation,
      "this line is indented, but no block starts here",
      range(lineStart(text, end), end),
      {
        notes: ["A block starts after a line that ends with `:`."],
      },
    );
  }
  // Any other error on this line is likely to come from its indentation.
  parser.suppressNextLine();
}

/** Takes the end of a statement, a field or an arm. Reports and skips any tokens before it. */
export function endLine(parser: Parser): void {
  if (parser.eat(Token.Newline) || parser.followsBlock()) return;
  if (parser.at(Token.Semicolon) || parser.at(Token.Comma)) {
    const endsLine = parser.peek(1) === Token.Newline;
    if (endsLine || parser.at(Token.Semicolon)) {
      reportSeparator(parser, endsLine);
      parser.advanceBy(endsLine ? 2 : 1);
      return;
    }
  }
  parser.expected("the end of the line");
  skipStatement(parser);
}

export function reportSeparator(parser: Parser, endsLine: boolean): void {
  const text = parser.fileText();
  const at = parser.tokenRange();
  const separator = parser.source(at);
  if (endsLine) {
    parser.reportReplacement(
      Code.NeedlessSeparator,
      `a line needs no \`${separator}\` at its end`,
      at,
      "",
    );
    return;
  }
  const start = parser.startOf(parser.currentLine().first);
  const lineBreak = `\n${text.slice(skipBlanksBack(text, start), start)}`;
  parser.reportHabit(
    Code.NeedlessSeparator,
    `each goes on its own line, with no \`${separator}\``,
    at,
    {
      fixes: [fix("Start a new line", edit(range(at.start, skipBlanks(text, at.end)), lineBreak))],
    },
  );
}

/** Takes the colon that opens a block, or reports its absence. False if no block seems to follow. */
export function expectColon(parser: Parser, after: string): boolean {
  if (parser.eat(Token.Colon)) return true;
  if (parser.at(Token.Newline)) {
    const end = parser.lastEnd();
    parser.error(Code.MissingColon, `expected \`:\` after ${after}`, range(end, end), {
      label: "a colon starts the block",
      fixes: [fix("Add `:`", insertion(end, ":"))],
    });
    return atIndentedBlock(parser);
  }
  parser.expected(`\`:\` after ${after}`);
  return skipToBlock(parser);
}

/** Skips the rest of a broken header, so that its block is still parsed. */
function skipToBlock(parser: Parser): boolean {
  while (!isLayout(parser.kind()) && !isCloser(parser.kind())) {
    const isColon = parser.at(Token.Colon);
    skipGroup(parser);
    if (isColon && parser.at(Token.Newline)) break;
  }
  return atIndentedBlock(parser);
}

export function reportMissingBlock(parser: Parser, what: string): void {
  parser.error(Code.MissingBlock, `expected ${what} after this`, parser.tokenRange(-1), {
    label: "the next line should be indented further",
  });
}
