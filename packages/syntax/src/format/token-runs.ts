// Types, patterns and paths. These are printed from their tokens alone, without the tree.

import { isAngleCloser, isCloser, isOpener, isWord, Token } from "../tokens/kinds.ts";
import type { Pattern, Span, TypeNode } from "../tree/index.ts";
import type { Cursor } from "./cursor.ts";
import { type Doc, group, indent, LINE, SPACE } from "./doc.ts";
import { printList } from "./lists.ts";
import { printString } from "./strings.ts";

export function printType(cursor: Cursor, type: TypeNode): Doc {
  return printTokens(cursor, endOf(cursor, type));
}

export function printPattern(cursor: Cursor, pattern: Pattern): Doc {
  return printBreakable(cursor, endOf(cursor, pattern));
}

/** The tree leaves out parentheses that only group a type or a pattern. */
function endOf(cursor: Cursor, span: Span): number {
  const parentheses = cursor.base + span.from - cursor.position;
  return cursor.base + span.to + parentheses;
}

/** `<T: Hash, U>`, if it is there. */
export function printAngles(cursor: Cursor): Doc {
  if (!cursor.at(Token.Less)) return "";
  let end = cursor.position;
  let depth = 0;
  do {
    const kind = cursor.kindAt(end++);
    if (kind === Token.Less) depth++;
    else if (isAngleCloser(kind)) depth--;
  } while (depth > 0);
  return printTokens(cursor, end);
}

/** The tokens up to `end`, on one line. */
export function printTokens(cursor: Cursor, end: number): Doc {
  const docs: Doc[] = [];
  for (let previous = Token.End; cursor.position < end; ) {
    const kind = cursor.kindAt(cursor.position);
    if (kind === Token.Comma && isAngleCloser(cursor.kindAt(cursor.position + 1))) {
      cursor.skip();
      continue;
    }
    docs.push(spaceBetween(previous, kind), cursor.take());
    previous = kind;
  }
  return docs;
}

/** The tokens up to `end` or the end of an item. Its brackets and alternatives may break. */
export function printBreakable(cursor: Cursor, end: number): Doc {
  const docs: Doc[] = [];
  let hasAlternatives = false;
  for (let previous = Token.End; cursor.position < end; ) {
    const kind = cursor.kindAt(cursor.position);
    if (kind === Token.Comma || isCloser(kind)) break;
    if (previous === Token.Pipe) {
      hasAlternatives = true;
      docs.push(cursor.trailingComment(), indent([LINE, cursor.leadingComments(false)]));
    } else {
      docs.push(spaceBetween(previous, kind));
    }
    let doc: Doc;
    if (isOpener(kind)) {
      const isPadded = kind === Token.OpenBrace && previous !== Token.Dot;
      const isTuple = kind === Token.OpenParen && previous !== Token.Name;
      doc = printList(cursor, () => printBreakable(cursor, end), { isPadded, isTuple });
    } else {
      doc = kind === Token.StringStart ? printString(cursor) : cursor.take();
    }
    docs.push(hasAlternatives ? indent(doc) : doc);
    previous = kind;
  }
  return hasAlternatives ? group(docs) : docs;
}

function spaceBetween(left: Token, right: Token): Doc {
  if (left === Token.End || left === Token.Dot || isCloser(right)) return "";
  if (left === Token.Comma || left === Token.Colon || isInfix(left) || isInfix(right)) return SPACE;
  if (right === Token.OpenBrace) return SPACE;
  if (isWord(right)) return isWord(left) || isAngleCloser(left) || isCloser(left) ? SPACE : "";
  return right === Token.OpenParen && (left === Token.Var || left === Token.For) ? SPACE : "";
}

function isInfix(kind: Token): boolean {
  return (
    kind === Token.Arrow || kind === Token.Plus || kind === Token.Assign || kind === Token.Pipe
  );
}
