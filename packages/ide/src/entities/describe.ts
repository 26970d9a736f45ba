/** How an entity is presented. Declarations are quoted as written, so they read as their author meant. */
import type { Database } from "@nexacore/query";
import { importPath, type ModuleId, parseFile, showType } from "@nexacore/semantics";
import { type Attribute, type Span, tokenStart } from "@nexacore/syntax";
import type { ItemSource } from "../source/item-source.ts";
import { declarationOf, type EntityDeclaration } from "./declarations.ts";
import { type Entity, type EntityKind, typeOfEntity } from "./entity.ts";
import { traitMethodOf } from "./traits.ts";

export interface Description {
  readonly kind: EntityKind;
  /** One line of code. */
  readonly signature: string;
  /** Markdown. */
  readonly documentation: string;
}

const MAX_VALUE_LENGTH = 60;

export function describe(db: Database, entity: Entity): Description | null {
  if (entity.kind === "module") return describeModule(db, entity.module);
  const declared = declarationOf(db, entity);
  if (!declared) return null;
  return {
    kind: declared.kind,
    signature: signatureOf(db, entity, declared),
    documentation: documentationOf(db, entity, declared),
  };
}

/** A declaration's text, less its attributes and the colon before its body. */
export function spellDeclaration(
  source: ItemSource,
  span: Span,
  attributes: readonly Attribute[] = [],
): string {
  const from = attributes.at(-1)?.to ?? span.from;
  return source.spell({ from, to: span.to }).replace(/:$/, "");
}

function signatureOf(db: Database, entity: Entity, declared: EntityDeclaration): string {
  const { source, name, span } = declared;
  const { header } = source.declaration;
  const typed = (): string => {
    const type = typeOfEntity(db, entity);
    return type ? `${name.text}: ${showType(type)}` : name.text;
  };
  if (entity.kind === "local") return `${entity.local.isMutable ? "var" : "let"} ${typed()}`;
  if (entity.kind === "parameter" && name.text === "self") {
    return source.spell({ from: span.from, to: name.from }) ? `var ${typed()}` : typed();
  }
  if (entity.kind !== "item" || !("attributes" in header)) {
    return spellDeclaration(source, span, attributesOf(entity, source));
  }
  if (header.kind === "constant") {
    const value = source.spell(header.value);
    const start = spellDeclaration(source, { from: 0, to: name.from }, header.attributes);
    return `${start} ${typed()}${value.length <= MAX_VALUE_LENGTH ? ` = ${value}` : ""}`;
  }
  const parts = "fields" in header ? header.fields : "variants" in header ? header.variants : [];
  return spellDeclaration(source, { from: 0, to: parts[0]?.from ?? span.to }, header.attributes);
}

function attributesOf(entity: Entity, source: ItemSource): readonly Attribute[] | undefined {
  const { header } = source.declaration;
  if (entity.kind === "field" && "fields" in header) return header.fields[entity.index]?.attributes;
  return entity.kind === "variant" && "variants" in header
    ? header.variants[entity.index]?.attributes
    : [];
}

/** A method with no documentation of its own has its trait's. */
function documentationOf(db: Database, entity: Entity, declared: EntityDeclaration): string {
  const own = declared.source.documentationOf(declared.span);
  const inTrait = own === "" && entity.kind === "item" && traitMethodOf(db, entity.item);
  const inherited = inTrait && declarationOf(db, { kind: "item", item: inTrait });
  return inherited ? inherited.source.documentationOf(inherited.span) : own;
}

function describeModule(db: Database, module: ModuleId): Description {
  const file = parseFile(db, module);
  const preamble = file.text.slice(0, tokenStart(file, 0));
  const [opening = "", rest] = preamble.trimStart().split(/\r?\n[ \t]*\r?\n/);
  const isAboutFirstItem = rest === undefined && file.declarations[0]?.header.kind !== "use";
  const documentation = isAboutFirstItem ? "" : opening.replace(/^\/\/\/? ?/gm, "").trim();
  return { kind: "module", signature: `use ${importPath(db, module)}`, documentation };
}
