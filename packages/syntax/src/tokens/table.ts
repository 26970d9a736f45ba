import { Token } from "./kinds.ts";

/**
 * A file's tokens, in source order and ending with `End`. Brackets and indentation are balanced:
 * a closer that the source lacks is there, with no text.
 */
export interface TokenTable {
  readonly count: number;
  readonly kinds: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** A token table under construction. Each pass reuses one buffer, as allocating is slow. */
export class TokenBuffer implements TokenTable {
  count = 0;
  kinds: Uint8Array;
  starts: Int32Array;
  ends: Int32Array;

  constructor(capacity: number) {
    this.kinds = new Uint8Array(capacity);
    this.starts = new Int32Array(capacity);
    this.ends = new Int32Array(capacity);
  }

  push(kind: Token, start: number, end: number): void {
    const index = this.count++;
    if (index === this.kinds.length) this.grow();
    this.kinds[index] = kind;
    this.starts[index] = start;
    this.ends[index] = end;
  }

  kind(index: number): Token {
    return index >= 0 && index < this.count ? (this.kinds[index] ?? Token.End) : Token.End;
  }

  start(index: number): number {
    return this.starts[index] ?? 0;
  }

  end(index: number): number {
    return this.ends[index] ?? 0;
  }

  lastKind(): Token {
    return this.kind(this.count - 1);
  }

  cleared(): TokenBuffer {
    this.count = 0;
    return this;
  }

  copy(): TokenTable {
    const { count } = this;
    return {
      count,
      kinds: this.kinds.slice(0, count),
      starts: this.starts.slice(0, count),
      ends: this.ends.slice(0, count),
    };
  }

  private grow(): void {
    const larger = new TokenBuffer(this.kinds.length * 2 + 16);
    larger.kinds.set(this.kinds);
    larger.starts.set(this.starts);
    larger.ends.set(this.ends);
    this.kinds = larger.kinds;
    this.starts = larger.starts;
    this.ends = larger.ends;
  }
}
