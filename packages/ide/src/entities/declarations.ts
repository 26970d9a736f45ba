/** Where an entity is declared. */
import type { Database } from "@nexacore/query";
import type { FileRange } from "@nexacore/semantics";
import type { Name, Span } from "@nexacore/syntax";
import { type ItemSource, single, sourceOf } from "../source/item-source.ts";
import { parametersIn, typeParametersOf } from "../source/nodes.ts";
import type { Entity, EntityKind } from "./entity.ts";

export interface EntityDeclaration {
  readonly source: ItemSource;
  readonly kind: EntityKind;
  readonly name: Name;
  /** From its first attribute to the end of all that others can observe. */
  readonly span: Span;
}

/** Null for a module, which is a file and has no declaration. */
export function declarationOf(db: Database, entity: Entity): EntityDeclaration | null {
  const source = entity.kind === "module" ? null : sourceOf(db, entity.item);
  if (!source || entity.kind === "module") return null;
  const { header } = source.declaration;
  const variants = header.kind === "enum" ? header.variants : [];
  const at = (
    kind: EntityKind,
    name: Name | null | undefined,
    span: Span | undefined,
  ): EntityDeclaration | null => (name && span ? { source, kind, name, span } : null);

  switch (entity.kind) {
    case "item":
      if (!("visibility" in header)) return null;
      return at(source.entry.owner ? "method" : header.kind, header.name, source.head);
    case "local": {
      const name = { ...single(entity.local.at), text: entity.local.name };
      return at("variable", name, name);
    }
    case "variant":
      return at("variant", variants[entity.index]?.name, variants[entity.index]);
    case "parameter": {
      const parameter = parametersIn(header)[entity.index];
      return at("parameter", parameter?.name, parameter);
    }
    case "typeParameter": {
      const parameter = typeParametersOf(header)[entity.index];
      if (!parameter) return null;
      const { name, bounds, defaultType } = parameter;
      const last = defaultType ?? bounds.at(-1) ?? name;
      return at("typeParameter", name, { from: name.from, to: last.to });
    }
    case "field": {
      if (header.kind === "struct") {
        return at("field", header.fields[entity.index]?.name, header.fields[entity.index]);
      }
      const field = variants[entity.variant]?.fields[entity.index];
      return field?.name ? at("field", field.name, { ...field.type, from: field.name.from }) : null;
    }
  }
}

/** Where the cursor should land to show an entity: on its name, or at the top of its file. */
export function nameRangeOf(db: Database, entity: Entity): FileRange | null {
  if (entity.kind === "module") return { module: entity.module, start: 0, end: 0 };
  const declared = declarationOf(db, entity);
  return declared?.source.rangeOf(declared.name) ?? null;
}
