import { join } from "node:path";
import type { Progress } from "@nexacore/build";
import { profileNamed, Session } from "@nexacore/build";
import type { Environment } from "@nexacore/system";
import {
  CompilerBug,
  endingOf,
  hasErrors,
  INSTALLATION_FOLDER,
  startChild,
  ToolError,
} from "@nexacore/system";

/**
 * tools/database.nx, through which the commands reach PostgreSQL. Being NexaCore, it reads a URL
 * and applies a migration exactly as the user's program will.
 */
export class DatabaseTool {
  static async build(progress: Progress): Promise<DatabaseTool> {
    const folder = join(INSTALLATION_FOLDER, "tools");
    const location = { kind: "file", folder, file: "database.nx" } as const;
    const session = await Session.open(location, { profile: profileNamed("debug"), progress });
    const reports = await session.checkProgram();
    if (hasErrors(reports)) {
      const evidence = reports.map((report) => report.message).join("\n");
      throw new CompilerBug("the database tool does not compile", evidence);
    }
    const { path } = await session.buildProgram();
    await session.save();
    return new DatabaseTool(path);
  }

  private constructor(private readonly binary: string) {}

  /** Passes on its output as it comes, and throws its failure. */
  async run(
    words: readonly string[],
    env: Environment,
    input = "",
    onOutput: (text: string) => void = () => {},
  ): Promise<void> {
    const child = startChild(this.binary, words, { env });
    const closed = new Promise((resolve) => child.once("close", resolve));
    let complaint = "";
    child.stdin?.on("error", () => {}).end(input);
    child.stdout?.setEncoding("utf8").on("data", onOutput);
    child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      complaint += text;
    });
    const { status, signal } = await endingOf(child);
    await closed;
    if (status === 0) return;
    const message = complaint.trim().replace(/^error: /, "") || `it was ended by ${signal}`;
    throw new ToolError("E0932", message);
  }
}
