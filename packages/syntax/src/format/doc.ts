// A layout with choices left open, in the manner of Wadler's "prettier printer".

export type Doc = string | readonly Doc[] | Group | Indent | Hug | Comment | Content | Mark;

/** All on one line if that fits; otherwise each of its own `LINE`s and `SOFT_LINE`s breaks. */
export interface Group {
  readonly kind: "group";
  readonly contents: Doc;
  readonly isBroken: boolean;
}

/** An `anchor` is indented at least as far as the line on which it starts. */
export interface Indent {
  readonly kind: "indent" | "anchor";
  readonly contents: Doc;
}

/** Arguments whose last one may spread over lines while the others stay on the first. */
export interface Hug {
  readonly kind: "hug";
  readonly head: Doc;
  readonly last: Doc;
  readonly closer: Doc;
  /** One argument a line. */
  readonly fallback: Group;
}

/** Takes no width, and ends its line. */
export interface Comment {
  readonly kind: "comment";
  readonly text: string;
  readonly startsLine: boolean;
  /** A line break here could change the meaning, so the comment waits for the next break. */
  readonly isPostponed: boolean;
}

/** A later line of a multi-line string, which is never trimmed. */
export interface Content {
  readonly kind: "content";
  readonly text: string;
  readonly isIndented: boolean;
}

export interface Mark {
  readonly kind:
    | "line"
    | "softLine"
    | "hardLine"
    | "blankLine"
    | "lineIfDeeper"
    | "comma"
    | "commaIfBroken";
}

/** Dropped at either end of a line. */
export const SPACE = " ";
/** A space, or a line break. */
export const LINE: Mark = { kind: "line" };
/** Nothing, or a line break. */
export const SOFT_LINE: Mark = { kind: "softLine" };
/** Breaks the groups around it. Line breaks in a row are one, at the indentation of the last. */
export const HARD_LINE: Mark = { kind: "hardLine" };
export const BLANK_LINE: Mark = { kind: "blankLine" };
/** A line break, if the current line is indented further than this mark. */
export const LINE_IF_DEEPER: Mark = { kind: "lineIfDeeper" };
/** Goes right after the last code, even when comments or line breaks have come since. */
export const COMMA: Mark = { kind: "comma" };
export const COMMA_IF_BROKEN: Mark = { kind: "commaIfBroken" };

export function group(contents: Doc, mustBreak = false): Group {
  return { kind: "group", contents, isBroken: mustBreak || forcesBreak(contents) };
}

export function indent(contents: Doc): Indent {
  return { kind: "indent", contents };
}

export function anchor(contents: Doc): Indent {
  return { kind: "anchor", contents };
}

export function isSequence(doc: Doc): doc is readonly Doc[] {
  return Array.isArray(doc);
}

export function forcesBreak(doc: Doc): boolean {
  if (typeof doc === "string") return false;
  if (isSequence(doc)) return doc.some(forcesBreak);
  switch (doc.kind) {
    case "group":
      return doc.isBroken;
    case "indent":
    case "anchor":
      return forcesBreak(doc.contents);
    case "hug":
      return doc.fallback.isBroken;
    case "comment":
    case "content":
    case "hardLine":
    case "blankLine":
      return true;
    default:
      return false;
  }
}
