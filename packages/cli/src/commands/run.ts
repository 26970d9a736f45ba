import type { Session } from "@nexacore/build";
import { type Ending, exitStatusOf } from "@nexacore/system";
import { ServiceHost, Supervisor } from "@nexacore/tools";
import type { Command } from "commander";
import { type BuildOptions, buildingCommand, emitStage } from "../compile.ts";
import { ExitStatus, exitingWith } from "../exit-status.ts";
import { reportFailure } from "../failures.ts";
import { type Launchable, prepareLaunch } from "../launch.ts";
import { openSession, profileFrom, splitOperands } from "../options.ts";
import { runRounds } from "../rounds.ts";
import { printMessage, printStatus } from "../terminal.ts";

/** The signals that are reported as a crash. Any other, such as SIGTERM, is a request to stop. */
const CRASH_SIGNALS = ["SIGSEGV", "SIGBUS", "SIGILL", "SIGFPE", "SIGABRT", "SIGKILL"];

export const command: Command = buildingCommand("run")
  .description("build a program and run it, with the variables of .env")
  .usage("[options] [path] [-- arguments...]")
  .argument("[arguments...]", "passed to the program")
  .action(exitingWith(() => run(command.opts())));

async function run(options: BuildOptions): Promise<number> {
  const { path, programArguments } = splitOperands(command);
  const session = await openSession(path, profileFrom(options), options);
  const { emit } = options;
  if (emit) return runRounds(session, options, () => emitStage(session, emit));
  const services = new ServiceHost();
  const supervisor = new Supervisor(services, programArguments);
  try {
    return await (options.watch ? runAndRestart : runOnce)(session, options, services, supervisor);
  } finally {
    await supervisor.stop();
    await services.stop();
  }
}

async function runOnce(
  session: Session,
  options: BuildOptions,
  services: ServiceHost,
  supervisor: Supervisor,
): Promise<number> {
  let launchable = null as Launchable | null;
  await runRounds(session, options, async () => {
    launchable = await prepareLaunch(session, options, services);
    return ExitStatus.success;
  });
  const ending = launchable && (await supervisor.run(launchable.path, launchable.environment));
  if (!ending) return ExitStatus.failure;
  if (CRASH_SIGNALS.includes(ending.signal ?? "")) printMessage(`the program ${describe(ending)}`);
  return exitStatusOf(ending);
}

/** While the source has errors, the last good program goes on running. */
function runAndRestart(
  session: Session,
  options: BuildOptions,
  services: ServiceHost,
  supervisor: Supervisor,
): Promise<number> {
  let needsRestart = false;
  return runRounds(session, options, async (elapsed) => {
    const launchable = await prepareLaunch(session, options, services);
    if (!launchable) return ExitStatus.failure;
    const { name } = session.workspace.project;
    needsRestart ||= launchable.isNew;
    if (!needsRestart && supervisor.isRunningWith(launchable.environment))
      return ExitStatus.success;
    const buildTime = elapsed();
    await supervisor.stop();
    needsRestart = false;
    printStatus("Running", `${name}, built in ${buildTime}`);
    supervisor
      .run(launchable.path, launchable.environment)
      .then((ending) => ending && printStatus("Finished", `${name} ${describe(ending)}`))
      .catch(reportFailure);
    return ExitStatus.success;
  });
}

function describe({ status, signal }: Ending): string {
  return signal ? `was ended by ${signal}` : `exited with status ${status}`;
}
