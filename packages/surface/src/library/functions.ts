import { type Bound, functionSignature, type ItemId } from "@nexacore/semantics";
import { type Fact, fact } from "../facts.ts";
import type { Spelling } from "./spelling.ts";
import { spellDefault } from "./values.ts";

/** `outer` spells the types of the impl or the trait that holds the function. */
export function functionFacts(
  outer: Spelling,
  subject: string,
  item: ItemId,
  kind: "function" | "trait-method",
): Fact[] {
  const { db } = outer.names;
  const { generics, parameters, returnType, isAsync } = functionSignature(db, item);
  const spelling = outer.inside(generics);
  // What a trait asks of `Self` and of its own parameters is listed with the trait.
  const isOwn = ({ subject }: Bound): boolean =>
    subject.kind !== "parameter" || subject.index >= generics.inherited;
  const bounds = kind === "function" ? generics.bounds : generics.bounds.filter(isOwn);
  return [
    fact(subject, kind, "", `${isAsync ? "async " : ""}-> ${spelling.type(returnType)}`),
    ...generics.parameters
      .slice(generics.inherited)
      .map((parameter) => fact(subject, "generic", spelling.type(parameter))),
    ...spelling.bounds(bounds).map((bound) => fact(subject, "bound", bound)),
    ...parameters.flatMap(({ name, type, isVar }, index) => {
      const detail = `#${index + 1} ${isVar ? "var " : ""}${spelling.type(type)}`;
      return [
        fact(subject, "parameter", name, detail),
        ...defaultFacts(outer, subject, name, item, index),
      ];
    }),
  ];
}

/** The default of the item's parameter or field at `index`, if it has one. */
export function defaultFacts(
  { names }: Spelling,
  subject: string,
  name: string,
  item: ItemId,
  index: number,
): Fact[] {
  const value = spellDefault(names.db, item, index);
  return value === null ? [] : [fact(subject, "default", name, value)];
}
