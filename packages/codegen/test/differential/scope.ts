import type { Machine } from "./model.ts";

/** Variables by name. Every name in a program is unique. */
export type Variables = Record<string, unknown>;

/** A piece of source, and what it does. */
export interface Code {
  text: string;
  run(variables: Variables, machine: Machine);
}

export interface Variable {
  name: string;
  type: string;
  isMutable: boolean;
}

export interface Routine {
  name: string;
  isAsync: boolean;
  parameters: Variable[];
  returnType: string;
  /** Changes `variables` for its `var` parameters, also when it fails. */
  call(variables: Variables, machine: Machine);
}

/** What code at some point may use. */
export interface Scope {
  random: Random;
  variables: Variable[];
  routines: Routine[];
  /** Null in a closure or a `defer`, which nothing may leave. */
  returnType: string | null;
  canAwait: boolean;
  isInLoop: boolean;
}

export class Random {
  private names = 0;

  constructor(private state: number) {}

  below(count: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % count;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.below(options.length)];
  }

  several<T>(most: number, make: () => T): T[] {
    return Array.from({ length: this.below(most + 1) }, make);
  }

  /** Tries options until one applies. */
  choose<T>(options: readonly (() => T | null | undefined | false)[]): T {
    for (;;) {
      const chosen = this.pick(options)();
      if (chosen) return chosen;
    }
  }

  variable(type: string, isMutable = false): Variable {
    return { name: `v${this.names++}`, type, isMutable };
  }
}

export function withVariables(scope: Scope, ...more: Variable[]): Scope {
  return { ...scope, variables: [...scope.variables, ...more] };
}

/** Fills each `$` of a template with a part. The parts run left to right, and then `compute`. */
export function combine(
  template: string,
  parts: Code[],
  compute: (values, machine: Machine) => unknown,
): Code {
  let next = 0;
  return {
    text: template.replace(/\$/g, () => parts[next++].text),
    run: (variables, machine) =>
      machine.keep(
        compute(
          parts.map((part) => part.run(variables, machine)),
          machine,
        ),
      ),
  };
}
