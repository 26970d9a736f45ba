import { endingOf, killTree, requireProgram, startChild, ToolError } from "@nexacore/system";
import { PROTOCOLS } from "../manifest/git-url.ts";

export interface GitOutcome {
  readonly output: Buffer;
  /** Why it failed, in git's words. Null when it did not. */
  readonly failure: string | null;
}

const SETTINGS = [
  "core.hooksPath=/dev/null",
  "core.fsmonitor=false",
  // A pinned commit must stay even when no branch leads to it any more.
  "gc.auto=0",
  "maintenance.auto=false",
  "http.lowSpeedLimit=1",
  "http.lowSpeedTime=30",
];

/** A git hook that runs nexacore has these set, and they would point git at the user's own work. */
const REPOSITORY_VARIABLE =
  /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|NAMESPACE|SHALLOW_FILE|GRAFT_FILE|QUARANTINE_PATH|DEFAULT_HASH|\w*OBJECT_DIRECTOR\w+)$/;

const TIME_LIMIT_MINUTES = 10;
const OUTPUT_LIMIT_MEGABYTES = 512;

/** Runs git on a bare repository. The user's settings for credentials and proxies still apply. */
export async function tryGit(
  repository: string,
  words: readonly string[],
  input = "",
): Promise<GitOutcome> {
  const git = requireProgram("git", "git", "a git dependency");
  const options = [`--git-dir=${repository}`, ...SETTINGS.flatMap((each) => ["-c", each])];
  const child = startChild(git, [...options, ...words], { cwd: "/", env: gitEnvironment() });
  const closed = new Promise((resolve) => child.once("close", resolve));
  const chunks: Buffer[] = [];
  let bytes = 0;
  let errors = "";
  let exceeded: string | null = null;
  const giveUp = (reason: string): void => {
    if (exceeded === null) killTree(child);
    exceeded ??= reason;
  };
  child.stdin?.on("error", () => {}).end(input);
  child.stdout?.on("data", (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes <= OUTPUT_LIMIT_MEGABYTES * 2 ** 20) chunks.push(chunk);
    else giveUp(`the files take more than ${OUTPUT_LIMIT_MEGABYTES} MB`);
  });
  child.stderr?.setEncoding("utf8").on("data", (text: string) => {
    errors = (errors + text).slice(0, 10_000);
  });
  const deadline = setTimeout(
    () => giveUp(`git had not finished after ${TIME_LIMIT_MINUTES} minutes`),
    TIME_LIMIT_MINUTES * 60_000,
  );
  const { status } = await endingOf(child).finally(() => clearTimeout(deadline));
  await closed;
  const failure = exceeded ?? (status === 0 ? null : firstErrorLine(errors));
  return { output: Buffer.concat(chunks), failure };
}

/** `task` completes "cannot …". */
export async function runGit(
  task: string,
  repository: string,
  words: readonly string[],
  input = "",
): Promise<Buffer> {
  const { output, failure } = await tryGit(repository, words, input);
  if (failure !== null) throw new ToolError("E0953", `cannot ${task}`, [failure]);
  return output;
}

function gitEnvironment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLE.test(name));
  const usersProtocols = process.env.GIT_ALLOW_PROTOCOL?.split(":") ?? PROTOCOLS;
  return {
    ...Object.fromEntries(inherited),
    GIT_ALLOW_PROTOCOL: PROTOCOLS.filter((each) => usersProtocols.includes(each)).join(":"),
    GIT_TERMINAL_PROMPT: "0",
    GIT_NO_LAZY_FETCH: "1",
    GIT_NO_REPLACE_OBJECTS: "1",
    LC_ALL: "C",
  };
}

/** A server chooses part of this text, so it gets no control characters onto the terminal. */
function firstErrorLine(errors: string): string {
  const line = errors.split("\n").find((each) => /^(?!warning:|hint:)\S/i.test(each));
  if (line === undefined) return "git failed without saying why";
  return `git says: ${line.replace(/^(?:fatal|error): |\p{Cc}/gu, "").slice(0, 300)}`;
}
