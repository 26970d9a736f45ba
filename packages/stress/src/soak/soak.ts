import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { residentMegabytes } from "@nexacore/bench";
import { INSTALLATION_FOLDER } from "@nexacore/system";
import { Cluster } from "@nexacore/testkit/postgres";
import { build, PROGRAMS, Service } from "../service.ts";
import { Clients } from "./clients.ts";
import { FIRST_STOCK, Ledger, PRODUCTS } from "./ledger.ts";

const EXAMPLE = join(INSTALLATION_FOLDER, "examples", "orders-api");
const ROUTES = "routes.app(shop)";

/** The soak has this many equal periods. The database restarts in the middle of each. */
const PERIODS = 9;
const DOWNTIME_MILLISECONDS = 500;
/** How soon after the database's return the service must work again. */
const RECOVERY_MILLISECONDS = 1500;
const ALLOWED_GROWTH = 1.1;
/** Beyond one for each client: the pool's, the event loop's, and clients that have just left. */
const SPARE_DESCRIPTORS = 200;
const SHUTDOWN_MILLISECONDS = 40_000;

const OUTAGES: readonly ((cluster: Cluster) => Promise<void>)[] = [
  (cluster) => cluster.stop("fast"),
  (cluster) => cluster.stop("immediate"),
  (cluster) => cluster.kill(),
];

export interface SoakSettings {
  readonly seconds: number;
  readonly connections: number;
  /** Actions a second, over all the clients. */
  readonly rate: number;
  readonly profile: string;
}

/** Runs the orders service under load, while its database comes and goes. Gives the faults. */
export async function soak(settings: SoakSettings, folder: string): Promise<string[]> {
  const binary = build(copyExample(folder), ["--profile", settings.profile], folder);
  const cluster = await Cluster.create();
  try {
    const service = await Service.start([binary], { DATABASE_URL: cluster.url() });
    cluster.psql(`
      insert into products select 'sku' || n, 'Product ' || n, 9.99, ${FIRST_STOCK}
      from generate_series(1, ${PRODUCTS}) as n`);
    const ledger = new Ledger();
    const faults = await runLoad(service, cluster, ledger, settings).catch((error) => [`${error}`]);
    await service.stop(SHUTDOWN_MILLISECONDS).catch((error) => faults.push(`${error}`));
    if (ledger.size === 0) faults.push("no write was acknowledged");
    console.log(`${ledger.size} acknowledged writes were looked for in the database.`);
    return [...faults, ...ledger.audit(cluster)];
  } finally {
    await cluster.remove();
  }
}

async function runLoad(
  { port, child }: Service,
  cluster: Cluster,
  ledger: Ledger,
  { seconds, connections, rate }: SoakSettings,
): Promise<string[]> {
  let recoveredAt = 0;
  const clients = new Clients({
    port,
    ledger,
    pauseMilliseconds: (connections / rate) * 1000,
    hasHadOutageSince: (time) => time < recoveredAt,
  });
  const readings: Usage[] = [];
  try {
    await clients.connect(connections);
    const start = performance.now();
    const untilPeriod = (count: number): Promise<void> =>
      sleep(Math.max(0, start + (count * seconds * 1000) / PERIODS - performance.now()));
    for (let period = 0; period < PERIODS; period++) {
      await untilPeriod(period + 0.5);
      recoveredAt = Number.POSITIVE_INFINITY;
      await OUTAGES[period % OUTAGES.length]?.(cluster);
      await sleep(DOWNTIME_MILLISECONDS);
      await cluster.start();
      recoveredAt = performance.now() + RECOVERY_MILLISECONDS;
      await untilPeriod(period + 1);
      const usage = usageOf(child.pid);
      readings.push(usage);
      const elapsed = Math.round((performance.now() - start) / 1000);
      console.log(
        `${elapsed} s: ${usage.megabytes.toFixed(1)} MB, ${usage.descriptors} open files, ` +
          `${ledger.size} acknowledged writes`,
      );
    }
  } finally {
    await clients.stop();
  }
  const listed = (counts: ReadonlyMap<string, number>): string[] =>
    [...counts].map(([what, count]) => `${count} ${what}`);
  console.log(`${[...listed(clients.tally), `${PERIODS} restarts`].join(", ")}.`);
  return [...listed(clients.faults), ...growthIn(readings, connections)];
}

interface Usage {
  readonly megabytes: number;
  readonly descriptors: number;
}

function usageOf(pid: number | undefined): Usage {
  return {
    megabytes: residentMegabytes(pid, "now"),
    descriptors: readdirSync(`/proc/${pid}/fd`).length,
  };
}

/** Compares the last third of the soak with the first, by whose end every kind of outage is past. */
function growthIn(readings: readonly Usage[], connections: number): string[] {
  const peak = (usages: readonly Usage[]): number =>
    Math.max(...usages.map(({ megabytes }) => megabytes));
  const [early, late] = [peak(readings.slice(0, PERIODS / 3)), peak(readings.slice(-PERIODS / 3))];
  const descriptors = Math.max(...readings.map((usage) => usage.descriptors));
  const faults: string[] = [];
  if (!(late <= early * ALLOWED_GROWTH)) {
    faults.push(`memory grew from ${early.toFixed(1)} to ${late.toFixed(1)} MB`);
  }
  if (descriptors > connections + SPARE_DESCRIPTORS) faults.push(`${descriptors} files were open`);
  return faults;
}

/** The example as it is, but for one more route, which panics. */
function copyExample(folder: string): string {
  const copy = join(folder, "orders-api");
  const filter = (path: string): boolean => !["target", ".nexa"].includes(basename(path));
  cpSync(EXAMPLE, copy, { recursive: true, filter });
  cpSync(join(PROGRAMS, "panics.nx"), join(copy, "src", "panics.nx"));
  const main = join(copy, "src", "main.nx");
  const text = readFileSync(main, "utf8");
  if (!text.includes(ROUTES)) throw new Error(`the example's main no longer says ${ROUTES}`);
  writeFileSync(main, `use panics\n${text.replace(ROUTES, `panics.add_to(${ROUTES})`)}`);
  return copy;
}
