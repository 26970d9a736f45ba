import { Cluster } from "@nexacore/testkit/postgres";
import { alternate, type Benchmark, type Comparison } from "../benchmark.ts";
import { compareLoads, LOAD_SECONDS, type Load, runWrk, WARM_UP_SECONDS } from "../load.ts";
import { buildServer, type Served, serve } from "../serving.ts";

const TABLE = `
  create table items (id bigint primary key, name text not null, views bigint not null default 0);
  insert into items select n, 'item ' || n from generate_series(1, 10000) as n;
  analyze items`;

const RUNS_LIMIT = 3;

interface Route {
  readonly name: string;
  readonly path: string;
  /** How many items its answer holds. */
  readonly items: number;
  readonly writes: boolean;
  /** The goal for our rate divided by the peer's. */
  readonly rate: number;
}

const ROUTES: readonly Route[] = [
  { name: "single-query requests", path: "/item", items: 1, writes: false, rate: 1.5 },
  { name: "20-query requests", path: "/items", items: 20, writes: false, rate: 1 },
  { name: "updating requests", path: "/view", items: 1, writes: true, rate: 1 },
];

/** Routes that read or update some of 10,000 rows by their keys, through a pool of 16. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const ours = buildServer("servers/query.nx", folder);
  const peer = buildServer("peers/query/fasthttp_pgx.go", folder);
  const cluster = await Cluster.create();
  try {
    cluster.psql(TABLE);
    const comparisons: Comparison[] = [];
    for (const route of ROUTES) {
      const samples = await alternate(
        Math.min(runs, RUNS_LIMIT),
        () => sample(ours, route, cluster),
        () => sample(peer, route, cluster),
      );
      const goals = { rate: route.rate };
      comparisons.push(...compareLoads(route.name, "Go fasthttp, pgx", samples, goals));
    }
    return comparisons;
  } finally {
    await cluster.remove();
  }
};

async function sample(binary: string, route: Route, cluster: Cluster): Promise<Served<Load>> {
  const urlAt = (port: number): string => `http://127.0.0.1:${port}${route.path}`;
  const countViews = (): number => Number(cluster.psql("select sum(views) from items"));
  let before = 0;
  const served = await serve([binary], {
    env: { DATABASE_URL: cluster.url() },
    warmUp: async (port) => {
      const body = await (await fetch(urlAt(port))).text();
      if (body.match(/\{"id":(\d+),"name":"item \1"\}/g)?.length !== route.items) {
        throw new Error(`${binary} answered ${body}`);
      }
      runWrk(urlAt(port), WARM_UP_SECONDS);
      before = countViews();
    },
    load: (port) => runWrk(urlAt(port), LOAD_SECONDS),
  });
  if (route.writes && countViews() - before < served.result.count) {
    throw new Error(`${binary} answered more often than it wrote`);
  }
  return served;
}
