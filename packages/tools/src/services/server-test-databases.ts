import { randomBytes } from "node:crypto";
import type { Progress } from "@nexacore/build";
import type { Environment } from "@nexacore/system";
import { ToolError } from "@nexacore/system";
import { DatabaseTool } from "./database-tool.ts";
import type { Lease } from "./services.ts";

/** A new database for each test, on the server in DATABASE_URL, whose own data is never touched. */
export class ServerTestDatabases {
  private tool: Promise<DatabaseTool> | null = null;

  constructor(
    private readonly environment: Environment,
    private readonly progress: Progress,
  ) {}

  async lease(): Promise<Lease> {
    this.tool ??= DatabaseTool.build(this.progress);
    const tool = await this.tool;
    const name = `nexacore_test_${randomBytes(8).toString("hex")}`;
    await tool.run(["create", name], this.environment).catch(explainRefusal);
    return {
      variables: { DATABASE_URL: withDatabase(this.environment.DATABASE_URL ?? "", name) },
      release: () => tool.run(["drop", name], this.environment),
    };
  }

  async stop(): Promise<void> {}
}

/** libpq lets a later setting override an earlier one, in both forms of connection string. */
function withDatabase(url: string, name: string): string {
  if (!/^postgres(?:ql)?:\/\//.test(url)) return `${url} dbname=${name}`;
  const trimmed = url.replace(/[?&]$/, "");
  const afterPassword = trimmed.replace(/^[^/]*\/\/[^@/]*@/, "");
  return `${trimmed}${afterPassword.includes("?") ? "&" : "?"}dbname=${name}`;
}

function explainRefusal(error: unknown): never {
  if (!(error instanceof ToolError)) throw error;
  throw new ToolError(error.code, `cannot make a database for a test: ${error.message}`, [
    "each test gets a new database on the server in DATABASE_URL, so its user needs CREATEDB",
    "without DATABASE_URL, tests use the embedded database",
  ]);
}
