import type { Database } from "@nexacore/query";
import type { Fix, Name } from "@nexacore/syntax";
import { MODULE_HABITS } from "../habits.ts";
import { type ItemId, isStandard, type ModuleId, packageOf } from "../ids.ts";
import { type Location, locate, nameLocation, startOfFile } from "../source/locations.ts";
import { type Anchor, type Details, didYouMean, type Reporter } from "../source/reporter.ts";
import { itemSummary } from "../source/summaries.ts";
import { closestName, listNames } from "../spelling.ts";
import { exportedNames, importsOf } from "./imports.ts";
import { importableModules, importPath } from "./paths.ts";

const MAX_SUGGESTIONS = 3;

/** The `use` paths that would bring `name` into scope. */
function importsOffering(db: Database, from: ModuleId, name: string): string[] {
  const paths: string[] = [];
  for (const module of importableModules(db, from)) {
    const path = importPath(db, module, from);
    if (path === name || path.endsWith(`.${name}`)) paths.push(path);
    else if (exportedNames(db, module).includes(name)) paths.push(`${path}.${name}`);
  }
  return paths;
}

/** Adds `use path`, in order among the imports that are there. */
export function addImport(db: Database, module: ModuleId, path: string): Fix<Location> {
  const imports = importsOf(db, module);
  const next = imports.find((each) => each.item.name > path);
  const last = imports.at(-1);
  const edit = next
    ? { at: locate(next.item, { from: 0, to: 1 }, "start"), text: `use ${path}\n` }
    : last
      ? { at: locate(last.item, last.header, "end"), text: `\nuse ${path}` }
      : { at: startOfFile(module), text: `use ${path}\n\n` };
  return { title: `Add \`use ${path}\``, edits: [edit] };
}

export function suggestImport(db: Database, from: ModuleId, name: string): Details | null {
  const paths = importsOffering(db, from, name).slice(0, MAX_SUGGESTIONS);
  if (paths.length === 0) return null;
  return { label: "not imported", fixes: paths.map((path) => addImport(db, from, path)) };
}

/** For a name that `module` lacks, suggests a similar name in `module`, or modules that have it. */
export function suggestMember(db: Database, from: ModuleId, module: ModuleId, name: Name): Details {
  const exported = exportedNames(db, module);
  const habit = MODULE_HABITS.get(name.text)?.find((ours) => exported.includes(ours));
  const suggestion = habit ?? closestName(name.text, exported);
  if (suggestion) return didYouMean(name, suggestion);
  const paths = importsOffering(db, from, name.text).slice(0, MAX_SUGGESTIONS);
  return paths.length > 0 ? { notes: [`Elsewhere there is ${listNames(paths)}.`] } : {};
}

export function reportPrivateItem(
  db: Database,
  reporter: Reporter,
  name: Name,
  item: ItemId,
): void {
  const from = reporter.item.module;
  const isEditable = packageOf(item.module) === packageOf(from);
  const message = `\`${name.text}\` is private to the module \`${importPath(db, item.module, from)}\``;
  reporter.report("E0204", message, name, {
    secondary: isStandard(item.module) ? [] : [{ at: nameLocation(db, item), text: "not `pub`" }],
    fixes: isEditable ? makePublic(db, item) : [],
  });
}

export function makePublic(db: Database, item: ItemId): Fix<Anchor>[] {
  const header = itemSummary(db, item)?.header;
  if (!header || !("visibility" in header) || header.visibility !== null) return [];
  const keyword =
    header.kind === "function"
      ? header.keyword - Number(header.isAsync) - Number(header.linkage !== null)
      : header.name.from - 1;
  const at = locate(item, { from: keyword, to: keyword + 1 }, "start");
  return [{ title: `Make \`${item.name}\` public`, edits: [{ at, text: "pub " }] }];
}
