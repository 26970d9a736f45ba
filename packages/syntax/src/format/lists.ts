import { isCloser, Token } from "../tokens/kinds.ts";
import type { Cursor } from "./cursor.ts";
import {
  anchor,
  BLANK_LINE,
  COMMA,
  COMMA_IF_BROKEN,
  type Doc,
  forcesBreak,
  group,
  HARD_LINE,
  indent,
  LINE,
  LINE_IF_DEEPER,
  SOFT_LINE,
  SPACE,
} from "./doc.ts";

export interface ListStyle {
  /** `User { id }` has spaces inside its braces. */
  readonly isPadded?: boolean;
  /** One item alone keeps the comma that it has, or lacks: `(a,)` is not `(a)`. */
  readonly isTuple?: boolean;
  /** Many short items share a line. */
  readonly isFilled?: boolean;
  /** Whether the last item, once laid out, may spread over lines right after the opener. */
  readonly hugsLast?: (last: Doc) => boolean;
}

/** A bracket and its items: on one line, or one a line if it is too long or ends with a comma. */
export function printList(
  cursor: Cursor,
  printItem: (index: number) => Doc,
  style: ListStyle = {},
): Doc {
  const opener = cursor.take();
  const edge = style.isPadded ? LINE : SOFT_LINE;
  const items: Doc[] = [];
  const body: Doc[] = [];
  let hasComments = cursor.hasComment();
  let endsWithComma = false;
  const afterOpener = cursor.trailingComment();
  while (!isCloser(cursor.kindAt(cursor.position))) {
    if (items.length > 0) body.push(COMMA, separator(cursor, style));
    body.push(cursor.leadingComments());
    const item = printItem(items.length);
    items.push(item);
    endsWithComma = cursor.at(Token.Comma);
    if (endsWithComma) cursor.skip();
    hasComments ||= cursor.hasComment();
    body.push(item, cursor.trailingComment());
  }
  const comments = cursor.closingComments(0);
  const closer = cursor.take();
  const last = items.at(-1);
  if (last === undefined) {
    return hasComments
      ? [opener, afterOpener, indent(comments), HARD_LINE, closer]
      : [opener, closer];
  }
  const isSingleTuple = style.isTuple === true && items.length === 1;
  const mustBreak = endsWithComma && !isSingleTuple;
  const comma = isSingleTuple ? (endsWithComma ? COMMA : "") : COMMA_IF_BROKEN;
  const lines = indent([edge, body, comma, comments]);
  const fallback = group([opener, afterOpener, lines, edge, closer], mustBreak);
  const head = items.slice(0, -1).map((item) => [item, COMMA, SPACE]);
  if (endsWithComma || hasComments || !style.hugsLast?.(last) || forcesBreak(head)) {
    return anchor(fallback);
  }
  return anchor({
    kind: "hug",
    head: [opener, head],
    last,
    closer: [LINE_IF_DEEPER, closer],
    fallback,
  });
}

function separator(cursor: Cursor, style: ListStyle): Doc {
  if (cursor.followsBlankLine()) return BLANK_LINE;
  if (!style.isFilled) return LINE;
  // Keep the author's line breaks in a list of numbers, which may be a table.
  return cursor.startsLine() ? HARD_LINE : group(LINE);
}

/** A list whose items are the nodes of the tree. */
export function printNodes<Node>(
  cursor: Cursor,
  nodes: readonly Node[],
  print: (cursor: Cursor, node: Node) => Doc,
  style?: ListStyle,
): Doc {
  return printList(cursor, (index) => print(cursor, itemAt(nodes, index)), style);
}

export function itemAt<Node>(nodes: readonly Node[], index: number): Node {
  const node = nodes[index];
  if (node === undefined) throw new Error("the formatter's tokens and tree are out of step");
  return node;
}
