/** Sixty bits from two multiplicative hashes, as twelve characters that can stand in a C name. */
export function hashText(text: string): string {
  return hashTexts([text]);
}

/** `hashText` for a series of texts. */
export function hashTexts(texts: Iterable<string>): string {
  let low = 0x811c9dc5 | 0;
  let high = 0x9e3779b9 | 0;
  for (const text of texts) {
    for (let index = 0; index <= text.length; index++) {
      // Above any UTF-16 unit, to mark where the text ended.
      const unit = index < text.length ? text.charCodeAt(index) : 0x10000;
      low = Math.imul(low ^ unit, 0x85ebca6b);
      low ^= low >>> 15;
      high = Math.imul(high ^ unit, 0xc2b2ae35);
      high ^= high >>> 13;
    }
  }
  return digits(low) + digits(high);
}

function digits(hash: number): string {
  return (hash >>> 2).toString(32).padStart(6, "0");
}
