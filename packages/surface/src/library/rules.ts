/** What may change in a library, for each kind of fact that `listPackage` gives. */
import type { Listings, Rule, Rules } from "../compare.ts";
import type { Fact } from "../facts.ts";

/** A number is a limit if its name has one of these words, as `max_size` and `body_bytes` do. */
const LIMIT_NAME = /(?:^|[_.:])(?:max|limit|timeout|bytes|depth)(?:_|$)/i;
const QUANTITY = /^(\d+)( microseconds)?$/;

const VALUE: Rule = { accepts: isRaisedLimit };

export const LIBRARY_RULES: Rules = {
  default: VALUE,
  value: VALUE,
  generic: { objection: (added, listings) => unlessDefaulted(added, listings, "type parameter") },
  parameter: {
    objection: (added, listings) =>
      isTraitMethod(added, listings)
        ? "the impls of a released trait do not take it"
        : unlessDefaulted(added, listings, "parameter"),
  },
  bound: {
    // An impl that repeats the bound would ask more than its trait does.
    mayGo: (released, listings) => !isTraitMethod(released, listings),
    objection: () => "a new bound refuses types that were accepted",
  },
  field: {
    objection: (added, listings) =>
      listings.released.has(added.subject, "buildable")
        ? unlessDefaulted(added, listings, "field of a struct that users build")
        : null,
  },
  // The order decides how values compare, print and encode.
  order: { accepts: (released, current) => keepsOrder(released.detail, current.detail) },
  where: {
    mayGo: () => true,
    objection: ({ subject, member, detail }, { released }) =>
      [member, ...detail.split(/\P{ID_Continue}+/u)].some((name) =>
        released.has(subject, "field", name),
      )
        ? "a new clause refuses values that were accepted"
        : null,
  },
  json: {
    objection: ({ subject, member }, { released }) =>
      member === "" ||
      released.has(subject, "field", member) ||
      released.has(subject, "variant", member)
        ? "it changes the JSON of a released type"
        : null,
  },
  shared: { objection: () => "its copies would see each other's writes" },
  variant: { objection: () => "a `match` on a released enum does not cover it" },
  method: { objection: (added, listings) => unlessDefaulted(added, listings, "method of a trait") },
  supertrait: { objection: () => "the types that have a released trait may lack it" },
  impl: {
    accepts: (released, current) =>
      conditionsOf(current).every((condition) => conditionsOf(released).includes(condition)),
  },
};

function unlessDefaulted(added: Fact, { current }: Listings, noun: string): string | null {
  return current.has(added.subject, "default", added.member)
    ? null
    : `a new ${noun} needs a default`;
}

function isTraitMethod({ subject }: Fact, { released }: Listings): boolean {
  return released.has(subject, "trait-method");
}

function isRaisedLimit(released: Fact, current: Fact): boolean {
  const [, before, unit] = QUANTITY.exec(released.detail) ?? [];
  const [, after, newUnit] = QUANTITY.exec(current.detail) ?? [];
  if (before === undefined || after === undefined || unit !== newUnit) return false;
  const name = released.member || (released.subject.split(".").at(-1) ?? "");
  return LIMIT_NAME.test(name) && BigInt(after) >= BigInt(before);
}

function keepsOrder(released: string, current: string): boolean {
  const names = released.split(" ");
  const kept = current.split(" ").filter((name) => names.includes(name));
  return kept.join(" ") === names.filter((name) => kept.includes(name)).join(" ");
}

function conditionsOf({ detail }: Fact): string[] {
  return detail === "" ? [] : detail.replace(/^if /, "").split(" and ");
}
