import { alternate, type Benchmark } from "../benchmark.ts";
import { compareLoads, LOAD_SECONDS, type Load, runWrk, WARM_UP_SECONDS } from "../load.ts";
import { buildServer, type Served, serve } from "../serving.ts";

const EXPECTED = '{"message":"Hello, World!","id":1}';

/** Some costs grow with the number of open connections, and show only in the thousands. */
const CROWD = 5000;
const CROWDED_RUNS_LIMIT = 3;

/** A route that encodes a two-field struct as JSON. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const [ours, netHttp, fastHttp] = [
    contender("servers/json.nx", folder),
    contender("peers/http/nethttp.go", folder),
    contender("peers/http/fasthttp.go", folder),
  ];
  for (let round = 0; round < runs; round++) {
    for (const { binary, samples } of [netHttp, ours, fastHttp]) samples.push(await sample(binary));
  }
  const against = ({ samples }: Contender): Record<"ours" | "peer", Served<Load>[]> => ({
    ours: ours.samples,
    peer: samples,
  });
  const crowded = await alternate(
    Math.min(runs, CROWDED_RUNS_LIMIT),
    () => sample(ours.binary, CROWD),
    () => sample(fastHttp.binary, CROWD),
  );
  const crowdName = `JSON requests on ${CROWD.toLocaleString("en")} connections`;
  return [
    ...compareLoads("JSON requests", "Go net/http", against(netHttp), { rate: 1.5, memory: 0.8 }),
    ...compareLoads("JSON requests", "Go fasthttp", against(fastHttp), { rate: 1.05, memory: 1 }),
    ...compareLoads(crowdName, "Go fasthttp", crowded, { rate: 1, memory: 1 }),
  ];
};

interface Contender {
  readonly binary: string;
  readonly samples: Served<Load>[];
}

function contender(source: string, folder: string): Contender {
  return { binary: buildServer(source, folder), samples: [] };
}

function sample(binary: string, connections?: number): Promise<Served<Load>> {
  const urlAt = (port: number): string => `http://127.0.0.1:${port}/json`;
  return serve([binary], {
    warmUp: async (port) => {
      const body = await (await fetch(urlAt(port))).text();
      if (body !== EXPECTED) throw new Error(`${binary} answered ${body}`);
      runWrk(urlAt(port), WARM_UP_SECONDS);
    },
    load: (port) => runWrk(urlAt(port), LOAD_SECONDS, connections),
  });
}
