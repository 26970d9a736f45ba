/** The variables of one call as it is followed, and the ways in which control moves through it. */

import type { hir, Location } from "@nexacore/semantics";
import { isProjection, walkHir } from "@nexacore/semantics";
import { joinValues, type Value } from "./values.ts";

type Variables = Map<number, Value>;

/** One way of arriving somewhere. */
interface Path {
  readonly variables: Variables;
  readonly value: Value;
}

export class Flow {
  /** Null in code that cannot be reached. */
  private variables: Variables | null;
  private readonly returns: Path[] = [];
  private jumps: Path[] = [];

  constructor(
    captured: ReadonlyMap<number, Value>,
    private readonly locate: (token: number) => Location,
  ) {
    this.variables = new Map(captured);
  }

  get isReachable(): boolean {
    return this.variables !== null;
  }

  get(local: hir.Local): Value {
    return this.variables?.get(local.id) ?? null;
  }

  set(local: hir.Local, value: Value): void {
    this.variables?.set(local.id, value);
  }

  /** After a change to a part of a variable, nothing is known of it. */
  store(place: hir.Expression, value: Value): void {
    if (place.kind === "local") this.set(place.local, value);
    else if (isProjection(place)) this.store(place.target, null);
  }

  /** Stops if the value is surely of another variant. */
  bind(pattern: hir.Pattern, value: Value): void {
    if (pattern.kind === "bind") this.set(pattern.local, value);
    if (pattern.kind !== "construct") return;
    const fields = value?.kind === "data" ? value.variants.get(pattern.variant) : [];
    if (!fields) this.stop();
    for (const [index, field] of pattern.fields.entries())
      this.bind(field, fields?.[index] ?? null);
  }

  /** Takes each alternative from here, and goes on with what they leave in common. */
  branch(alternatives: readonly (() => Value)[], token: number): Value {
    const start = this.variables;
    const paths = alternatives.flatMap((alternative) => {
      this.variables = start && new Map(start);
      return this.here(alternative());
    });
    return this.merge(paths, token);
  }

  /** A loop that runs any number of times. One turn stands for all. */
  repeat(loop: hir.Expression, turn: () => Value): Value {
    // What one turn changes is unknown to the next. An App is kept, since it only gains routes.
    walkHir(loop, (node) => {
      if (node.kind === "local" && node.local.isMutable && this.get(node.local)?.kind !== "app")
        this.set(node.local, null);
    });
    return this.branch([() => this.unroll([turn], loop.at), () => null], loop.at);
  }

  /** A loop whose turns are known. After a jump, what later turns do is in doubt. */
  unroll(turns: readonly (() => Value)[], token: number): Value {
    const outer = this.jumps;
    const exits: Path[] = [];
    for (const turn of turns) {
      this.jumps = [];
      turn();
      exits.push(...this.jumps);
      this.merge([...this.here(null), ...this.jumps], token);
    }
    this.jumps = outer;
    return this.merge([...this.here(null), ...exits], token);
  }

  /** `break` or `continue`. */
  jump(): Value {
    this.jumps.push(...this.here(null));
    return this.stop();
  }

  /** `return`. */
  leave(value: Value): Value {
    this.returns.push(...this.here(value));
    return this.stop();
  }

  stop(): Value {
    this.variables = null;
    return null;
  }

  /** Gives the result of the call, whose body ended with `value`. */
  finish(value: Value, token: number): Value {
    return this.merge([...this.returns, ...this.here(value)], token);
  }

  private here(value: Value): Path[] {
    return this.variables ? [{ variables: this.variables, value }] : [];
  }

  private merge([first, ...others]: readonly Path[], token: number): Value {
    if (!first) return this.stop();
    const at = this.locate(token);
    const variables = new Map(first.variables);
    for (const other of others) {
      for (const [id, value] of other.variables)
        variables.set(
          id,
          variables.has(id) ? joinValues(variables.get(id) ?? null, value, at) : value,
        );
    }
    this.variables = variables;
    return others.reduce((value, other) => joinValues(value, other.value, at), first.value);
  }
}
