import { join } from "node:path";
import { alternate, type Benchmark } from "../benchmark.ts";
import {
  CONNECTIONS,
  compareLoads,
  LOAD_SECONDS,
  type Load,
  runLoad,
  WARM_UP_SECONDS,
} from "../load.ts";
import { BENCH_FOLDER, measure } from "../measure.ts";
import { buildServer, serve } from "../serving.ts";

const PEERS = join(BENCH_FOLDER, "peers", "websocket");

/** Echoes of a short text message. The load generator checks each one. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const ours = buildServer("servers/echo.nx", folder);
  const generator = join(folder, "load");
  measure(["cc", "-O2", "-o", generator, join(PEERS, "load.c")], folder);
  const countEchoes = (port: number, seconds: number): Load => ({
    count: Number(runLoad([generator, ...[port, CONNECTIONS, seconds].map(String)])),
  });
  const session = {
    warmUp: (port: number): Load => countEchoes(port, WARM_UP_SECONDS),
    load: (port: number): Load => countEchoes(port, LOAD_SECONDS),
  };
  const samples = await alternate(
    runs,
    () => serve([ours], session),
    () => serve([process.execPath, join(PEERS, "echo.mjs")], session),
  );
  return compareLoads("WebSocket echoes", "Node ws", samples, { rate: 1.5, memory: 1 });
};
