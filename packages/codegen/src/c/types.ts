import { type Database, query } from "@nexacore/query";
import type { Type } from "@nexacore/semantics";
import { nth } from "../mir/mir.ts";
import { contentOf, type Layout, layoutOf, shapeOf, type Variant } from "../specialise/layout.ts";
import { debugAlias, describesTypes, tagNames } from "./debug-types.ts";
import { type Fragment, Needs } from "./fragment.ts";
import { memberName } from "./identifiers.ts";

export function cType(needs: Needs, layout: Layout): string {
  switch (layout.representation) {
    case "unit":
      return "char";
    case "int":
      return "int64_t";
    case "float":
      return "double";
    case "bool":
      return "bool";
    case "tag":
      return describesTypes(needs) ? debugAlias(needs, layout, cType) : "int";
    case "pointer":
      return "void *";
    case "string":
      return "nx_string *";
    case "list":
      return describesTypes(needs) ? debugAlias(needs, layout, cType) : "nx_list *";
    case "package":
      return "nx_package *";
    case "nullable":
      if (describesTypes(needs)) return debugAlias(needs, layout, cType);
      return cType(needs, contentOf(needs.db, layout));
    case "inline":
      return needs.struct(layout);
    case "box":
      // Only the name is needed here, which is what lets a struct refer to itself.
      needs.given(`${layout.symbol}_name`, () => ({ types: `struct ${layout.symbol};\n` }));
      return `struct ${layout.symbol} *`;
  }
}

export function declaration(type: string, name: string): string {
  return type.endsWith("*") ? type + name : `${type} ${name}`;
}

export function pointerTo(type: string): string {
  return declaration(type, "*");
}

/** What follows a struct or a box to select a member: `.` or `->`. */
export function selector(needs: Needs, layout: Layout): string {
  needs.struct(layout);
  return layout.representation === "box" ? "->" : ".";
}

/** By variant, then by field: `email`, or `_as.circle.radius`. */
export const memberPaths = query("memberPaths", (db: Database, type: Type): readonly string[][] => {
  const variants = shapeOf(db, type);
  return variants.map(({ name, fields }, variant) => {
    const prefix = variants.length > 1 ? `_as.${memberName(name, variant)}.` : "";
    return fields.map((field, index) => prefix + memberName(field.name, index));
  });
});

export function memberPath(db: Database, layout: Layout, variant: number, index: number): string {
  return nth(nth(memberPaths(db, layout.type), variant), index);
}

export function hasTag(db: Database, layout: Layout): boolean {
  return shapeOf(db, layout.type).length > 1;
}

export const structFragment = query("structFragment", (db: Database, type: Type): Fragment => {
  const needs = new Needs(db);
  const layout = layoutOf(db, type);
  const { representation, symbol } = layout;
  const variants = shapeOf(db, type);
  const count = representation === "box" ? " nx_size _count;" : "";
  const members =
    variants.length > 1 ? unionOf(needs, variants) : fieldsOf(needs, nth(variants, 0));
  const tags = variants.length > 1 && describesTypes(needs) ? tagNames(needs, layout) : "";
  return needs.fragment({ types: `struct ${symbol} {${count}${members} };\n${tags}` });
});

function unionOf(needs: Needs, variants: readonly Variant[]): string {
  const cases = variants.map((variant, index) =>
    variant.fields.length > 0
      ? ` struct {${fieldsOf(needs, variant)} } ${memberName(variant.name, index)};`
      : "",
  );
  return ` int _tag; union {${cases.join("")} } _as;`;
}

function fieldsOf(needs: Needs, { fields }: Variant): string {
  return fields
    .map(
      ({ name, layout }, index) =>
        ` ${declaration(cType(needs, layout), memberName(name, index))};`,
    )
    .join("");
}
