// The few parts of PostgreSQL's wire protocol that stand between a client and PGlite.

/** What a client sends in place of a protocol version, to ask for something else. */
export const CANCEL_REQUEST = 80877102;
export const ENCRYPTION_REQUESTS: readonly number[] = [80877103, 80877104];

/** The server's own limit. */
const MAX_MESSAGE_BYTES = 2 ** 30;

export type TransactionStatus = "I" | "T" | "E";

/** Cuts a stream into messages. */
export class MessageReader {
  private chunks: Buffer[] = [];
  private size = 0;
  private needed = 0;

  push(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.size += chunk.length;
  }

  /** The opening messages have no letter for their type. Null until a whole one has come. */
  next(hasType: boolean): Buffer | "malformed" | null {
    const lengthAt = hasType ? 1 : 0;
    if (this.size < Math.max(this.needed, lengthAt + 4)) return null;
    const [only] = this.chunks;
    const bytes = only && this.chunks.length === 1 ? only : Buffer.concat(this.chunks);
    const length = bytes.readInt32BE(lengthAt);
    if (length < (hasType ? 4 : 8) || length > MAX_MESSAGE_BYTES) return "malformed";
    const end = lengthAt + length;
    const isWhole = end <= bytes.length;
    this.needed = isWhole ? 0 : end;
    this.chunks = [isWhole ? bytes.subarray(end) : bytes];
    if (isWhole) this.size -= end;
    return isWhole ? bytes.subarray(0, end) : null;
  }
}

export function typeOf(bytes: Buffer): string {
  return bytes.toString("latin1", 0, 1);
}

export function bodyText(bytes: Buffer): string {
  return bytes.toString("utf8", 5);
}

/** The status in the ReadyForQuery that ends `reply`, if one does. */
export function statusAfter(reply: Buffer): TransactionStatus | null {
  const status = /^Z\0\0\0.([ITE])$/s.exec(reply.subarray(-6).toString("latin1"))?.[1];
  return (status as TransactionStatus | undefined) ?? null;
}

export function message(type: string, ...parts: (string | number)[]): Buffer {
  const body = Buffer.concat(parts.map(encodePart));
  return Buffer.concat([Buffer.from(type), encodePart(body.length + 4), body]);
}

export function errorMessage(severity: "ERROR" | "FATAL", code: string, text: string): Buffer {
  return message("E", `S${severity}\0V${severity}\0C${code}\0M${text}\0\0`);
}

function encodePart(part: string | number): Buffer {
  if (typeof part === "string") return Buffer.from(part);
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(part);
  return bytes;
}
