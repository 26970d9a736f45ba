import { alternate, type Benchmark } from "../benchmark.ts";
import { Cluster } from "../postgres-cluster.ts";
import { buildServer, compareLoads, countRequests, type Served, serve } from "../serving.ts";

const TABLE = `
  create table items (id bigint primary key, name text not null);
  insert into items select n, 'item ' || n from generate_series(1, 10000) as n;
  analyze items`;

/** A route that reads one of 10,000 rows by its key, through a pool of 16. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const ours = buildServer("servers/query.nx", folder);
  const peer = buildServer("peers/query/fasthttp_pgx.go", folder);
  const cluster = await Cluster.create();
  try {
    cluster.psql(TABLE);
    const samples = await alternate(
      runs,
      () => sample(ours, cluster),
      () => sample(peer, cluster),
    );
    return compareLoads("Single-query requests", "Go fasthttp, pgx", samples, 1.2);
  } finally {
    await cluster.remove();
  }
};

function sample(binary: string, cluster: Cluster): Promise<Served<number>> {
  const load = async (port: number): Promise<number> => {
    const url = `http://127.0.0.1:${port}/item`;
    const body = await (await fetch(url)).text();
    if (!/^\{"id":(\d+),"name":"item \1"\}$/.test(body)) {
      throw new Error(`${binary} answered ${body}`);
    }
    return countRequests(url);
  };
  return serve([binary], load, { DATABASE_URL: cluster.url() });
}
