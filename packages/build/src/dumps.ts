import { dumpMir, PROGRAM_ENTRY, TEST_ENTRY } from "@nexacore/codegen";
import type { Database } from "@nexacore/query";
import {
  displayPath,
  dumpHir,
  type ModuleId,
  PROGRAM,
  parseFile,
  rootModules,
} from "@nexacore/semantics";
import { dumpTokens, dumpTree, parse } from "@nexacore/syntax";
import type { Workspace } from "@nexacore/workspace";
import { hasMainFunction } from "./entries.ts";
import { LibraryIndex } from "./plan/library-index.ts";
import { Planner } from "./plan/planner.ts";

export const STAGES = ["tokens", "ast", "hir", "mir", "c"] as const;
export type Stage = (typeof STAGES)[number];

const MODULE_DUMPS: Record<Exclude<Stage, "c">, (db: Database, module: ModuleId) => string> = {
  tokens: (db, module) => dumpTokens(parseFile(db, module)),
  ast: (db, module) => dumpTree(parse(parseFile(db, module).text)),
  hir: dumpHir,
  mir: dumpMir,
};

/** The stages after checking exist only for a program without errors. */
export function needsValidProgram(stage: Stage): boolean {
  return stage === "mir" || stage === "c";
}

/** The root package at one stage, as text. For `c`, every unit that would be linked. */
export function dumpStage(workspace: Workspace, stage: Stage): string {
  const { db } = workspace;
  if (stage === "c") {
    const entry = hasMainFunction(db, PROGRAM) ? PROGRAM_ENTRY : TEST_ENTRY;
    workspace.linkDocuments({ includesTests: entry === TEST_ENTRY });
    const units = [...new Planner(db, new LibraryIndex(db, null)).allUnits(entry)];
    return joinSections(units.map((unit) => [unit.title, unit.code()]));
  }
  const dump = MODULE_DUMPS[stage];
  const modules = rootModules(db, PROGRAM);
  return joinSections(modules.map((module) => [displayPath(db, module), dump(db, module)]));
}

function joinSections(sections: readonly (readonly [title: string, text: string])[]): string {
  const heading = (title: string): string => (sections.length > 1 ? `// ==== ${title}\n` : "");
  return sections.map(([title, text]) => `${heading(title)}${text.trimEnd()}\n`).join("\n");
}
