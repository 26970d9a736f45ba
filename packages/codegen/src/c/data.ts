/** Constants as C: scalars in place, and all else as static data named after its content. */
import { SOME, type Type, virtualMethods } from "@nexacore/semantics";
import { type Constant, nth } from "../mir/mir.ts";
import { instanceOf } from "../specialise/instances.ts";
import { contentOf, shapeOf } from "../specialise/layout.ts";
import { symbolFor, typeStem } from "../specialise/symbols.ts";
import type { Needs } from "./fragment.ts";
import { memberName } from "./identifiers.ts";
import { cScalar, cString } from "./literals.ts";
import { cType, declaration } from "./types.ts";

type RecordConstant = Constant & { kind: "record" };

/** A constant expression, but for a struct held by value, which gives its initialiser. */
export function cConstant(needs: Needs, constant: Constant): string {
  switch (constant.kind) {
    case "scalar":
      return typeof constant.value === "string"
        ? staticText(needs, constant.value)
        : cScalar(constant.value);
    case "list":
      return staticList(needs, constant);
    case "record":
      return cRecord(needs, constant);
    case "closure": {
      const name = needs.given(`${constant.symbol}_value`, () => ({
        data: `static nx_package ${constant.symbol}_value = {NX_STATIC, 0, {(nx_function)${constant.symbol}}};\n`,
      }));
      return `(&${name})`;
    }
  }
}

/** The table that a `dyn` value holding this type points to. */
export function methodTable(needs: Needs, dyn: Type, held: Type): string {
  const methods = dyn.kind === "dyn" ? virtualMethods(needs.db, dyn) : [];
  if (methods.length === 0) return "0";
  const name = symbolFor(`${typeStem(held)}_as_${typeStem(dyn)}`, `${held.key} as ${dyn.key}`);
  return needs.given(name, (inner) => {
    const slots = methods.map(
      (method) => `(nx_function)${inner.instance(instanceOf("thunk", method, 0, held))}`,
    );
    return { data: `static const nx_function ${name}[] = {${slots.join(", ")}};\n` };
  });
}

function staticText(needs: Needs, text: string): string {
  const name = symbolFor("text", text);
  needs.given(name, () => {
    const { literal, length } = cString(text);
    return { data: `NX_DEFINE_TEXT(${name}, ${length}, ${literal});\n` };
  });
  return `NX_TEXT(${name})`;
}

function staticList(needs: Needs, { layout, items }: Constant & { kind: "list" }): string {
  if (items.length === 0) return "(&nx_empty_list)";
  const member = declaration(cType(needs, contentOf(needs.db, layout)), `items[${items.length}]`);
  const values = items.map((item) => cConstant(needs, item)).join(", ");
  const initialiser = `{{NX_STATIC, ${items.length}, ${items.length}}, {${values}}}`;
  return `NX_LIST(${defineStatic(needs, "list", `struct { nx_list head; ${member}; }`, initialiser)})`;
}

function cRecord(needs: Needs, record: RecordConstant): string {
  const { layout, variant, fields } = record;
  switch (layout.representation) {
    case "tag":
      return `${variant}`;
    case "nullable":
      return variant === SOME ? cConstant(needs, nth(fields, 0)) : "NX_NULL";
    case "inline":
      return `{${recordMembers(needs, record)}}`;
    case "box": {
      const initialiser = `{NX_STATIC, ${recordMembers(needs, record)}}`;
      return `(&${defineStatic(needs, "value", needs.struct(layout), initialiser)})`;
    }
    default:
      return "0";
  }
}

function recordMembers(needs: Needs, { layout, variant, fields }: RecordConstant): string {
  const variants = shapeOf(needs.db, layout.type);
  const values = fields.map((field) => cConstant(needs, field)).join(", ");
  if (variants.length === 1) return values;
  if (fields.length === 0) return `${variant}`;
  return `${variant}, {.${memberName(nth(variants, variant).name, variant)} = {${values}}}`;
}

/** What the initialiser mentions is already among `needs`, and so comes out before it. */
function defineStatic(needs: Needs, stem: string, type: string, initialiser: string): string {
  const name = symbolFor(stem, type + initialiser);
  return needs.given(name, () => ({ data: `static ${type} ${name} = ${initialiser};\n` }));
}
