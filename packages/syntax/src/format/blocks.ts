import type { Cursor } from "./cursor.ts";
import { BLANK_LINE, type Doc, HARD_LINE, indent } from "./doc.ts";

/** One item a line, with the comments and the single blank lines that the author put between. */
export function printLines<Item>(
  cursor: Cursor,
  items: readonly Item[],
  print: (cursor: Cursor, item: Item) => Doc,
  needsBlankLines: (item: Item) => boolean = () => false,
): Doc {
  let wasApart = false;
  return items.map((item, index) => {
    const isApart = needsBlankLines(item);
    const isSpaced = index > 0 && (wasApart || isApart || cursor.followsBlankLine());
    wasApart = isApart;
    const comments = cursor.leadingComments();
    return [
      isSpaced ? BLANK_LINE : HARD_LINE,
      comments,
      print(cursor, item),
      cursor.trailingComment(),
    ];
  });
}

/** The lines after a colon or an arrow. Whatever follows them starts a line, but for a comma. */
export function printIndented<Item>(
  cursor: Cursor,
  items: readonly Item[],
  print: (cursor: Cursor, item: Item) => Doc,
  needsBlankLines?: (item: Item) => boolean,
): Doc {
  const afterColon = cursor.trailingComment();
  const indentation = cursor.atBlock()
    ? cursor.indentationOf(cursor.position)
    : Number.POSITIVE_INFINITY;
  const lines = printLines(cursor, items, print, needsBlankLines);
  return [afterColon, indent([lines, cursor.closingComments(indentation)]), HARD_LINE];
}
