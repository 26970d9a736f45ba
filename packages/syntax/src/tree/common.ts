/**
 * A run of tokens, counted from the first token of the declaration that holds it; `to` is
 * exclusive. Comments, blank lines and edits to other declarations therefore never change a node,
 * which is what lets equal syntax stop a change from spreading. `spanRange` gives the offsets.
 */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** `text` is NFC-normalised, and empty where the source lacks the name (already reported). */
export interface Name extends Span {
  readonly text: string;
}

/** Stands for source that could not be parsed. Its error has been reported. */
export interface ErrorNode extends Span {
  readonly kind: "error";
}
