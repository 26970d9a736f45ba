import { Char } from "../text/characters.ts";
import { Token } from "../tokens/kinds.ts";
import type { Declaration } from "./declarations.ts";
import type { SourceFile } from "./source-file.ts";

/** Equal hashes mean equal headers. */
export function hashHeader(file: SourceFile, declaration: Declaration): string {
  const { firstToken, headerEndToken, header } = declaration;
  const tokens = hashTokens(file, firstToken, headerEndToken);
  return file.contextDependent.has(header) ? tokens + hashTree(header) : tokens;
}

/**
 * For a tree that its tokens do not decide, such as that of `ready ? 1 : 2`, where the space before
 * the `?` matters. Slower than `hashTokens`, but only code with a syntax error needs it.
 */
export function hashTree(tree: object): string {
  const json = JSON.stringify(tree, (_, value: unknown) =>
    typeof value === "bigint" ? `${value}n` : value,
  );
  const whole = {
    count: 1,
    kinds: Uint8Array.of(Token.StringText),
    starts: Int32Array.of(0),
    ends: Int32Array.of(json.length),
  };
  return hashTokens({ text: json, tokens: whole }, 0, 1);
}
/**
 * 64 bits over the kinds and texts of the tokens in `[from, to)`. Comments, blank lines, spacing
 * and the kind of line ending leave it alone.
 */
export function hashTokens(
  file: Pick<SourceFile, "text" | "tokens">,
  from: number,
  to: number,
): string {
  const { text } = file;
  const { kinds, starts, ends, count } = file.tokens;
  let low = 0x2545f491;
  let high = 0x1b873593;
  for (let token = from, last = Math.min(to, count); token < last; token++) {
    // Above any UTF-16 unit, so that a kind also marks where the last token's text ended.
    let unit = 0x10000 + (kinds[token] ?? Token.End);
    let offset = starts[token] ?? 0;
    const end = ends[token] ?? 0;
    for (;;) {
      low = Math.imul(low ^ unit, 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul(high + low, 0x85ebca6b);
      high ^= high >>> 13;
      if (offset >= end) break;
      unit = text.charCodeAt(offset++);
      if (unit === Char.Return && text.charCodeAt(offset) === Char.LineFeed) {
        unit = text.charCodeAt(offset++);
      }
    }
  }
  return encode(low, high);
}

/** Eleven printable characters of six bits each; several times quicker than `toString(36)`. */
function encode(low: number, high: number): string {
  return String.fromCharCode(
    digit(low),
    digit(low >>> 6),
    digit(low >>> 12),
    digit(low >>> 18),
    digit(low >>> 24),
    digit((low >>> 30) | (high << 2)),
    digit(high >>> 4),
    digit(high >>> 10),
    digit(high >>> 16),
    digit(high >>> 22),
    digit(high >>> 28),
  );
}

const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_";

function digit(bits: number): number {
  return DIGITS.charCodeAt(bits & 63);
}
