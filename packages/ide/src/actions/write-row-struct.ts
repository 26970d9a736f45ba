/** Writes the struct that a query's rows are read as, or brings it back in line with the query. */
import type { Database } from "@nexacore/query";
import {
  addImport,
  type FileRange,
  isStandard,
  lookUpName,
  type ModuleId,
  resolveLocation,
  type Type,
} from "@nexacore/semantics";
import {
  type Column,
  descriptionOf,
  fieldTypeFor,
  findRowMismatches,
  itemSql,
  type Run,
} from "@nexacore/sql";
import { type Edit, KEYWORDS } from "@nexacore/syntax";
import { type ItemSource, single, sourceOf, sourcesIn } from "../source/item-source.ts";
import { indentationAt, indentationStep, lineEnd, lineStart } from "../source/lines.ts";
import { type ActionProvider, type CodeAction, insertion } from "./action.ts";

export const writeRowStruct: ActionProvider = (db, { module, isSelected }) =>
  sourcesIn(db, module)
    .filter((source) => isSelected(source.rangeOf(source.whole)))
    .flatMap((source) =>
      itemSql(db, source.id).runs.flatMap((run) => {
        const description = descriptionOf(db, run.literal.text);
        const columns = description?.kind === "accepted" ? description.columns : null;
        if (!columns || !canBeFields(columns)) return [];
        return run.readings.flatMap(({ type, at }) => {
          const isOwnText = run.literal.item.key === source.id.key;
          const tokens = [at, ...(isOwnText ? [run.literal.at + 1] : [])];
          if (!tokens.some((token) => isSelected(source.rangeOf(single(token))))) return [];
          return type.kind === "error"
            ? newStruct(db, source, at, columns)
            : matchStruct(db, type, columns, run);
        });
      }),
    );

/** `?column?` is no field's name, and neither can two fields share one. */
function canBeFields(columns: readonly Column[]): boolean {
  const names = new Set(columns.map((column) => column.name));
  const isName = (name: string): boolean =>
    /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name) && !KEYWORDS.has(name);
  return names.size > 0 && names.size === columns.length && [...names].every(isName);
}

/** For `query<Name>`, where nothing is called that. */
function newStruct(
  db: Database,
  source: ItemSource,
  call: number,
  columns: readonly Column[],
): CodeAction[] {
  const { module } = source.id;
  const [opener, name = "", closer] = [1, 2, 3].map((distance) => source.wordAt(call + distance));
  if (opener !== "<" || closer !== ">" || lookUpName(db, module, name)) return [];
  const outermost = (source.entry.owner && sourceOf(db, source.entry.owner)) ?? source;
  const { text } = source.file;
  let start = outermost.rangeOf(outermost.whole).start;
  // The comments right above an item are its own.
  while (start > 0 && text.startsWith("//", lineStart(text, start - 1)))
    start = lineStart(text, start - 1);
  const visibility = /^pub\b/.test(source.spell(source.head)) || outermost !== source ? "pub " : "";
  const step = indentationStep(text);
  const fields = columns.map((column) => `${step}${fieldFor(column)}\n`).join("");
  const edits = [
    ...importsFor(db, module, columns),
    insertion(module, start, `${visibility}struct ${name}:\n${fields}\n`),
  ];
  return [{ title: `Write \`struct ${name}\` for this query`, edits, answers: null }];
}

/** What already fits is left as it is written. */
function matchStruct(db: Database, type: Type, columns: readonly Column[], run: Run): CodeAction[] {
  const isOwn = type.kind === "named" && !isStandard(type.item.module) && type.args.length === 0;
  const source = isOwn ? sourceOf(db, type.item) : null;
  const header = source?.declaration.header;
  const mismatches = findRowMismatches(db, type, columns, run);
  const last = header?.kind === "struct" ? header.fields.at(-1) : null;
  if (!source || header?.kind !== "struct" || !last || mismatches.length === 0) return [];

  const { module } = source.id;
  const { text } = source.file;
  const edits: Edit<FileRange>[] = [];
  const added = columns.filter(
    ({ name }) => !header.fields.some((field) => field.name.text === name),
  );
  const written = [...added];
  let previousEnd = lineEnd(text, source.rangeOf(header.name).end);
  for (const field of header.fields) {
    const end = lineEnd(text, source.rangeOf(field).end);
    const mismatch = mismatches.find((each) => "field" in each && each.field === field.name.text);
    if (mismatch?.kind === "missing")
      edits.push({ at: { module, start: previousEnd, end }, text: "" });
    else if (mismatch && "column" in mismatch) {
      edits.push({ at: source.rangeOf(field.type), text: fieldTypeFor(mismatch.column).text });
      written.push(mismatch.column);
    }
    previousEnd = end;
  }
  const indentation = indentationAt(text, source.rangeOf(last).start);
  // A struct on one line has nowhere to add to.
  if (!indentation) return [];
  const lines = added.map((column) => `\n${indentation}${fieldFor(column)}`).join("");
  const all = [...importsFor(db, module, written), ...edits, insertion(module, previousEnd, lines)];
  return [{ title: `Make \`${source.id.name}\` match this query`, edits: all, answers: null }];
}

function fieldFor(column: Column): string {
  return `${column.name}: ${fieldTypeFor(column).text}`;
}

function importsFor(db: Database, module: ModuleId, columns: readonly Column[]): Edit<FileRange>[] {
  const paths = new Set(columns.flatMap((column) => fieldTypeFor(column).importPath ?? []));
  return [...paths]
    .filter((path) => !lookUpName(db, module, path.slice(path.lastIndexOf(".") + 1)))
    .sort()
    .flatMap((path) => addImport(db, module, path).edits)
    .map(({ at, text }) => ({ at: resolveLocation(db, at), text }));
}
