/**
 * Whether a new name would collide with another, or quietly change what some name means. The
 * checker is asked about the renamed text, so no rule of scope is written a second time here.
 */
import type { Database } from "@nexacore/query";
import { type FileRange, type ModuleId, moduleDiagnostics } from "@nexacore/semantics";
import type { Diagnostic, Edit } from "@nexacore/syntax";
import { EditedProgram } from "../source/edited-program.ts";
import { entityKey } from "./entity.ts";
import { occurrencesIn, type PlacedOccurrence } from "./occurrences.ts";
import { sourcesSpelling } from "./search.ts";

export interface Renaming {
  readonly oldName: string;
  readonly newName: string;
  readonly edits: readonly Edit<FileRange>[];
  /** The modules that could see the name. */
  readonly modules: readonly ModuleId[];
}

/** A sentence about the first clash. */
export function findClash(db: Database, renaming: Renaming): string | null {
  const { newName, edits, modules } = renaming;
  const edited = new EditedProgram(db, edits);
  const changed = findChangedMeaning(db, edited, renaming);
  if (changed) {
    return `\`${newName}\` already means something else in \`${changed.source.id.name}\`.`;
  }
  const affected = sourcesSpelling(edited.db, modules, [newName]).map(({ id }) => id.module);
  for (const module of new Set(affected)) {
    const error = findNewError(db, edited, module);
    if (error) return `That name would cause an error: ${error.message}.`;
  }
  return null;
}

/** Names that stood for one thing must still do so, and names that did not must still differ. */
function findChangedMeaning(
  db: Database,
  edited: EditedProgram,
  { oldName, newName, modules }: Renaming,
): PlacedOccurrence | undefined {
  const occurrencesOf = (program: Database): PlacedOccurrence[] =>
    sourcesSpelling(program, modules, [oldName, newName]).flatMap((source) =>
      occurrencesIn(program, source),
    );
  const afterwards = new Map(occurrencesOf(edited.db).map((each) => [anchorOf(each), each]));
  const [successors, predecessors] = [new Map<string, string>(), new Map<string, string>()];
  return occurrencesOf(db).find((before) => {
    const after = afterwards.get(anchorOf(before, edited));
    if (after?.role !== before.role) return true;
    const [was, is] = [entityKey(before.entity), entityKey(after.entity)];
    const isKept = (successors.get(was) ?? is) === is && (predecessors.get(is) ?? was) === was;
    successors.set(was, is);
    predecessors.set(is, was);
    return !isKept;
  });
}

/** When the `id` of `User { id }` is spelt out, the field keeps its start and the value its end. */
function anchorOf({ entity, range }: PlacedOccurrence, edited?: EditedProgram): string {
  const edge = entity.kind === "field" ? "start" : "end";
  return `${range.module} ${edge} ${edited?.offsetOf(range.module, range[edge]) ?? range[edge]}`;
}

/** Compares the number of errors of each code, since a rename can reword or move an old error. */
function findNewError(
  db: Database,
  edited: EditedProgram,
  module: ModuleId,
): Diagnostic<FileRange> | undefined {
  const oldCodes = moduleDiagnostics(db, module).map(({ code }) => code);
  return moduleDiagnostics(edited.db, module).find(({ code, severity }) => {
    const old = oldCodes.indexOf(code);
    if (old >= 0) oldCodes.splice(old, 1);
    return old < 0 && severity === "error";
  });
}
