import { installAdvice, VERSION } from "@nexacore/system";
import { examineMachine, type Finding } from "@nexacore/tools";
import { Command } from "commander";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { coloursFor, printOutput } from "../terminal.ts";

export const command: Command = new Command("doctor")
  .description("check the C toolchain and the libraries, and say what to install")
  .action(exitingWith(doctor));

async function doctor(): Promise<number> {
  const { green, red, yellow } = coloursFor(process.stdout);
  const verdicts: Record<Finding["state"], string> = {
    present: green("ok      "),
    optional: yellow("optional"),
    missing: red("missing "),
  };
  const findings = await examineMachine();
  const width = Math.max(...findings.map(({ subject }) => subject.length));
  printOutput(`nexacore ${VERSION} on Node ${process.versions.node}\n`);
  for (const { state, subject, detail } of findings) {
    printOutput(`  ${verdicts[state]} ${subject.padEnd(width)}  ${detail}\n`);
  }
  const wanted = new Set(findings.flatMap((each) => (each.state === "present" ? [] : each.apt)));
  if (wanted.size > 0) printOutput(`\nTo get the rest ${installAdvice([...wanted])}\n`);
  const isHealthy = findings.every(({ state }) => state !== "missing");
  return isHealthy ? ExitStatus.success : ExitStatus.failure;
}
