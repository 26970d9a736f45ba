import { errorMessage, message, statusAfter } from "./wire.ts";

export interface SessionUser {
  send(bytes: Buffer): void;
}

export interface Request {
  readonly user: SessionUser;
  readonly bytes: Buffer;
  readonly endsInSync: boolean;
}

/** A transaction that keeps others waiting and says nothing for this long may be waiting for them. */
const PATIENCE_MILLISECONDS = 3000;
const HELD_UP =
  "the embedded database runs one transaction at a time, and another has been left open; " +
  "run this statement in that transaction, or set DATABASE_URL to a real PostgreSQL";

/**
 * Shares PGlite's one session among many clients, as PgBouncer does in transaction mode: whoever
 * starts a transaction has the session until it ends, and the others wait in order.
 */
export class SessionQueue {
  private holder: SessionUser | null = null;
  private waiting: Request[] = [];
  private impatience: NodeJS.Timeout | undefined;

  constructor(
    private readonly execute: (bytes: Buffer, user: SessionUser) => Buffer,
    private readonly onBreakdown: () => void,
  ) {}

  submit(request: Request): void {
    this.waiting.push(request);
    this.serve();
  }

  leave(user: SessionUser): void {
    this.waiting = this.waiting.filter((request) => request.user !== user);
    if (this.holder === user) {
      // The error keeps the sync from committing what a flush has left half done.
      this.execute(Buffer.concat([message("P", "\0?\0\0\0"), message("S")]), user);
      this.execute(message("Q", "rollback\0"), user);
      this.holder = null;
    }
    this.serve();
  }

  private serve(): void {
    for (let request = this.takeNext(); request; request = this.takeNext()) {
      this.stopClock();
      const reply = this.execute(request.bytes, request.user);
      const status = statusAfter(reply);
      if (request.endsInSync && status === null) {
        this.waiting = [];
        this.holder = null;
        this.onBreakdown();
        return;
      }
      this.holder = status === "I" ? null : request.user;
      request.user.send(reply);
    }
    if (this.waiting.length === 0) this.stopClock();
    else this.impatience ??= setTimeout(() => this.refuseWaiting(), PATIENCE_MILLISECONDS);
  }

  private takeNext(): Request | undefined {
    const index = this.waiting.findIndex(({ user }) => (this.holder ?? user) === user);
    return index < 0 ? undefined : this.waiting.splice(index, 1)[0];
  }

  private refuseWaiting(): void {
    this.stopClock();
    for (const { user, endsInSync } of this.waiting.splice(0)) {
      user.send(errorMessage("ERROR", "55P03", HELD_UP));
      if (endsInSync) user.send(message("Z", "I"));
    }
  }

  private stopClock(): void {
    clearTimeout(this.impatience);
    this.impatience = undefined;
  }
}
