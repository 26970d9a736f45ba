import { CommanderError } from "commander";
import { ExitStatus } from "./exit-status.ts";
import { reportFailure, reportLostOutput } from "./failures.ts";
import { createProgram } from "./program.ts";

process.stdout.on("error", (error) => process.exit(reportLostOutput(error)));
process.stderr.on("error", () => {});
process.on("uncaughtException", (error) => process.exit(reportFailure(error)));

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!(error instanceof CommanderError)) process.exitCode = reportFailure(error);
  else process.exitCode = error.exitCode === 0 ? ExitStatus.success : ExitStatus.wrongCall;
});

async function main(words: readonly string[]): Promise<void> {
  const program = await createProgram(words[0]);
  await program.parseAsync(words, { from: "user" });
}
