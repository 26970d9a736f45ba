import type { Argument, Definition } from "./definition.ts";

export type Revision = number;

/** How rarely an input changes. A change does not even revalidate what stands on rarer ones. */
export enum Durability {
  /** It has changed lately, and so will probably change again: the file under the cursor. */
  edited,
  untouched,
  /** Its provider says so. */
  durable,
}

/** Marks a memo whose value this process has not computed or loaded. */
export const ABSENT: unique symbol = Symbol("absent");

/** One node of the graph: a query applied to one key. */
export class Memo {
  value: unknown = ABSENT;
  /** What it read, in order. Null when unknown, so that only running it can verify it. */
  dependencies: Memo[] | null = null;
  changedAt: Revision = 0;
  verifiedAt: Revision = 0;
  /** The least of all the inputs that it stands on. */
  durability: Durability = Durability.edited;
  isActive = false;
  /** Known once it has been restored or saved. */
  fingerprint: string | null = null;
  /** Its dependencies came from a snapshot, and so skip every query that is not persisted. */
  isRestored = false;
  /** The last traversal or execution that met it, so that neither needs a Set. */
  stamp = 0;
  /** Of another query, with the same key. */
  next: Memo | null = null;

  constructor(
    readonly definition: Definition,
    readonly key: string,
    readonly argument: Argument,
  ) {}

  get isInput(): boolean {
    return this.definition.compute === undefined;
  }
}
