import { execFile, execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { entriesOf, INSTALLATION_FOLDER, removeTree, UsageError } from "@nexacore/system";

export const SAMPLES: string = join(import.meta.dirname, "..", "samples");
export const LAUNCHER: string = join(INSTALLATION_FOLDER, "dist", "nexacore.cjs");

const TIMEOUT_MILLISECONDS = 170_000;

/** With these, the same files give the same commit on any machine and any day. */
const FIXED_COMMITS = {
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_DEFAULT_HASH: "sha1",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_AUTHOR_DATE: "2026-01-01T00:00:00Z",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.com",
  GIT_COMMITTER_DATE: "2026-01-01T00:00:00Z",
};

/** A scratch copy of some packages. Each folder in `repositories/` becomes one, tagged `v1.0.0`. */
export class Sandbox {
  static async with<Value>(
    sources: readonly string[],
    use: (sandbox: Sandbox) => Promise<Value>,
    launcher: string = LAUNCHER,
  ): Promise<Value> {
    const sandbox = new Sandbox(realpathSync(mkdtempSync(join(tmpdir(), "nexacore-"))), launcher);
    try {
      for (const source of sources) cpSync(source, sandbox.folder, { recursive: true });
      for (const { name } of entriesOf(sandbox.path("repositories")))
        sandbox.publish(name, "v1.0.0");
      return await use(sandbox);
    } finally {
      removeTree(sandbox.folder);
    }
  }

  private constructor(
    readonly folder: string,
    private readonly launcher: string,
  ) {}

  path(...parts: string[]): string {
    return join(this.folder, ...parts);
  }

  /** Commits and tags what is in a repository's folder. */
  publish(repository: string, tag: string): void {
    // A hook that runs the tests has variables that point git at the checkout.
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"));
    const env = { ...Object.fromEntries(inherited), ...FIXED_COMMITS };
    const git = (...words: string[]): void =>
      void execFileSync("git", words, { cwd: this.path("repositories", repository), env });
    git("-c", "init.defaultBranch=main", "init", "--quiet", "--template=");
    git("-c", "core.fileMode=false", "add", "--all", "--force");
    git("commit", "--quiet", `--message=${tag}`);
    git("tag", tag);
  }

  /** Runs `nexacore` in a package. Without a URL, a program gets the development database. */
  nexacore(
    project: string,
    words: readonly string[],
    { databaseUrl, status = 0 }: { readonly databaseUrl?: string; readonly status?: number } = {},
  ): Promise<{ stdout: string; stderr: string }> {
    const env = {
      ...process.env,
      DATABASE_URL: databaseUrl,
      LOG_FORMAT: "json",
      LOG_LEVEL: "info",
    };
    const options = { cwd: this.path(project), env, timeout: TIMEOUT_MILLISECONDS };
    const command = [resolve(this.launcher), ...words];
    return new Promise((succeed, fail) => {
      execFile(process.execPath, command, options, (error, stdout, stderr) => {
        const ending = error ? (error.signal ?? error.code) : 0;
        if (ending === status) return succeed({ stdout, stderr });
        const summary = `\`nexacore ${words.join(" ")}\` ended with ${ending} in ${project}`;
        fail(new UsageError(`${summary}:\n${stdout}${stderr}`));
      });
    });
  }
}
