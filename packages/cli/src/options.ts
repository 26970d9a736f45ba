import { type Profile, profileNamed, Session, withLto, withSanitizers } from "@nexacore/build";
import { type DependencyPolicy, locateProject } from "@nexacore/project";
import { Command, InvalidArgumentError, Option } from "commander";
import { printStatus, showProgress } from "./terminal.ts";

export interface DependencyOptions {
  readonly locked?: boolean;
  readonly offline?: boolean;
}

export interface CheckOptions extends DependencyOptions {
  readonly json?: boolean;
  readonly stats?: boolean;
  readonly watch?: boolean;
}

export interface ProfileOptions extends CheckOptions {
  readonly release?: boolean;
  readonly profile?: string;
  readonly lto?: boolean;
  readonly sanitize?: boolean;
}

export const PATH_HELP = "a package's folder or one .nx file (default: the package around you)";

export const OFFLINE_HELP = "fetch nothing: use the git dependencies that are cached";

/** A command that takes `DependencyOptions`. */
export function resolvingCommand(name: string): Command {
  return new Command(name)
    .option("--locked", "fail rather than change nexa.lock")
    .option("--offline", OFFLINE_HELP);
}

export function policyFrom({ locked, offline }: DependencyOptions): DependencyPolicy {
  return {
    network: offline ? "offline" : "online",
    lockfile: locked ? "require" : "write",
    announce: printStatus,
  };
}

/** A command that takes `PATH` and `CheckOptions`. */
export function checkingCommand(name: string): Command {
  return resolvingCommand(name)
    .argument("[path]", PATH_HELP)
    .option("--watch", "do it again whenever a file changes")
    .option("--json", "print diagnostics to standard output, one JSON object a line")
    .option("--stats", "show which queries ran, and where the time went");
}

/** A command that takes `PATH` and `ProfileOptions`. */
export function compilingCommand(name: string): Command {
  return checkingCommand(name)
    .addOption(
      new Option("--release", "optimise: short for --profile release").conflicts("profile"),
    )
    .option("--profile <name>", "build with this profile (default: debug)")
    .option("--lto", "optimise the whole program again when linking, which is slow")
    .option("--sanitize", "add the C compiler's address and undefined-behaviour checks");
}

export function profileFrom(options: ProfileOptions): Profile {
  const named = profileNamed(options.profile ?? (options.release ? "release" : "debug"));
  const profile = options.lto ? withLto(named) : named;
  return options.sanitize ? withSanitizers(profile) : profile;
}

export function openSession(
  path: string | undefined,
  profile: Profile | null,
  options: CheckOptions,
): Promise<Session> {
  return Session.open(locateProject(path), {
    profile,
    progress: showProgress,
    dependencies: policyFrom(options),
    collectsStatistics: options.stats,
    isLongLived: options.watch,
  });
}

/** Tells `PATH` from the program's own arguments, which commander has put in one list. */
export function splitOperands(command: Command): { path?: string; programArguments: string[] } {
  const separator = process.argv.indexOf("--");
  const afterSeparator = separator < 0 ? 0 : process.argv.length - separator - 1;
  if (command.args.length === afterSeparator) return { programArguments: command.args };
  return { path: command.args[0], programArguments: command.args.slice(1) };
}

export function parseWholeNumber(text: string): number {
  if (/^\d{1,6}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}
