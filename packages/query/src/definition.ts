import type { Database } from "./database.ts";
import { structurallyEqual } from "./equality.ts";

/** A string, or an object that carries its identity in `key`. */
export type Argument = string | { readonly key: string };

/** How a result takes part in the graph that outlives the process. */
export interface Persistence<Value> {
  /** Equal for equal results, in any process. */
  fingerprint(value: Value): string;
  /** The fingerprint is the value's JSON, so a later process need not compute the value. */
  readonly storesValue: boolean;
  /** See `storedDetail`. */
  readonly isDetail?: true;
}

type DetailPersistence<Value> = Persistence<Value> & { readonly isDetail: true };

export interface Definition<Value = unknown> {
  readonly name: string;
  /** Absent for an input. */
  compute?(db: Database, argument: Argument): Value;
  equals(previous: Value, next: Value): boolean;
  readonly persistence: Persistence<Value> | null;
}

export interface Query<Key extends Argument, Value> {
  (db: Database, key: Key): Value;
  readonly definition: Definition<Value>;
}

export type Input<Value> = Query<string, Value>;

export interface QueryOptions<Key, Value> {
  /** Decides whether a change stops here. The default compares by content. */
  readonly equals?: (previous: Value, next: Value) => boolean;
  /** Only a detail, or a query with a string key, can be asked again by a later process. */
  readonly persist?: Key extends string ? Persistence<Value> : DetailPersistence<Value>;
}

const definitions = new Map<string, Definition>();

/**
 * Defines a memoised pure function. It may read only its key and other queries, nobody may change
 * its result, and it may not depend on itself.
 */
export function query<Key extends Argument, Value>(
  name: string,
  compute: (db: Database, key: Key) => Value,
  options: QueryOptions<Key, Value> = {},
): Query<Key, Value> {
  return register({
    name,
    compute,
    equals: options.equals ?? structurallyEqual,
    persistence: options.persist ?? null,
  });
}

/** Defines a fact from outside. `Database.provide` says where its values come from. */
export function input<Value>(name: string): Input<Value> {
  return register<string, Value>({ name, equals: structurallyEqual, persistence: null });
}

/** Saves the result itself. For small results made of plain JSON data. */
export function storedValue<Value>(): Persistence<Value> {
  return { fingerprint: (value) => JSON.stringify(value), storesValue: true };
}

/**
 * For one of the many parts of a persisted result, which is all that this query may read: one
 * function's hash among its module's. It is saved only for readers that need few of the parts, and
 * spares them a change in the others. Its key and its value are plain JSON data.
 */
export function storedDetail<Value>(): DetailPersistence<Value> {
  return { ...storedValue(), isDetail: true };
}

/** For a result that carries its own hash. Only that is saved; whoever needs more computes it. */
export function comparedByHash<Value extends { readonly hash: string }>(): QueryOptions<
  string,
  Value
> {
  return {
    equals: (previous, next) => previous.hash === next.hash,
    persist: { fingerprint: (value) => value.hash, storesValue: false },
  };
}

/** For results that are large and nearly always differ, where comparing would be wasted. */
export function neverEqual(): boolean {
  return false;
}

export function definitionNamed(name: string): Definition | undefined {
  return definitions.get(name);
}

function register<Key extends Argument, Value>(definition: Definition<Value>): Query<Key, Value> {
  if (definitions.has(definition.name)) throw new Error(`two queries are named ${definition.name}`);
  definitions.set(definition.name, definition);
  return Object.assign((db: Database, key: Key): Value => db.read(definition, key), { definition });
}
