import type { PGlite } from "@electric-sql/pglite";
import type { SessionUser } from "./session-queue.ts";

/** The PostgreSQL behind an engine. Its calls block, so it belongs on a worker thread. */
export interface Backend {
  readonly pglite: PGlite;
  /** Gives the reply to messages of PostgreSQL's protocol. */
  execute(bytes: Buffer, user: SessionUser): Buffer;
  /** Makes it as new. One whose data lasts has no such method. */
  empty?(): void;
  close(): Promise<void>;
}

/** PGlite's other ways to send bytes also parse the reply, and keep every message of it for good. */
export function exchange(pglite: PGlite, bytes: Buffer): Buffer {
  const parts: Buffer[] = [];
  const onRawData = (part: Uint8Array): void => void parts.push(Buffer.from(part));
  // The reply is whole before this call first waits.
  void pglite.execProtocolRawStream(bytes, { syncToFs: false, onRawData });
  return Buffer.concat(parts);
}
