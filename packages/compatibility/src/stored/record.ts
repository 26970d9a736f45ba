/** Has a compiler write each kind of data that users keep, for the packages in `samples/stored/`. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { entriesOf, filesUnder } from "@nexacore/system";
import { Cluster } from "@nexacore/testkit/postgres";
import { FILES } from "../releases.ts";
import { SAMPLES, Sandbox } from "../sandbox.ts";
import { versionOfPglite } from "./pglite.ts";

/** The package that has the lockfile and the database. */
export const SHOP = "shop";

/** Each is one run of the shop. Between them they leave a job in every state. */
const STEPS = ["begin", "crash", "hold", "enqueue"];

/** What `record.json` holds. */
export interface StoredRecord {
  /** When the tables were dumped, in ISO 8601. */
  readonly writtenAt: string;
  /** The exact version that wrote the development database. */
  readonly pglite: string;
  /** The files in `.nexa/`, beside PGlite's own folder. */
  readonly developmentFiles: Readonly<Record<string, string>>;
  /** That folder's name. */
  readonly developmentFolder: string;
}

/** Gives the contents of a release's files, by their paths in its folder. */
export function recordStoredData(launcher: string): Promise<Map<string, string>> {
  const samples = join(SAMPLES, "stored");
  const record = async (sandbox: Sandbox): Promise<Map<string, string>> => {
    const read = (...parts: string[]): string => readFileSync(sandbox.path(...parts), "utf8");
    for (const step of STEPS) await sandbox.nexacore(SHOP, ["run", "--", step]);
    const tables = await dumpTables(sandbox);
    const entries = entriesOf(sandbox.path(SHOP, ".nexa"));
    const details: StoredRecord = {
      writtenAt: new Date().toISOString(),
      pglite: versionOfPglite(launcher),
      developmentFiles: Object.fromEntries(
        entries
          .filter((each) => each.isFile())
          .map(({ name }) => [name, read(SHOP, ".nexa", name)]),
      ),
      developmentFolder: entries.find((each) => each.isDirectory())?.name ?? "",
    };
    const kept = [...filesUnder(samples), `${SHOP}/nexa.lock`];
    return new Map([
      ...kept.map((file): [string, string] => [join(FILES.packages, file), read(file)]),
      [FILES.tables, tables],
      [FILES.record, `${JSON.stringify(details, null, 2)}\n`],
    ]);
  };
  return Sandbox.with([samples], record, launcher);
}

async function dumpTables(sandbox: Sandbox): Promise<string> {
  const cluster = await Cluster.create({ settings: ["timezone = 'UTC'"] });
  try {
    const databaseUrl = cluster.url();
    for (const step of STEPS) await sandbox.nexacore(SHOP, ["run", "--", step], { databaseUrl });
    const options = ["--column-inserts", "--no-owner", "--no-privileges", "--no-comments"];
    const dump = execFileSync("pg_dump", [...options, databaseUrl], { encoding: "utf8" });
    // Its settings and psql's commands differ between versions, and PGlite must run the text too.
    const noise = /^(?:--|\\|SET |SELECT pg_catalog\.set_config).*\n/gm;
    return `${dump
      .replace(noise, "")
      .replace(/\n{2,}/g, "\n")
      .trim()}\n`;
  } finally {
    await cluster.remove();
  }
}
