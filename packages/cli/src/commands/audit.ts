import { displayPath, STANDARD_PACKAGE, tokenPosition } from "@nexacore/semantics";
import { billOfMaterials } from "@nexacore/tools";
import { packageCapabilities, showPath, type Workspace } from "@nexacore/workspace";
import type { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { type DependencyOptions, openSession, PATH_HELP, resolvingCommand } from "../options.ts";
import { printReports } from "../reports.ts";
import { coloursFor, printOutput } from "../terminal.ts";

interface AuditOptions extends DependencyOptions {
  readonly sbom?: boolean;
}

export const command: Command = resolvingCommand("audit")
  .description("show what the package and each dependency can reach, such as files or the network")
  .argument("[path]", PATH_HELP)
  .option("--sbom", "print a CycloneDX bill of materials instead")
  .action(exitingWith(audit));

async function audit(path: string | undefined, options: AuditOptions): Promise<number> {
  const session = await openSession(path, null, options);
  const reports = await session.check();
  const isValid = await printReports(reports);
  // E0940 is a package exceeding its `allow` list, which is just when the report is wanted.
  const isReadable = reports.every(
    ({ severity, code }) => severity === "warning" || code === "E0940",
  );
  if (!isReadable) return ExitStatus.failure;
  const { workspace } = session;
  printOutput(
    options.sbom
      ? `${JSON.stringify(await billOfMaterials(workspace), null, 2)}\n`
      : describeProject(workspace),
  );
  return isValid ? ExitStatus.success : ExitStatus.failure;
}

function describeProject(workspace: Workspace): string {
  const { db, project } = workspace;
  const { bold, dim } = coloursFor(process.stdout);
  const packages = [...new Set([project.root, ...project.packages.values()])].filter(
    ({ name }) => name !== STANDARD_PACKAGE,
  );
  const sections = packages.map(({ name, manifest }) => {
    const rows = packageCapabilities(workspace, name).map((reach) => {
      const at = "at" in reach ? reach.at : null;
      const place =
        at && `${displayPath(db, at.item.module)}:${tokenPosition(db, at.item, at.from).line}`;
      const path = showPath(workspace, reach).join(" -> ");
      return `  ${reach.capability.padEnd(15)}${path}${place ? `  ${dim(place)}` : ""}\n`;
    });
    const title = manifest ? `${manifest.name} ${manifest.version}` : project.name;
    return `${bold(title)}\n${rows.join("") || "  nothing\n"}`;
  });
  return sections.join("\n");
}
