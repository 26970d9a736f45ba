const SYLLABLES = "a be cho di el fu ga hi jo ka lu me ni or pa qui ra se ti un".split(" ");
const VOCABULARY = 50_000;
const WORDS_PER_LINE = 12;
const MODULUS = 2 ** 31 - 1;

/** Lines of made-up words, the same each time. As in real text, a few are very common. */
export function prose(wordCount: number): string {
  const vocabulary = Array.from({ length: VOCABULARY }, (_, rank) => spell(rank));
  const lines: string[] = [];
  let seed = 1;
  const nextWord = (): string | undefined => {
    seed = (seed * 48_271) % MODULUS;
    return vocabulary[Math.floor(VOCABULARY ** (seed / MODULUS))];
  };
  while (lines.length * WORDS_PER_LINE < wordCount) {
    const line = Array.from({ length: WORDS_PER_LINE }, nextWord).join(" ");
    lines.push(`${line.charAt(0).toUpperCase()}${line.slice(1)}\n`);
  }
  return lines.join("");
}

function spell(rank: number): string {
  const digits = [...rank.toString(SYLLABLES.length)];
  return digits.map((digit) => SYLLABLES[Number.parseInt(digit, SYLLABLES.length)]).join("");
}
