/** One item's section of a page. Signatures are the source's own text, with names linked. */
import type { Database } from "@nexacore/query";
import {
  type ItemId,
  implSignature,
  implsForType,
  itemFacts,
  moduleDefinitions,
  moduleOutline,
  namedType,
  type OutlineEntry,
  parseFile,
  structOf,
} from "@nexacore/semantics";
import { docComment, type Span } from "@nexacore/syntax";
import type { Catalogue, Entry } from "./catalogue.ts";
import { escapeHtml, highlight, renderMarkdown, summaryOf } from "./html.ts";

export interface Section {
  readonly html: string;
  /** The item, and each of its members. */
  readonly anchors: readonly { readonly name: string; readonly summary: string }[];
}

interface Rendering {
  readonly db: Database;
  readonly catalogue: Catalogue;
  readonly anchors: { name: string; summary: string }[];
}

export function renderItem(db: Database, catalogue: Catalogue, { name, item }: Entry): Section {
  const rendering: Rendering = { db, catalogue, anchors: [] };
  const entry = entryOf(db, item);
  if (!entry) return { html: "", anchors: [] };
  const parts = [
    renderPart(rendering, entry, name, headOf(entry)),
    renderContents(rendering, entry, name),
    renderImpls(rendering, entry, name),
  ];
  const title = `<h2><a href="#${escapeHtml(name)}">${escapeHtml(name)}</a></h2>`;
  return { html: `<section>${title}${parts.join("")}</section>`, anchors: rendering.anchors };
}

/** What is declared inside a struct, an enum or a trait. */
function renderContents(rendering: Rendering, entry: OutlineEntry, owner: string): string {
  const { header } = entry.declaration;
  const part = (each: Span & { readonly name: { readonly text: string } }): string =>
    renderPart(rendering, entry, `${owner}.${each.name.text}`, each);
  switch (header.kind) {
    case "struct": {
      const fields = header.fields.filter((field) => field.visibility !== "priv").map(part);
      const constants = renderMembers(rendering, constantsOf(rendering.db, entry.id), owner);
      return group("Fields", fields) + group("Constants", constants);
    }
    case "enum":
      return group("Variants", header.variants.map(part));
    case "trait":
      return group("Methods", renderMembers(rendering, entry.members, owner));
    default:
      return "";
  }
}

/** A type's own methods, and then the public traits that it has. */
function renderImpls(rendering: Rendering, entry: OutlineEntry, owner: string): string {
  const { db, catalogue } = rendering;
  const { kind } = entry.declaration.header;
  if (kind !== "struct" && kind !== "enum") return "";
  const own: string[] = [];
  const traits: string[] = [];
  for (const impl of implsForType(db, entry.id).flatMap((id) => entryOf(db, id) ?? [])) {
    const { implemented, methods } = implSignature(db, impl.id);
    const heading = `<code>${renderCode(rendering, impl, headOf(impl))}</code>`;
    if (!implemented) own.push(group(heading, renderMembers(rendering, methods, owner)));
    else if (catalogue.addressOf(implemented.trait)) traits.push(`<p>${heading}</p>`);
  }
  return own.join("") + group("Traits", traits);
}

function renderMembers(rendering: Rendering, members: readonly ItemId[], owner: string): string[] {
  return members.flatMap((id) => {
    const member = entryOf(rendering.db, id);
    const header = member?.declaration.header;
    if (!member || (header?.kind === "function" && header.visibility === "priv")) return [];
    return renderPart(rendering, member, `${owner}.${id.name}`, headOf(member));
  });
}

function entryOf(db: Database, item: ItemId): OutlineEntry | undefined {
  return moduleOutline(db, item.module).get(item.path);
}

/** The header up to its colon, which for a struct or an enum leaves out the fields. */
function headOf({ declaration: { header } }: OutlineEntry): Span {
  if (header.kind === "function")
    return { from: header.keyword - Number(header.isAsync), to: header.to };
  if (header.kind === "impl" || header.kind === "use" || header.kind === "test") return header;
  const from = header.name.from - 1;
  if (header.kind !== "struct" && header.kind !== "enum") return { from, to: header.to };
  const last = header.typeParameters.at(-1);
  return {
    from,
    to: last ? (last.defaultType ?? last.bounds.at(-1) ?? last.name).to + 1 : header.name.to,
  };
}

function renderPart(rendering: Rendering, entry: OutlineEntry, name: string, span: Span): string {
  const { firstToken, header } = entry.declaration;
  const isMember = span.from > (("name" in header && header.name.from) || 0);
  const doc = docComment(
    parseFile(rendering.db, entry.id.module),
    firstToken + (isMember ? span.from : 0),
  );
  const isRepeated = rendering.anchors.some((anchor) => anchor.name === name);
  if (!isRepeated) rendering.anchors.push({ name, summary: summaryOf(doc) });
  const id = isRepeated ? "" : ` id="${escapeHtml(name)}"`;
  return `<div class="part"${id}><pre class="signature">${renderCode(rendering, entry, span)}</pre>${renderMarkdown(doc)}</div>`;
}

function renderCode(
  { db, catalogue }: Rendering,
  { id, declaration }: OutlineEntry,
  span: Span,
): string {
  const { firstToken } = declaration;
  const file = parseFile(db, id.module);
  const links = new Map<number, string>();
  for (const { at, referent } of itemFacts(db, id).references) {
    const address = "isPublic" in referent && catalogue.addressOf(referent.item);
    if (address) links.set(firstToken + at.from, `../${address}`);
  }
  const html = highlight(file, firstToken + span.from, firstToken + span.to, (token) =>
    links.get(token),
  );
  return html
    .replace(/:$/, "")
    .replace(
      /\n {4}(?=\s*\S)/g,
      declaration.header.kind === "function" && id.path.includes(".") ? "\n" : "$&",
    );
}

/** `Int.MAX` is a constant of the module that declares `Int`. */
function constantsOf(db: Database, item: ItemId): ItemId[] {
  if (structOf(db, namedType(item))?.semantics !== "builtin") return [];
  const definitions = [...moduleDefinitions(db, item.module).values()];
  return definitions
    .filter((each) => each.kind === "constant" && each.isPublic)
    .map((each) => each.item);
}

function group(heading: string, parts: readonly string[]): string {
  const html = parts.join("");
  return html && `<h3>${heading}</h3><div class="members">${html}</div>`;
}
