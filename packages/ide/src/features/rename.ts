import type { Database } from "@nexacore/query";
import {
  type FileRange,
  isStandard,
  type ModuleId,
  PROGRAM,
  packageOf,
  rootModules,
} from "@nexacore/semantics";
import { type Edit, KEYWORDS, parse, Token } from "@nexacore/syntax";
import { findClash } from "../entities/clashes.ts";
import { declarationOf } from "../entities/declarations.ts";
import { moduleOf } from "../entities/entity.ts";
import { itemOccurrences, occurrenceAt, type PlacedOccurrence } from "../entities/occurrences.ts";
import { findOccurrences, modulesSeeing } from "../entities/search.ts";
import { traitMethodOf } from "../entities/traits.ts";
import { isRefusal, type Refusal } from "../refusal.ts";
import { type FilePosition, tokenKind } from "../source/tokens.ts";

/** The name that a rename would start from, if it is this package's to change. */
export function prepareRename(db: Database, position: FilePosition): FileRange | Refusal | null {
  const origin = occurrenceAt(db, position);
  if (!origin) return null;
  const found = findRenamed(db, origin);
  if (isRefusal(found)) return found;
  const { home } = found;
  const isOurs = rootModules(db, PROGRAM).some((module) => packageOf(module) === packageOf(home));
  if (isOurs) return origin.range;
  return { refused: `\`${origin.text}\` is declared in \`${packageOf(home)}\`. Rename it there.` };
}

/**
 * Renames throughout the program. Unlike `prepareRename`, it accepts a name that a dependency
 * declares, so that a package can follow a rename that began there.
 */
export function rename(
  db: Database,
  position: FilePosition,
  newName: string,
): Edit<FileRange>[] | Refusal {
  const origin = occurrenceAt(db, position);
  if (!origin) return [];
  const found = findRenamed(db, origin);
  if (isRefusal(found)) return found;
  const { occurrences } = found;
  const name = newName.normalize();
  if (name === origin.text) return [];
  const isMethod = declarationOf(db, origin.entity)?.kind === "method";
  if (KEYWORDS.has(name) && !isMethod) return { refused: `\`${name}\` is a keyword.` };
  if (!KEYWORDS.has(name) && !isName(name)) return { refused: `\`${name}\` is not a valid name.` };
  const edits = occurrences.map((each) => ({
    at: each.range,
    text: replacementFor(db, each, name),
  }));
  const modules = modulesSeeing(db, origin);
  const clash = findClash(db, { oldName: origin.text, newName: name, edits, modules });
  return clash ? { refused: clash } : edits;
}

interface Renamed {
  readonly occurrences: readonly PlacedOccurrence[];
  /** The module that declares the name, or the alias. */
  readonly home: ModuleId;
}

/** Only one spelling changes: an alias is renamed apart from what it stands for. */
function findRenamed(db: Database, origin: PlacedOccurrence): Renamed | Refusal {
  const { entity, text } = origin;
  if (text === "self" || text === "Self") return { refused: `\`${text}\` cannot be renamed.` };
  const namesakes = findOccurrences(db, origin).filter((each) => each.text === text);
  const aliases = namesakes.filter(({ role }) => role === "alias");
  const isOwnName = declarationOf(db, entity)?.name.text === text;
  const exported = isOwnName ? undefined : aliases.find(isExported);
  const aliasBehind = (use: PlacedOccurrence): PlacedOccurrence | undefined => {
    const isInPath = use.role === "read" && use.source.declaration.header.kind === "use";
    const own = aliases.find(({ range }) => range.module === use.range.module && !isInPath);
    return own ?? exported;
  };
  const alias = aliasBehind(origin);
  const occurrences = namesakes.filter((each) => aliasBehind(each) === alias);
  if (alias) return { occurrences, home: alias.range.module };
  if (entity.kind === "module") return { refused: "A module is named after its file." };
  const header = entity.kind === "item" && declarationOf(db, entity)?.source.declaration.header;
  if (header && header.kind === "function" && header.linkage === "extern") {
    return { refused: `\`${text}\` is the name of a C function.` };
  }
  const inTrait = entity.kind === "item" ? traitMethodOf(db, entity.item) : null;
  const home = inTrait?.module ?? moduleOf(entity);
  if (isStandard(home)) return { refused: `\`${text}\` belongs to the standard library.` };
  return { occurrences, home };
}

function isExported({ source }: PlacedOccurrence): boolean {
  const { header } = source.declaration;
  return header.kind === "use" && header.isPublic;
}

function isName(text: string): boolean {
  const file = parse(text);
  const isWhole = file.tokens.starts[0] === 0 && file.tokens.ends[0] === text.length;
  return isWhole && tokenKind(file, 0) === Token.Name && text !== "_" && text !== "Self";
}

/** The `id` of `User { id }` names two things, and must be spelt out when one of them changes. */
function replacementFor(db: Database, occurrence: PlacedOccurrence, name: string): string {
  const { source, token, entity, text } = occurrence;
  const isShorthand =
    itemOccurrences(db, source.id).filter((each) => each.token === token).length > 1;
  if (!isShorthand) return name;
  return entity.kind === "field" ? `${name}: ${text}` : `${text}: ${name}`;
}
