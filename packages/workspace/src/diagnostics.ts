import { LIBRARY_FILE, MAIN_FILE, problemsOf, readMigrations } from "@nexacore/project";
import type { Database } from "@nexacore/query";
import {
  type FileRange,
  type ModuleId,
  PROGRAM,
  programDiagnostics,
  programModules,
} from "@nexacore/semantics";
import { type Diagnostic, mapLocations } from "@nexacore/syntax";
import { hasErrors, type Report, type SourceDocument, ToolError } from "@nexacore/system";
import { findRouteMistakes } from "@nexacore/web";
import { checkAllowances } from "./capabilities.ts";
import { usesDatabase } from "./sql/usage.ts";
import type { Workspace } from "./workspace.ts";

/** Everything wrong with a project. A broken manifest or encoding hides what would follow from it. */
export function checkWorkspace(workspace: Workspace): readonly Report[] {
  const { db, project } = workspace;
  if (project.problems.length > 0) return project.problems;
  const modules = programModules(db, PROGRAM);
  if (modules.length === 0) {
    throw new ToolError("E0906", `the package \`${project.name}\` has no source files`, [
      `a program starts in ${MAIN_FILE}, and a library in ${LIBRARY_FILE}`,
    ]);
  }
  const unreadable = modules.flatMap((module) => workspace.contentOf(module)?.problem ?? []);
  if (usesDatabase(db)) {
    unreadable.push(...problemsOf(readMigrations(workspace.location.folder, workspace.files)));
  }
  if (unreadable.length > 0) return unreadable;
  const diagnostics = [...checkSources(db), ...workspace.sql.diagnostics()];
  const reports = [
    ...diagnostics.map((each) => toReport(workspace, each)),
    ...workspace.sql.schemaProblems(),
  ];
  return hasErrors(reports) ? reports : [...reports, ...checkAllowances(workspace)];
}

/** What is wrong with the NexaCore code, which takes neither the disk nor a database to find. */
export function checkSources(db: Database): readonly Diagnostic<FileRange>[] {
  return programDiagnostics(db, [findRouteMistakes]);
}

export function toReport(workspace: Workspace, diagnostic: Diagnostic<FileRange>): Report {
  return mapLocations(diagnostic, ({ module, start, end }) => {
    return { document: documentOf(workspace, module), start, end };
  });
}

function documentOf(workspace: Workspace, module: ModuleId): SourceDocument {
  return workspace.contentOf(module) ?? { path: workspace.pathOf(module) ?? module, text: "" };
}
