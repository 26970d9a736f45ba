import { Token } from "../tokens/kinds.ts";
import { tokenEnd, tokenStart } from "../tree/source-file.ts";
import type { Cursor } from "./cursor.ts";
import { type Doc, indent } from "./doc.ts";

/** As written, interpolations included. Only a margin, which is no part of the text, may move. */
export function printString(cursor: Cursor): Doc {
  const { file } = cursor;
  const comments = cursor.postponedComments();
  const first = cursor.position;
  const start = tokenStart(file, first);
  let end = start;
  let hasLongStringInside = false;
  let depth = 0;
  do {
    end = tokenEnd(file, cursor.position);
    if (cursor.at(Token.StringEnd)) depth--;
    else if (cursor.at(Token.StringStart) && ++depth > 1) {
      hasLongStringInside ||= end - tokenStart(file, cursor.position) >= 3;
    }
    cursor.skip();
  } while (depth > 0);

  const [opening = "", ...lines] = file.text.slice(start, end).split(/\r\n?|\n/);
  const margin = hasLongStringInside ? undefined : /^([ \t]*)"""$/.exec(lines.at(-1) ?? "")?.[1];
  const rest = lines.map((line): Doc => {
    if (margin === undefined) return { kind: "content", text: line, isIndented: false };
    return {
      kind: "content",
      text: line.startsWith(margin) ? line.slice(margin.length) : "",
      isIndented: true,
    };
  });
  if (margin === undefined) return [comments, opening, rest];
  return [comments, opening, margin.length > cursor.indentationOf(first) ? indent(rest) : rest];
}
