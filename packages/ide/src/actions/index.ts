import type { Database } from "@nexacore/query";
import { type FileRange, moduleDiagnostics, sourceText } from "@nexacore/semantics";
import { moduleSqlDiagnostics } from "@nexacore/sql";
import { lineEnd, lineStart, withFileLineBreaks } from "../source/lines.ts";
import type { ActionProvider, CodeAction } from "./action.ts";
import { addMatchArms } from "./add-match-arms.ts";
import { addTraitMethods } from "./add-trait-methods.ts";
import { applyFixes } from "./apply-fixes.ts";
import { writeRowStruct } from "./write-row-struct.ts";

/** In the order of the menu. */
const PROVIDERS: readonly ActionProvider[] = [
  applyFixes,
  addMatchArms,
  addTraitMethods,
  writeRowStruct,
];

/** The selection counts as its whole lines: nobody wants to steer the cursor onto a squiggle. */
export function codeActions(db: Database, selection: FileRange): CodeAction[] {
  const { module } = selection;
  const text = sourceText(db, module) ?? "";
  const [first, last] = [lineStart(text, selection.start), lineEnd(text, selection.end)];
  const isSelected = ({ start, end }: FileRange): boolean => start <= last && first <= end;
  const diagnostics = [
    ...moduleDiagnostics(db, module),
    ...moduleSqlDiagnostics(db, module),
  ].filter(({ primary }) => isSelected(primary.at));
  return PROVIDERS.flatMap((provide) => provide(db, { module, diagnostics, isSelected })).map(
    (action) => ({ ...action, edits: action.edits.map((edit) => withFileLineBreaks(db, edit)) }),
  );
}
