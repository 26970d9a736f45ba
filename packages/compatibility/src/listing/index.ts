import { join } from "node:path";
import { createProgram } from "@nexacore/cli/program";
import { libraryHeader } from "@nexacore/codegen";
import { locateProject } from "@nexacore/project";
import { STANDARD_PACKAGE } from "@nexacore/semantics";
import { type Fact, listPackage } from "@nexacore/surface";
import { Workspace } from "@nexacore/workspace";
import { SAMPLES, Sandbox } from "../sandbox.ts";
import { commandFacts, exitStatusFacts } from "./commands.ts";
import { environmentFacts } from "./environment.ts";
import { languageFacts } from "./language.ts";
import { manifestFacts } from "./manifest.ts";
import { headerFacts, outputFacts } from "./outputs.ts";

/** Everything of this checkout that a user's program, script or manifest may rely on. */
export function listSurface(): Promise<Fact[]> {
  return Sandbox.with([join(SAMPLES, "outputs")], async (sandbox) => {
    const { db } = await Workspace.open(locateProject(sandbox.path("exports")));
    return [
      ...listPackage(db, STANDARD_PACKAGE),
      ...languageFacts(),
      ...commandFacts(await createProgram()),
      ...exitStatusFacts(),
      ...manifestFacts(),
      ...environmentFacts(),
      ...headerFacts(libraryHeader(db, "sample")),
      ...(await outputFacts(sandbox)),
    ];
  });
}
