import { Code } from "../diagnostics/codes.ts";
import { edit, fix, range } from "../diagnostics/reporter.ts";
import { isLayout, Token } from "../tokens/kinds.ts";
import type { Arm, Block, Condition, Expression, For, If, Match, While } from "../tree/index.ts";
import { parseArrowBody } from "./closures.ts";
import { parseExpression, parsePredicate } from "./expressions.ts";
import { atIndentedBlock, endLine, expectColon, parseLines, reportMissingBlock } from "./lists.ts";
import { type Parser, shrinkToFit } from "./parser.ts";
import { parseBinding, parsePattern } from "./patterns.ts";
import { skipUntil } from "./recovery.ts";
import { parseBlock } from "./statements.ts";

export function parseIf(parser: Parser): If {
  const from = parser.mark();
  const branches: If["branches"][number][] = [];
  let otherwise: Block | null = null;
  for (;;) {
    parser.advance();
    const condition = parseCondition(parser);
    branches.push({ condition, body: parseBlock(parser, "the condition") });
    // After `if ready: start()`, the `else` may be on the next line.
    const distance = parser.at(Token.Newline) ? 1 : 0;
    if (atElif(parser, distance)) {
      parser.advanceBy(distance);
      parser.reportReplacement(
        Code.ForeignKeyword,
        "`elif` is written `else if`",
        parser.tokenRange(),
        "else if",
      );
      continue;
    }
    if (parser.peek(distance) !== Token.Else) break;
    parser.advanceBy(distance + 1);
    if (parser.at(Token.If)) continue;
    otherwise = parseBlock(parser, "`else`");
    break;
  }
  return { kind: "if", from, to: parser.close(from), branches: shrinkToFit(branches), otherwise };
}

/** `elif` is an ordinary name, unless its line goes on to a colon. */
function atElif(parser: Parser, distance: number): boolean {
  if (!parser.atWord("elif", distance) || parser.peek(distance + 1) === Token.Assign) return false;
  const next = parser.peek(distance + 1);
  if (next === Token.Name || next === Token.Not) return true;
  for (let ahead = distance; !isLayout(parser.peek(ahead)); ahead++) {
    if (parser.peek(ahead) === Token.Colon) return true;
  }
  return false;
}

function parseCondition(parser: Parser): Condition {
  if (!parser.eat(Token.Let)) return { pattern: null, value: parsePredicate(parser) };
  const pattern = parsePattern(parser);
  const hasValue = parser.expect(Token.Assign, "`=` and the value to match");
  return { pattern, value: hasValue ? parseExpression(parser) : parser.errorNode(parser.mark()) };
}

export function parseWhile(parser: Parser): While {
  const from = parser.mark();
  parser.advance();
  const condition = parseCondition(parser);
  const body = parseBlock(parser, "the condition");
  return { kind: "while", from, to: parser.close(from), condition, body };
}

/** Rust's `loop:` */
export function parseLoop(parser: Parser): While {
  const from = parser.mark();
  parser.reportReplacement(
    Code.ForeignKeyword,
    "an endless loop is written `while true`",
    parser.tokenRange(),
    "while true",
  );
  parser.advance();
  const value: Expression = { kind: "bool", from, to: from + 1, value: true };
  const body = parseBlock(parser, "`loop`");
  return { kind: "while", from, to: parser.close(from), condition: { pattern: null, value }, body };
}

export function parseFor(parser: Parser): For {
  const from = parser.mark();
  parser.advance();
  const pattern = parseBinding(parser);
  if (parser.atWord("of")) {
    parser.reportReplacement(
      Code.ForeignKeyword,
      "a loop is written `for item in items`",
      parser.tokenRange(),
      "in",
    );
    parser.advance();
  } else if (!parser.expect(Token.In, "`in`")) {
    skipUntil(parser, Token.Colon);
  }
  const source = parseExpression(parser);
  const body = parseBlock(parser, "what the loop walks");
  return { kind: "for", from, to: parser.close(from), pattern, source, body };
}

export function parseMatch(parser: Parser): Match {
  const from = parser.mark();
  parser.advance();
  const subject = parseExpression(parser);
  const arms: Arm[] = [];
  expectColon(parser, "the value to match");
  if (atIndentedBlock(parser)) {
    parseLines(parser, () => {
      arms.push(parseArm(parser));
      endLine(parser);
    });
  } else {
    reportMissingBlock(parser, "an indented line for each arm");
  }
  return { kind: "match", from, to: parser.close(from), subject, arms: shrinkToFit(arms) };
}

function parseArm(parser: Parser): Arm {
  const from = parser.mark();
  const first = parser.position;
  const hasCase = atCase(parser);
  if (hasCase) parser.advance();
  const pattern = parsePattern(parser);
  const guard = parser.eat(Token.If) ? parsePredicate(parser) : null;
  const hasForeignArrow = parser.at(Token.Colon) || parser.at(Token.Arrow);
  if (hasForeignArrow || (hasCase && parser.at(Token.FatArrow))) {
    const arrow = edit(range(parser.lastEnd(), parser.endOf(parser.position)), " =>");
    const caseWord = range(parser.startOf(first), parser.startOf(first + 1));
    const edits = hasCase ? [edit(caseWord, ""), arrow] : [arrow];
    parser.reportHabit(
      Code.ForeignSyntax,
      "an arm is written `pattern => value`",
      parser.tokenRange(),
      {
        fixes: [{ title: "Write `pattern =>`", edits }],
      },
    );
    parser.advance();
  } else if (!parser.eat(Token.FatArrow)) {
    const arrow = fix("Add `=>`", edit(range(parser.lastEnd(), parser.lastEnd()), " =>"));
    parser.expected("`=>` after the pattern", { fixes: atIndentedBlock(parser) ? [arrow] : [] });
    skipUntil(parser, Token.FatArrow);
    parser.eat(Token.FatArrow);
  }
  const body = parseArrowBody(parser);
  return { from, to: parser.close(from), pattern, guard, body };
}

/** `case` is an ordinary name, unless a pattern follows it. */
function atCase(parser: Parser): boolean {
  const next = parser.peek(1);
  const startsPattern =
    (next >= Token.Name && next <= Token.StringStart) || next === Token.OpenBracket;
  return (startsPattern || next === Token.Minus) && parser.atWord("case");
}
