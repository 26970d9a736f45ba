import type { Argument, Definition, Input, Query } from "./definition.ts";
import { ABSENT, Durability, type Memo, type Revision } from "./memo.ts";
import { MemoTable } from "./memo-table.ts";

/** Where an input's values come from. It is asked at most once per key between invalidations. */
export interface Provider<Value> {
  load(key: string): Value;
  /** Identifies the very content that `load` gives or gave. The default is the value's JSON. */
  fingerprint?(key: string): string;
  /** A change to any other input does not even revalidate what stands on durable ones alone. */
  isDurable?(key: string): boolean;
}

/** Told about the engine's work, for statistics and for tests that count queries. */
export interface Observer {
  willExecute?(name: string, key: string): void;
  didExecute?(name: string, key: string): void;
  /** A result from an earlier revision or process was proved to hold still. */
  didReuse?(name: string, key: string): void;
}

/** Thrown through running queries when their answer is no longer wanted. The graph stays sound. */
export class Cancelled extends Error {}

const NO_READER = 0;

/** The memos, and the red-green algorithm that keeps them current. */
export class Database {
  observer: Observer | null = null;
  /** Asked before each query runs. */
  isCancelled: (() => boolean) | null = null;

  readonly memos = new MemoTable();
  revision: Revision = 1;
  /** By durability: the last change to an input that had at least that much. */
  private readonly changedAt: Revision[] = [1, 1, 1];

  private readonly providers = new Map<Definition, Provider<unknown>>();
  /** What the running queries have read, outermost first. One array spares each of them its own. */
  private readonly reads: Memo[] = [];
  private readCount = 0;
  private readerStamp = NO_READER;
  private lastStamp = 0;

  provide<Value>(input: Input<Value>, provider: Provider<Value>): void {
    this.providers.set(input.definition, provider);
  }

  /** Loads an input again, and tells whether it had changed. */
  invalidate<Value>(input: Input<Value>, key: string): boolean {
    if (this.readerStamp !== NO_READER)
      throw new Error("an input cannot change while a query runs");
    const memo = this.memos.find(input.definition, key);
    if (!memo) return false;
    const provider = this.providerOf(memo);
    const value = provider.load(key);
    if (memo.value !== ABSENT && memo.definition.equals(memo.value, value)) return false;
    if (memo.value === ABSENT && memo.fingerprint === this.inputFingerprint(memo)) return false;
    this.revision++;
    this.changedAt.fill(this.revision, 0, memo.durability + 1);
    if (memo.durability === Durability.durable) this.distrustRestored();
    memo.durability = Durability.edited;
    memo.value = value;
    memo.fingerprint = null;
    memo.changedAt = memo.verifiedAt = this.revision;
    return true;
  }

  /** The keys of an input that have been asked for, which are the ones worth watching. */
  keysOf<Value>(input: Input<Value>): string[] {
    const memos = [...this.memos.inputs].filter((memo) => memo.definition === input.definition);
    return memos.map((memo) => memo.key);
  }

  read<Value>(definition: Definition<Value>, argument: Argument): Value {
    const memo = this.current(definition, argument);
    if (this.readerStamp !== NO_READER && memo.stamp !== this.readerStamp) {
      memo.stamp = this.readerStamp;
      this.reads[this.readCount++] = memo;
    }
    return memo.value as Value;
  }

  /** Reads without depending on it. Sound only beside a read that covers all that is used of it. */
  peek<Key extends Argument, Value>(query: Query<Key, Value>, key: Key): Value {
    return this.current(query.definition, key).value as Value;
  }

  /** Forgets results that nothing has needed for `age` revisions, so that memory stays flat. */
  sweep(age: number): void {
    const stamp = this.newStamp();
    const pending = this.memos.filter(
      (memo) => memo.verifiedAt >= this.revision - age || this.isDurableInput(memo),
    );
    for (let memo = pending.pop(); memo; memo = pending.pop()) {
      if (memo.stamp === stamp) continue;
      memo.stamp = stamp;
      for (const dependency of memo.dependencies ?? []) pending.push(dependency);
    }
    this.memos.keepOnly((memo) => memo.stamp === stamp);
    for (const memo of this.memos.inputs) {
      const hasRested = memo.changedAt < this.revision - age;
      if (hasRested && memo.durability === Durability.edited)
        memo.durability = Durability.untouched;
    }
  }

  // What follows is for `snapshot.ts`, not for the engine's users.

  /** Starts a revision in which any input may have changed, durable or not. */
  resumeAfter(revision: Revision): void {
    this.revision = revision + 1;
    this.changedAt.fill(this.revision);
    const durable = [...this.memos.inputs].filter((memo) => this.isDurableInput(memo));
    for (const memo of durable) this.refresh(memo);
    if (durable.some((memo) => memo.changedAt === this.revision)) this.distrustRestored();
  }

  /** True when the memo needs no further proof in this revision. */
  isCurrent(memo: Memo): boolean {
    return memo.verifiedAt >= (this.changedAt[memo.durability] ?? this.revision);
  }

  inputFingerprint(memo: Memo): string {
    const provider = this.providerOf(memo);
    return provider.fingerprint?.(memo.key) ?? JSON.stringify(provider.load(memo.key));
  }

  newStamp(): number {
    return ++this.lastStamp;
  }

  private isDurableInput({ definition, key }: Memo): boolean {
    return this.providers.get(definition)?.isDurable?.(key) ?? false;
  }

  /** A snapshot does not say what stands on which durable input, so anything in it may. */
  private distrustRestored(): void {
    for (const memo of this.memos.filter((each) => each.isRestored)) memo.dependencies = null;
  }

  private current(definition: Definition, argument: Argument): Memo {
    const memo = this.memos.findOrAdd(definition, argument);
    if (memo.verifiedAt !== this.revision) this.refresh(memo);
    if (memo.value === ABSENT) this.materialise(memo);
    return memo;
  }

  private refresh(memo: Memo): void {
    if (memo.isInput) this.refreshInput(memo);
    else if (this.isCurrent(memo) || this.dependenciesHold(memo)) {
      this.observer?.didReuse?.(memo.definition.name, memo.key);
    } else this.execute(memo);
    memo.verifiedAt = this.revision;
  }

  /** An input keeps its value until it is invalidated, so only its first use has work to do. */
  private refreshInput(memo: Memo): void {
    if (memo.verifiedAt !== 0 && !memo.isRestored) return;
    memo.durability = this.isDurableInput(memo) ? Durability.durable : Durability.untouched;
    if (!memo.isRestored) {
      memo.changedAt = this.revision;
      return;
    }
    const fingerprint = this.inputFingerprint(memo);
    if (fingerprint !== memo.fingerprint) memo.changedAt = this.revision;
    memo.fingerprint = fingerprint;
    memo.isRestored = false;
  }

  /** Goes in the order of the reads, since a later one may make sense only if the earlier hold. */
  private dependenciesHold(memo: Memo): boolean {
    if (!memo.dependencies) return false;
    this.enter(memo);
    try {
      for (const dependency of memo.dependencies) {
        if (dependency.verifiedAt !== this.revision) this.refresh(dependency);
        if (dependency.changedAt > memo.verifiedAt) return false;
      }
      memo.durability = leastDurability(memo.dependencies);
      return true;
    } finally {
      memo.isActive = false;
    }
  }

  /** Gives a value to a memo that was proved current without one. */
  private materialise(memo: Memo): void {
    if (memo.isInput) memo.value = this.providerOf(memo).load(memo.key);
    else if (memo.definition.persistence?.storesValue && memo.fingerprint !== null) {
      memo.value = JSON.parse(memo.fingerprint);
    } else this.execute(memo);
  }

  private execute(memo: Memo): void {
    if (this.isCancelled?.()) throw new Cancelled();
    this.enter(memo);
    const { definition } = memo;
    const firstRead = this.readCount;
    const outerStamp = this.readerStamp;

    this.readerStamp = this.newStamp();
    this.observer?.willExecute?.(definition.name, memo.key);
    try {
      this.store(memo, definition.compute?.(this, memo.argument));
      memo.dependencies = this.reads.slice(firstRead, this.readCount);
      memo.durability = leastDurability(memo.dependencies);
      memo.isRestored = false;
    } finally {
      memo.isActive = false;
      this.readCount = firstRead;
      this.readerStamp = outerStamp;
      this.observer?.didExecute?.(definition.name, memo.key);
    }
  }

  /** Early cutoff: a result equal to the last one keeps its old revision. */
  private store(memo: Memo, value: unknown): void {
    const { definition } = memo;
    if (memo.value !== ABSENT && definition.equals(memo.value, value)) return;
    const previous = memo.value === ABSENT ? memo.fingerprint : null;
    memo.value = value;
    memo.fingerprint =
      previous === null ? null : (definition.persistence?.fingerprint(value) ?? null);
    if (previous === null || previous !== memo.fingerprint) memo.changedAt = this.revision;
  }

  private enter(memo: Memo): void {
    if (memo.isActive) throw new Error(`${memo.definition.name}(${memo.key}) depends on itself`);
    memo.isActive = true;
  }

  private providerOf(memo: Memo): Provider<unknown> {
    const provider = this.providers.get(memo.definition);
    if (!provider) throw new Error(`nothing provides the input ${memo.definition.name}`);
    return provider;
  }
}

function leastDurability(memos: readonly Memo[]): Durability {
  let least = Durability.durable;
  for (const { durability } of memos) if (durability < least) least = durability;
  return least;
}
