// Python's `total // 2` is valid here, and means `total`. So this looks for comments like a divisor.

import { createDiagnostic, type Diagnostic, type TextRange } from "../diagnostics/diagnostic.ts";
import { lineStart } from "../text/characters.ts";
import { partitionPoint } from "../text/search.ts";
import type { Declaration } from "../tree/index.ts";
import { type SourceFile, tokenStart } from "../tree/source-file.ts";

const OPERAND = String.raw`(?:\d[\d_]*|[A-Za-z_][\w.]*(?:\(\))?)`;
const DIVISOR = new RegExp(String.raw`^//(=?) ?(${OPERAND})(?: ?[-+*%] ?${OPERAND})*\s*(?://.*)?$`);
/** A comment that is meant as one is set off by two spaces, as the formatter does. */
const DIVIDEND_END = /[\w)\]] ?$/;
/** A comment after a `print` shows the output: `print(n) // 2`. */
const PRINTS = /^\s*(?:e?print|assert)\(/;

/** Warnings for the comments that were probably meant to divide. */
export function findFloorDivisions(file: SourceFile): Diagnostic<TextRange>[] {
  const { text } = file;
  return file.comments.flatMap((comment) => {
    const [, assigns, divisor] = DIVISOR.exec(text.slice(comment.start, comment.end)) ?? [];
    if (divisor === undefined) return [];
    const code = text.slice(lineStart(text, comment.start), comment.start);
    if (!DIVIDEND_END.test(code.slice(-2)) || PRINTS.test(code)) return [];
    const owner = declarationAt(file, file.declarations, comment.start);
    if (!owner || !(owner.body || owner.header.kind === "constant")) return [];
    const before = text.slice(tokenStart(file, owner.firstToken), comment.start);
    const name = /^[A-Za-z_]\w*/.exec(divisor)?.[0];
    if (name && !assigns && !before.split(/\W+/).includes(name)) return [];
    return createDiagnostic("W0001", "`//` starts a comment, so this does not divide", comment, {
      notes: [
        "`/` on Ints gives a whole number, and `a.floor_div(b)` rounds down as Python does.",
        "If it is a comment, put two spaces before it.",
      ],
    });
  });
}

function declarationAt(
  file: SourceFile,
  declarations: readonly Declaration[],
  offset: number,
): Declaration | undefined {
  const count = partitionPoint(
    declarations.length,
    (index) => tokenStart(file, declarations[index]?.firstToken ?? 0) <= offset,
  );
  const found = declarations[count - 1];
  return found && (declarationAt(file, found.members, offset) ?? found);
}
