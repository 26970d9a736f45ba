import { join } from "node:path";
import { alternate, type Benchmark } from "../benchmark.ts";
import { measure } from "../measure.ts";
import {
  BENCH_FOLDER,
  buildServer,
  CONNECTIONS,
  compareLoads,
  LOAD_SECONDS,
  type Load,
  runLoad,
  serve,
} from "../serving.ts";

const PEERS = join(BENCH_FOLDER, "peers", "websocket");

/** Echoes of a short text message. The load generator checks each one. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const ours = buildServer("servers/echo.nx", folder);
  const generator = join(folder, "load");
  measure(["cc", "-O2", "-o", generator, join(PEERS, "load.c")], folder);
  const countEchoes = (port: number): Load => ({
    count: Number(runLoad([generator, ...[port, CONNECTIONS, LOAD_SECONDS].map(String)])),
  });
  const samples = await alternate(
    runs,
    () => serve([ours], countEchoes),
    () => serve([process.execPath, join(PEERS, "echo.mjs")], countEchoes),
  );
  return compareLoads("WebSocket echoes", "Node ws", samples, { rate: 1.5, memory: 1 });
};
