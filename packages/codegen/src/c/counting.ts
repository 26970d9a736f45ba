/** The C that retains and releases values, and the helper functions that it calls. */

import type { Database } from "@nexacore/query";
import { findDrop } from "@nexacore/semantics";
import type { Definition, Helper } from "../specialise/definitions.ts";
import { resolveToInstance } from "../specialise/instances.ts";
import {
  contentOf,
  holdsManagedField,
  type Layout,
  layoutOf,
  shapeOf,
} from "../specialise/layout.ts";
import { type Fragment, Needs } from "./fragment.ts";
import { cType, memberPath } from "./types.ts";

type CountChange = (needs: Needs, layout: Layout, place: string) => string;

export const retain: CountChange = (needs, layout, place) => {
  if (!layout.isManaged) return "";
  if (layout.representation !== "inline") return `nx_retain(${place});`;
  return `${needs.helper("retain", layout)}(&${place});`;
};

export const release: CountChange = (needs, layout, place) =>
  releaseWith("release", needs, layout, place);

/** Slower by a call, and much less work for the C compiler. */
export const releaseByCall: CountChange = (needs, layout, place) =>
  releaseWith("unref", needs, layout, place);

function releaseWith(verb: string, needs: Needs, layout: Layout, place: string): string {
  if (!layout.isManaged) return "";
  switch (layout.representation) {
    case "string":
    case "package":
      return `nx_${layout.representation}_${verb}(${place});`;
    case "nullable":
      return releaseWith(verb, needs, contentOf(needs.db, layout), place);
    case "inline":
      return `${needs.helper("release", layout)}(&${place});`;
    default:
      return `nx_${verb}(${place}, ${needs.helper("destroy", layout)});`;
  }
}

/** An `nx_item_retainer` for values of this type. */
export function retainerOf(needs: Needs, layout: Layout): string {
  if (!layout.isManaged) return "0";
  return layout.representation === "inline" ? needs.helper("retain", layout) : "nx_retain_pointer";
}

/** Every helper takes an address, so that the runtime can call any of them. */
export function helperPrototype(key: string): string {
  return `void ${key}(void *address)`;
}

export function helperFragment(
  db: Database,
  { key, kind, type }: Definition & { kind: Helper },
): Fragment {
  const needs = new Needs(db);
  const body = helperBody(needs, kind, layoutOf(db, type));
  // As `data` it comes before any `#line` that names a source file.
  return needs.fragment({ data: `${helperPrototype(key)} { ${body} }\n` });
}

/** For the fields of a box that is being destroyed. */
const releaseNested: CountChange = (needs, layout, place) => {
  const held = layout.representation === "nullable" ? contentOf(needs.db, layout) : layout;
  return releaseWith(
    held.representation === "box" ? "release_nested" : "release",
    needs,
    held,
    place,
  );
};

const FIELD_CHANGES = { retain, release, destroy: releaseNested };

function helperBody(needs: Needs, kind: Helper, layout: Layout): string {
  if (kind === "unpack") return unpackBody(needs, layout);
  if (layout.representation === "list") return destroyListBody(needs, contentOf(needs.db, layout));
  const self = `${needs.struct(layout)} *self = address;`;
  const fields = eachField(needs, layout, FIELD_CHANGES[kind]);
  if (kind !== "destroy") return `${self} ${fields}`;
  return `${self}${dropCall(needs, layout)} ${fields} nx_free(self, sizeof *self);`;
}

function unpackBody(needs: Needs, payload: Layout): string {
  const type = cType(needs, payload);
  const contents = release(needs, payload, `NX_PAYLOAD(${type}, address)`);
  return `${contents} nx_free(address, sizeof(nx_package) + sizeof(${type}));`;
}

function destroyListBody(needs: Needs, item: Layout): string {
  const type = cType(needs, item);
  const each = release(needs, item, `NX_ITEMS(${type}, self)[i]`);
  const items = each && ` for (nx_size i = 0; i < self->length; i++) ${each}`;
  return `nx_list *self = address;${items} nx_list_free(self, sizeof(${type}));`;
}

function dropCall(needs: Needs, layout: Layout): string {
  const drop = layout.isShared ? findDrop(needs.db, layout.type) : null;
  if (!drop) return "";
  const symbol = needs.instance(resolveToInstance(needs.db, drop));
  // With a count of one, `drop` can pass `self` around without destroying it again, or keep it.
  return ` self->_count = 1; void *outer = nx_begin_cleanup(); ${symbol}(self); nx_end_drop(outer); if (--self->_count > 0) return;`;
}

function eachField(needs: Needs, layout: Layout, change: CountChange): string {
  const variants = shapeOf(needs.db, layout.type);
  const cases = variants.map((variant, tag) => {
    if (!holdsManagedField(variant)) return "";
    const changes = variant.fields
      .map((field, index) =>
        change(needs, field.layout, `self->${memberPath(needs.db, layout, tag, index)}`),
      )
      .filter(Boolean)
      .join(" ");
    return variants.length > 1 ? ` case ${tag}: ${changes} break;` : changes;
  });
  return variants.length > 1 ? `switch (self->_tag) {${cases.join("")} }` : cases.join("");
}
