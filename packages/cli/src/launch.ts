import type { Binary, Session } from "@nexacore/build";
import { loadEnvironment } from "@nexacore/project";
import type { Environment } from "@nexacore/system";
import type { ServiceHost } from "@nexacore/tools";
import { type BuildOptions, compileProgram } from "./compile.ts";
import { printReports } from "./reports.ts";
import { printStatus, showProgress } from "./terminal.ts";

export interface Launchable extends Binary {
  readonly environment: Environment;
}

/** Does all that must come before a program starts. Null when errors were printed instead. */
export async function prepareLaunch(
  session: Session,
  options: BuildOptions,
  services: ServiceHost,
): Promise<Launchable | null> {
  const { workspace } = session;
  const { variables: environment, problems } = loadEnvironment(
    workspace.location.folder,
    workspace.files,
  );
  if (!(await printReports(problems, options.json))) return null;
  const binary = await compileProgram(session, options);
  if (!binary) return null;
  await services.startNeeded(workspace, environment, showProgress, printStatus);
  return { ...binary, environment };
}
