import { LIBRARY_RULES, type Rule, type Rules } from "@nexacore/surface";

/** Something that is asked of users: it may be dropped, and what has been released gains none. */
function demand(objection: string): Rule {
  return { mayGo: () => true, objection: () => objection };
}

/** The library's rules, and those for the language and the tools. Any other fact must just stay. */
export const RULES: Rules = {
  ...LIBRARY_RULES,
  reserved: demand("a program may use it as a name"),
  required: demand("what was written for a release does not give it"),
  conflict: {
    mayGo: () => true,
    objection: ({ subject, member }, { released }) =>
      member.split(" ").every((option) => released.has(subject, "option", option))
        ? "the two could be given together"
        : null,
  },
  choices: {
    mayGo: () => true,
    accepts: (released, current) =>
      released.detail.split(" ").every((choice) => current.detail.split(" ").includes(choice)),
    objection: ({ subject, member }, { released }) =>
      ["option", "argument", "key"].some((kind) => released.has(subject, kind, member))
        ? "it took any value"
        : null,
  },
};
