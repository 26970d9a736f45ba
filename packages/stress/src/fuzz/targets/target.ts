/** An input that takes longer than this counts as a fault. */
export const HANG_MILLISECONDS = 30_000;

/** A parser, and what is expected of it. Inputs are Latin-1 strings, with one character a byte. */
export interface Target {
  /** Valid inputs, to be damaged. */
  readonly originals: readonly string[];
  /** Stretches that mean something to this parser, to be put in. */
  readonly pieces: readonly string[];
  /** How many inputs take about a minute. */
  readonly defaultCount: number;
  start(folder: string): Promise<Trial>;
}

export interface Trial {
  /** Throws if the parser is at fault. Otherwise gives a word for what it made of the input. */
  check(input: Buffer): Promise<string>;
  /** Throws if a fault shows only at the end, as a leak does. */
  finish(): Promise<void>;
}

/** The UTF-8 of `text`, as an input. */
export function utf8(text: string): string {
  return Buffer.from(text).toString("latin1");
}
