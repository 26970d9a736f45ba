// Local git repositories that stand in for a dependency's host.

import { execFileSync } from "node:child_process";
import { createFolder, type Files, manifest, writeFiles } from "./projects.ts";

const IDENTITY = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
const NO_SETTINGS = { GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };

export class Library {
  readonly url = createFolder();

  constructor(readonly name: string) {
    this.git(["init", "--quiet", "--template=", "--initial-branch=main"]);
  }

  /** Commits and tags a version, whose `version()` says which it is. Gives the commit. */
  release(version: string, dependencies: string[] = [], files: Files = {}): string {
    const commit = this.commit({
      "nexa.toml": manifest(this.name, ...dependencies).replace("0.1.0", version),
      "src/lib.nx": `pub fn version() -> String:\n    "${version}"\n`,
      ...files,
    });
    this.git(["tag", "--force", "--annotate", "--message=release", `v${version}`]);
    return commit;
  }

  commit(files: Files = {}): string {
    writeFiles(this.url, files);
    this.git(["add", "--all"]);
    this.git(["commit", "--quiet", "--allow-empty", "--message=change"]);
    return this.git(["rev-parse", "HEAD"]);
  }

  /** Its line in another manifest. */
  entry(...keys: string[]): string {
    return `${this.name} = { ${[`git = "${this.url}"`, ...keys].join(", ")} }`;
  }

  git(words: string[], input = ""): string {
    const options = {
      cwd: this.url,
      env: { ...process.env, ...NO_SETTINGS },
      input,
      stdio: "pipe" as const,
    };
    return execFileSync("git", [...IDENTITY, ...words], options)
      .toString()
      .trim();
  }
}
