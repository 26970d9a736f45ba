import { alternate, type Benchmark, type Comparison } from "../benchmark.ts";
import { buildServer, compareLoads, countRequests, type Served, serve } from "../serving.ts";

const EXPECTED = '{"message":"Hello, World!","id":1}';

const PEERS = [
  { name: "Go net/http", source: "peers/http/nethttp.go", atLeast: 1.5 },
  { name: "Go fasthttp", source: "peers/http/fasthttp.go", atLeast: 1.05 },
];

/** A route that encodes a two-field struct as JSON. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const ours = buildServer("servers/json.nx", folder);
  const comparisons: Comparison[] = [];
  for (const { name, source, atLeast } of PEERS) {
    const peer = buildServer(source, folder);
    const samples = await alternate(
      runs,
      () => sample(ours),
      () => sample(peer),
    );
    comparisons.push(...compareLoads("JSON requests", name, samples, atLeast));
  }
  return comparisons;
};

function sample(binary: string): Promise<Served<number>> {
  return serve([binary], async (port) => {
    const url = `http://127.0.0.1:${port}/json`;
    const body = await (await fetch(url)).text();
    if (body !== EXPECTED) throw new Error(`${binary} answered ${body}`);
    return countRequests(url);
  });
}
