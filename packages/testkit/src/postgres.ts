import { type ChildProcess, execFileSync } from "node:child_process";
import { appendFileSync, chownSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { endingOf, entriesOf, findProgram, removeTree, startChild } from "@nexacore/system";
import { freePort } from "./ports.ts";

const DEBIAN_VERSIONS = "/usr/lib/postgresql";
const USER = "app";
const PASSWORD = "s3cret-password";

export interface ClusterOptions {
  /** Lines for postgresql.conf. */
  readonly settings?: readonly string[];
  /** Files for the data folder, by name. */
  readonly files?: Readonly<Record<string, string>>;
}

/** A throwaway PostgreSQL on loopback that asks for a password by SCRAM. For tests and benchmarks. */
export class Cluster {
  static async create({ settings = [], files = {} }: ClusterOptions = {}): Promise<Cluster> {
    const cluster = new Cluster(mkdtempSync(join(tmpdir(), "nexacore-pg-")), await freePort());
    const { folder, data, port, owner } = cluster;
    if (owner) chownSync(folder, owner.uid, owner.gid);
    const options = ["--auth=scram-sha-256", "--encoding=UTF8", "--locale=C", "--no-sync"];
    const account = [`--username=${USER}`, `--pwfile=${cluster.write("password", PASSWORD)}`];
    execFileSync(programPath("initdb"), [...options, ...account, data], { ...owner, cwd: folder });
    for (const [name, text] of Object.entries(files)) cluster.write(join("data", name), text);
    const place = [
      `port = ${port}`,
      "listen_addresses = '127.0.0.1'",
      `unix_socket_directories = '${folder}'`,
    ];
    // Without fsync a commit still survives the death of the server, though not of the machine.
    const lines = [...place, "fsync = off", "dynamic_shared_memory_type = mmap", ...settings];
    appendFileSync(join(data, "postgresql.conf"), `${lines.join("\n")}\n`);
    await cluster.start();
    return cluster;
  }

  readonly user = USER;
  readonly password = PASSWORD;
  /** PostgreSQL refuses to run as root. */
  readonly owner = process.getuid?.() === 0 ? accountOf("nobody") : null;
  private server: ChildProcess | null = null;

  private constructor(
    readonly folder: string,
    readonly port: number,
  ) {}

  url(database = "postgres"): string {
    return `postgres://${USER}:${PASSWORD}@127.0.0.1:${this.port}/${database}`;
  }

  /** Gives the rows, one a line, with `|` between the columns. */
  psql(sql: string, database?: string): string {
    const words = ["-XAtq", "-v", "ON_ERROR_STOP=1", "-c", sql, this.url(database)];
    const options = { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 } as const;
    return execFileSync(programPath("psql"), words, options).trim();
  }

  /** Writes a file that only the server's account can read, and gives its path. */
  write(name: string, text: string): string {
    const path = join(this.folder, name);
    writeFileSync(path, text, { mode: 0o600 });
    if (this.owner) chownSync(path, this.owner.uid, this.owner.gid);
    return path;
  }

  start(): Promise<void> {
    const options = { ...this.owner, cwd: this.folder };
    const server = startChild(programPath("postgres"), ["-D", this.data], options);
    this.server = server;
    let log = "";
    return new Promise((resolve, reject) => {
      server.once("exit", () => reject(new Error(`PostgreSQL did not start:\n${log}`)));
      server.stderr?.on("data", function watch(text: Buffer) {
        log += text;
        if (!log.includes("ready to accept connections")) return;
        server.stderr?.off("data", watch).resume();
        resolve();
      });
    });
  }

  /** `immediate` writes nothing out first, so the next start has to recover as from a crash. */
  async stop(manner: "fast" | "immediate" = "fast"): Promise<void> {
    await this.endWith((server) => server.kill(manner === "fast" ? "SIGINT" : "SIGQUIT"));
  }

  /** Ends every process of the server with SIGKILL, so that no client is told anything. */
  async kill(): Promise<void> {
    await this.endWith((server) => {
      // Stopped, it can neither start another process nor reap one, so the numbers stay good.
      server.kill("SIGSTOP");
      const children = readFileSync(`/proc/${server.pid}/task/${server.pid}/children`, "utf8");
      for (const child of children.match(/\d+/g) ?? []) process.kill(Number(child), "SIGKILL");
      server.kill("SIGKILL");
    });
  }

  async remove(): Promise<void> {
    await this.stop("immediate");
    removeTree(this.folder);
  }

  private get data(): string {
    return join(this.folder, "data");
  }

  private async endWith(signal: (server: ChildProcess) => void): Promise<void> {
    const { server } = this;
    this.server = null;
    if (!server || server.exitCode !== null || server.signalCode !== null) return;
    // Its processes share one pipe for their log, which closes with the last of them.
    const allGone = new Promise((resolve) => server.once("close", resolve));
    signal(server);
    await Promise.all([endingOf(server), allGone]);
  }
}

/** A server on the PATH comes first. Debian keeps its own off it. */
function programPath(name: string): string {
  if (findProgram("initdb")) return name;
  const versions = entriesOf(DEBIAN_VERSIONS).map((entry) => Number(entry.name));
  return versions.length > 0
    ? join(DEBIAN_VERSIONS, `${Math.max(...versions)}`, "bin", name)
    : name;
}

function accountOf(user: string): { uid: number; gid: number } {
  const idOf = (flag: string): number => Number(execFileSync("id", [flag, user]).toString());
  return { uid: idOf("-u"), gid: idOf("-g") };
}
