/**
 * What can be told of a library module without parsing it, so that a program parses only the
 * modules that it needs. These rely on how the library is written, which `library.test.ts` checks.
 */
import { type Database, query } from "@nexacore/query";
import { type ModuleId, moduleId, STANDARD_PACKAGE } from "../ids.ts";
import { sourceText } from "../inputs.ts";
import { moduleExists } from "../source/files.ts";

/** The module that a `use` path of the library's own leads into. */
export function libraryModuleAt(db: Database, path: readonly string[]): ModuleId | null {
  for (let length = path.length; length > 0; length--) {
    const module = moduleId(STANDARD_PACKAGE, `${path.slice(0, length).join("/")}.nx`);
    if (moduleExists(db, module)) return module;
  }
  return null;
}

/** False when the module neither declares a trait nor re-exports anything. */
export const mayOfferTraits = hint("mayOfferTraits", /^(?:trait|pub trait|pub use) /m);

/** False when no impl in the module is for a trait. */
export const mayImplementTraits = hint("mayImplementTraits", /^impl\b.* for /m);

function hint(name: string, pattern: RegExp) {
  return query(name, (db: Database, module: ModuleId) =>
    pattern.test(sourceText(db, module) ?? ""),
  );
}
