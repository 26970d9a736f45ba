/** How one language spells the workload. `m` numbers a module, and `k` an entity inside one. */
export interface Language {
  readonly folder: string;
  modulePath(m: number): string;
  /** A new salt changes one body, no signature, and the number that the program prints. */
  module(m: number, salt: number): string;
  otherFiles(modules: number): Readonly<Record<string, string>>;
}

/** A struct, an enum and four functions each, which makes a module about 500 lines of NexaCore. */
export const ENTITIES = 12;

/** Modules import each other as a binary tree. */
export function parentOf(m: number): number {
  return (m - 1) >> 1;
}

export function each(count: number, render: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => render(index)).join("");
}
