import {
  type AttributeValue,
  constantType,
  type EnumSignature,
  functionSignature,
  type Generics,
  type ItemId,
  itemSummary,
  type StructSignature,
  signature,
  type TraitSignature,
  typeExpansion,
  whyNotDyn,
} from "@nexacore/semantics";
import { type Fact, fact } from "../facts.ts";
import { defaultFacts, functionFacts } from "./functions.ts";
import type { Names } from "./names.ts";
import { Spelling } from "./spelling.ts";
import { spellConstant, spellSource } from "./values.ts";

/** Of a top-level item. A type's methods and traits are listed with its impls. */
export function itemFacts(names: Names, item: ItemId): Fact[] {
  const subject = names.of(item);
  const found = signature(names.db, item);
  switch (found.kind) {
    case "function":
      return functionFacts(new Spelling(names), subject, item, "function");
    case "struct":
      return structFacts(Spelling.ofType(names, found.generics), item, found);
    case "enum":
      return enumFacts(Spelling.ofType(names, found.generics), item, found);
    case "trait":
      return traitFacts(Spelling.ofTrait(names, found.generics), item, found);
    case "constant":
      return [
        fact(subject, "constant", "", new Spelling(names).type(constantType(names.db, item))),
        fact(subject, "value", "", spellConstant(names.db, item)),
      ];
    case "alias": {
      const spelling = Spelling.ofType(names, found.generics);
      const alias = fact(subject, "alias", "", spelling.type(found.target));
      return [alias, ...genericFacts(spelling, item, found.generics)];
    }
    case "impl":
    case "none":
      return [];
  }
}

function structFacts(spelling: Spelling, item: ItemId, struct: StructSignature): Fact[] {
  const { db } = spelling.names;
  const subject = spelling.names.of(item);
  const header = itemSummary(db, item)?.header;
  const facts = [
    fact(subject, "struct"),
    ...genericFacts(spelling, item, struct.generics),
    ...jsonFacts(subject, "", struct.attributes),
  ];
  const needsPrivateField = struct.fields.some((field) => field.isPrivate && !field.hasDefault);
  if (struct.semantics !== "builtin" && !needsPrivateField) facts.push(fact(subject, "buildable"));
  if (struct.semantics === "shared" && struct.fields.some((field) => !field.isPrivate)) {
    facts.push(fact(subject, "shared"));
  }
  for (const [index, { name, type, isPrivate, attributes }] of struct.fields.entries()) {
    if (isPrivate) continue;
    facts.push(
      fact(subject, "field", name, spelling.type(type)),
      ...defaultFacts(spelling, subject, name, item, index),
      ...jsonFacts(subject, name, attributes),
    );
    const clause = header?.kind === "struct" && header.fields[index]?.constraint;
    if (clause) facts.push(fact(subject, "where", name, spellSource(db, item, clause)));
  }
  return [
    ...facts,
    ...orderFacts(
      subject,
      struct.fields.filter((field) => !field.isPrivate),
    ),
  ];
}

function enumFacts(spelling: Spelling, item: ItemId, found: EnumSignature): Fact[] {
  const subject = spelling.names.of(item);
  const variants = found.variants.flatMap(({ name, fields, attributes }) => {
    const parts = fields.map(
      (field) => `${field.name && `${field.name}: `}${spelling.type(field.type)}`,
    );
    const payload = parts.length > 0 ? `(${parts.join(", ")})` : "";
    return [fact(subject, "variant", name, payload), ...jsonFacts(subject, name, attributes)];
  });
  return [
    fact(subject, "enum"),
    ...genericFacts(spelling, item, found.generics),
    ...jsonFacts(subject, "", found.attributes),
    ...variants,
    ...orderFacts(subject, found.variants),
  ];
}

function traitFacts(spelling: Spelling, item: ItemId, trait: TraitSignature): Fact[] {
  const { db } = spelling.names;
  const subject = spelling.names.of(item);
  // The first parameter is `Self`, and the first bound is that `Self` has the trait.
  const { parameters, bounds } = trait.generics;
  const own = { parameters: parameters.slice(1), bounds: bounds.slice(1), inherited: 0 };
  const methods = trait.methods.flatMap((method) => [
    fact(subject, "method", method.name),
    ...(functionSignature(db, method).implementation === "required"
      ? []
      : [fact(subject, "default", method.name)]),
    ...functionFacts(spelling, `${subject}::${method.name}`, method, "trait-method"),
  ]);
  return [
    fact(subject, "trait"),
    ...(whyNotDyn(db, item) === null ? [fact(subject, "usable-as-dyn")] : []),
    ...genericFacts(spelling, item, own),
    ...trait.supertraits.map((bound) => fact(subject, "supertrait", spelling.trait(bound))),
    ...methods,
  ];
}

function genericFacts(spelling: Spelling, item: ItemId, { parameters, bounds }: Generics): Fact[] {
  const subject = spelling.names.of(item);
  const { defaults } = typeExpansion(spelling.names.db, item);
  return [
    ...parameters.flatMap((parameter, index) => {
      const [name, fallback] = [spelling.type(parameter), defaults[index]];
      const generic = fact(subject, "generic", name);
      return fallback
        ? [generic, fact(subject, "default", name, spelling.type(fallback))]
        : generic;
    }),
    ...spelling.bounds(bounds).map((bound) => fact(subject, "bound", bound)),
  ];
}

function orderFacts(subject: string, members: readonly { readonly name: string }[]): Fact[] {
  if (members.length < 2) return [];
  return [fact(subject, "order", "", members.map(({ name }) => name).join(" "))];
}

function jsonFacts(subject: string, member: string, attributes: readonly AttributeValue[]): Fact[] {
  const options = attributes
    .filter(({ name }) => name === "json")
    .flatMap(({ args }) => args)
    // A schema describes the JSON, and does not change it.
    .filter(([name]) => name !== "schema")
    .map(([name, value]) => (value ? `${name} ${JSON.stringify(value)}` : name));
  return options.length > 0 ? [fact(subject, "json", member, options.sort().join(", "))] : [];
}
