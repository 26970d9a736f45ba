import { type Database, neverEqual, query } from "@nexacore/query";
import type { Declaration, Header, TypeNode } from "@nexacore/syntax";
import { type ItemId, itemId, type ModuleId } from "../ids.ts";
import { parseFile } from "./files.ts";

/** An item, and where its declaration stands in the file as it is now. */
export interface OutlineEntry {
  readonly id: ItemId;
  readonly declaration: Declaration;
  /** The impl or trait of a method, or the struct of a `where` clause. */
  readonly owner: ItemId | null;
  readonly members: readonly ItemId[];
  /** A `where` clause is a function of its struct's fields. This is the field that it follows. */
  readonly constrainedField: number | null;
}

/** Gives every declaration its id. By `ItemId.path`, in source order. */
export const moduleOutline = query(
  "moduleOutline",
  (db: Database, module: ModuleId): ReadonlyMap<string, OutlineEntry> => {
    const entries = new Map<string, OutlineEntry>();
    const repeats = new Map<string, number>();

    const add = (
      declaration: Declaration,
      path: string,
      name: string,
      owner: ItemId | null,
      constrainedField: number | null,
    ): ItemId => {
      let unique = path;
      if (entries.has(path)) {
        const count = (repeats.get(path) ?? 1) + 1;
        repeats.set(path, count);
        unique = `${path}#${count}`;
      }
      const id = itemId(module, unique, name);
      const members: ItemId[] = [];
      entries.set(unique, { id, declaration, owner, members, constrainedField });
      const { header } = declaration;
      for (const member of declaration.members) {
        const memberName = nameOf(member.header);
        members.push(add(member, `${memberPrefix(header)}.${memberName}`, memberName, id, null));
      }
      if (header.kind === "struct" && owner === null) {
        header.fields.forEach((field, index) => {
          if (!field.constraint) return;
          const clause = `where ${field.name.text}`;
          members.push(add(declaration, `${unique}.${clause}`, clause, id, index));
        });
      }
      return id;
    };

    for (const declaration of parseFile(db, module).declarations) {
      add(declaration, pathOf(declaration.header), nameOf(declaration.header), null, null);
    }
    return entries;
  },
  { equals: neverEqual },
);

function nameOf(header: Header): string {
  if (header.kind === "use") return header.path.map((segment) => segment.text).join(".");
  return header.kind === "impl" ? memberPrefix(header) : header.name.text;
}

function pathOf(header: Header): string {
  const isNameless = header.kind === "use" || header.kind === "impl" || header.kind === "test";
  return isNameless ? `${header.kind} ${nameOf(header)}` : nameOf(header);
}

function memberPrefix(header: Header): string {
  if (header.kind !== "impl") return nameOf(header);
  if (header.trait) return `${spell(header.trait)} for ${spell(header.target)}`;
  const { target } = header;
  return target.kind === "path" ? (target.segments.at(-1)?.text ?? "") : spell(target);
}

function spell(node: TypeNode): string {
  switch (node.kind) {
    case "path": {
      const name = node.segments.at(-1)?.text ?? "";
      const args = node.typeArguments.map(spell).join(", ");
      return args ? `${name}<${args}>` : name;
    }
    case "tuple":
      return `(${node.elements.map(spell).join(", ")})`;
    case "function": {
      const parameters = node.parameters.map((parameter) => spell(parameter.type)).join(", ");
      return `${node.isAsync ? "async " : ""}fn(${parameters})`;
    }
    case "dyn":
      return `dyn ${spell(node.trait)}`;
    case "error":
      return "?";
  }
}
