import type { Argument, Definition } from "./definition.ts";
import { Memo } from "./memo.ts";

/**
 * Every memo, found by its key and then along a short chain. The queries about one key tend to run
 * together, so this misses the processor's cache far less often than a table for each query would.
 */
export class MemoTable {
  readonly inputs = new Set<Memo>();
  private readonly chains = new Map<string, Memo>();

  find(definition: Definition, key: string): Memo | null {
    let memo = this.chains.get(key) ?? null;
    while (memo !== null && memo.definition !== definition) memo = memo.next;
    return memo;
  }

  findOrAdd(definition: Definition, argument: Argument): Memo {
    const key = typeof argument === "string" ? argument : argument.key;
    let memo = this.chains.get(key);
    if (memo === undefined) {
      memo = this.create(definition, key, argument);
      this.chains.set(key, memo);
    }
    while (memo.definition !== definition) {
      memo.next ??= this.create(definition, memo.key, argument);
      memo = memo.next;
    }
    return memo;
  }

  filter(isWanted: (memo: Memo) => boolean): Memo[] {
    const found: Memo[] = [];
    for (const first of this.chains.values()) {
      for (let memo: Memo | null = first; memo !== null; memo = memo.next) {
        if (isWanted(memo)) found.push(memo);
      }
    }
    return found;
  }

  keepOnly(isWanted: (memo: Memo) => boolean): void {
    const firstWanted = (memo: Memo | null): Memo | null =>
      memo === null || isWanted(memo) ? memo : firstWanted(memo.next);
    for (const [key, head] of this.chains) {
      const first = firstWanted(head);
      if (first === null) this.chains.delete(key);
      else if (first !== head) this.chains.set(key, first);
      for (let memo = first; memo !== null; memo = memo.next) memo.next = firstWanted(memo.next);
    }
    for (const memo of this.inputs) if (!isWanted(memo)) this.inputs.delete(memo);
  }

  private create(definition: Definition, key: string, argument: Argument): Memo {
    const memo = new Memo(definition, key, argument);
    if (memo.isInput) this.inputs.add(memo);
    return memo;
  }
}
