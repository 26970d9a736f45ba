/** Sixty bits from two multiplicative hashes, as twelve characters that can stand in a C name. */
export function hashText(text: string): string {
  const hasher = new Hasher();
  hasher.add(text);
  return hasher.digest();
}

/** `hashText` for a series of texts. */
export class Hasher {
  private low = 0x811c9dc5 | 0;
  private high = 0x9e3779b9 | 0;

  add(text: string): void {
    let { low, high } = this;
    for (let index = 0; index <= text.length; index++) {
      // Above any UTF-16 unit, to mark where the text ended.
      const unit = index < text.length ? text.charCodeAt(index) : 0x10000;
      low = Math.imul(low ^ unit, 0x85ebca6b);
      low ^= low >>> 15;
      high = Math.imul(high ^ unit, 0xc2b2ae35);
      high ^= high >>> 13;
    }
    this.low = low;
    this.high = high;
  }

  digest(): string {
    return digits(this.low) + digits(this.high);
  }
}

function digits(hash: number): string {
  return (hash >>> 2).toString(32).padStart(6, "0");
}
