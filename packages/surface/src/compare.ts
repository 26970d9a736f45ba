import { type Fact, printFact } from "./facts.ts";
import { followMoves } from "./moves.ts";

/** How the facts of one kind may change. By the empty rule each must stay, and more may come. */
export interface Rule {
  /** It asks something of users, as a bound does, so it may be dropped. */
  readonly mayGo?: (released: Fact, listings: Listings) => boolean;
  /** Whether a fact whose detail has changed still keeps the released promise. */
  readonly accepts?: (released: Fact, current: Fact) => boolean;
  /** Why a new fact about a released subject breaks its users, or null if it does not. */
  readonly objection?: (added: Fact, listings: Listings) => string | null;
}

/** By kind. */
export type Rules = Readonly<Record<string, Rule>>;

export interface Listings {
  readonly released: Listing;
  readonly current: Listing;
}

export interface Break {
  /** The released fact that no longer holds, or the new one that does harm. */
  readonly fact: Fact;
  readonly reason: string;
}

/** The changes that could break a program that was written against `releasedFacts`. */
export function findBreaks(
  releasedFacts: readonly Fact[],
  currentFacts: readonly Fact[],
  rules: Rules,
): Break[] {
  const released = new Listing(followMoves(releasedFacts, currentFacts));
  const current = new Listing(currentFacts);
  const listings: Listings = { released, current };

  const lost = released.facts.flatMap((fact): Break[] => {
    const { mayGo, accepts } = rules[fact.kind] ?? {};
    const heirs = current.find(fact.subject, fact.kind, fact.member);
    if (heirs.some((heir) => heir.detail === fact.detail || accepts?.(fact, heir))) return [];
    if (heirs.length === 0) return mayGo?.(fact, listings) ? [] : [{ fact, reason: "it is gone" }];
    const details = heirs.map((heir) => `\`${heir.detail}\``).sort();
    return [{ fact, reason: `it is now ${details.join(" or ")}` }];
  });

  const harmful = current.facts.flatMap((fact): Break[] => {
    const { subject, kind, member } = fact;
    if (!released.knows(subject) || released.has(subject, kind, member)) return [];
    const reason = rules[kind]?.objection?.(fact, listings);
    return reason ? [{ fact, reason }] : [];
  });
  return [...lost, ...harmful];
}

export function showBreak({ fact, reason }: Break): string {
  return `${printFact(fact)}  (${reason})`;
}

export class Listing {
  private readonly bySubject = new Map<string, Fact[]>();

  constructor(readonly facts: readonly Fact[]) {
    for (const fact of facts) {
      const siblings = this.bySubject.get(fact.subject);
      if (siblings) siblings.push(fact);
      else this.bySubject.set(fact.subject, [fact]);
    }
  }

  knows(subject: string): boolean {
    return this.bySubject.has(subject);
  }

  has(subject: string, kind: string, member = ""): boolean {
    return this.find(subject, kind, member).length > 0;
  }

  /** There may be several, such as the types that one field of a JSON object takes. */
  find(subject: string, kind: string, member: string): Fact[] {
    const all = this.bySubject.get(subject) ?? [];
    return all.filter((fact) => fact.kind === kind && fact.member === member);
  }
}
