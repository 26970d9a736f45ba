// The PostgreSQL that tests take turns on. Each finds it as it was before any of them ran.
//
// Nearly every test begins by applying the same migrations, so the result of the first is kept.
// `db.internal.test_snapshots` asks for it in statements that any other server just answers:
//
//   select 'no' -- nexacore restore DIGEST    gives `restored`, `wanted` or `no`
//   select 'no' -- nexacore save DIGEST       after `wanted`, and the migrations

import type { PGlite } from "@electric-sql/pglite";
import { emptyDatabase } from "../snapshots/empty-database.ts";
import { MemoryPostgres, type Snapshot } from "../snapshots/memory-postgres.ts";
import { type Backend, exchange } from "./backend.ts";
import type { SessionUser } from "./session-queue.ts";
import { message } from "./wire.ts";

const ORDER = /^Q.{4}select 'no' -- nexacore (restore|save) (\w+)\0$/s;
/** The library asks this on every new connection. It changes nothing, and has but one answer. */
const WHICH_PROCESS =
  /^P.{4}\0select pg_backend_pid\(\)::text\0\0\0B[^A-Za-z]+D.{4}P\0E.{9}S.{4}$/s;
const LONGEST_ORDER_BYTES = 200;
/** A migration may read the clock, to name a partition say, so its result must stay recent. */
const MIGRATED_LIFETIME_MILLISECONDS = 10_000;

interface Migrated {
  readonly digest: string;
  readonly snapshot: Snapshot;
  readonly expiry: number;
}

export class TestBackend implements Backend {
  static async start(): Promise<TestBackend> {
    const empty = await emptyDatabase();
    return new TestBackend(await MemoryPostgres.resume(empty), empty);
  }

  private migrated: Migrated | null = null;
  /** Restoring waits for the next test's first statement, which may want `migrated` instead. */
  private holdsLastTest = false;
  /** Those that have changed the empty database, or may have. */
  private readonly users = new Set<SessionUser>();
  private readonly processReplies = new Map<string, Buffer>();

  private constructor(
    private readonly postgres: MemoryPostgres,
    private readonly emptySnapshot: Snapshot,
  ) {}

  get pglite(): PGlite {
    return this.postgres.pglite;
  }

  execute(bytes: Buffer, user: SessionUser): Buffer {
    const text = bytes.length <= LONGEST_ORDER_BYTES ? bytes.toString("latin1") : "";
    if (this.users.size === 0 && WHICH_PROCESS.test(text)) {
      const reply = this.processReplies.get(text) ?? this.run(bytes);
      this.processReplies.set(text, reply);
      return reply;
    }
    const [, order, digest = ""] = ORDER.exec(text) ?? [];
    if (order === "restore" && this.users.size === 0) {
      return this.run(message("Q", `select '${this.restoreMigrated(digest, user)}'\0`));
    }
    // A statement from any other connection would be a part of what later tests are given.
    if (order === "save" && this.users.size === 1 && this.users.has(user))
      this.saveMigrated(digest);
    this.users.add(user);
    return this.run(bytes);
  }

  empty(): void {
    this.holdsLastTest = true;
    this.users.clear();
  }

  async close(): Promise<void> {}

  private run(bytes: Buffer): Buffer {
    if (this.holdsLastTest) this.restore(this.emptySnapshot);
    return exchange(this.pglite, bytes);
  }

  private restore(snapshot: Snapshot): void {
    this.postgres.restore(snapshot);
    this.holdsLastTest = false;
  }

  private restoreMigrated(digest: string, user: SessionUser): "restored" | "wanted" {
    const { migrated } = this;
    if (migrated?.digest !== digest || performance.now() > migrated.expiry) return "wanted";
    this.restore(migrated.snapshot);
    this.users.add(user);
    return "restored";
  }

  private saveMigrated(digest: string): void {
    const snapshot = this.postgres.captureInMemory();
    const expiry = performance.now() + MIGRATED_LIFETIME_MILLISECONDS;
    this.migrated = snapshot && { digest, snapshot, expiry };
  }
}
