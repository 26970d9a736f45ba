import { randomBytes } from "node:crypto";
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { alternate, type Benchmark, type Comparison } from "../benchmark.ts";
import { measure } from "../measure.ts";
import { buildServer, type Served, serve } from "../serving.ts";

const MEBIBYTES = 1024;
const RUNS_LIMIT = 2;

type Sample = Served<Record<"upload" | "download", number>>;

/** curl uploads 1 GiB as a multipart form, and downloads it again. It must come back unchanged. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const [ourBinary, peerBinary] = [
    buildServer("servers/files.nx", folder),
    buildServer("peers/http/files.go", folder),
  ];
  for (let count = 0; count < MEBIBYTES; count++) {
    appendFileSync(join(folder, "original"), randomBytes(2 ** 20));
  }
  const { ours, peer } = await alternate(
    Math.min(runs, RUNS_LIMIT),
    () => sample(ourBinary, folder),
    () => sample(peerBinary, folder),
  );
  const compare = (name: string, unit: string, figure: (each: Sample) => number): Comparison => ({
    name,
    unit,
    peerName: "Go net/http",
    ours: ours.map(figure),
    peer: peer.map(figure),
  });
  return [
    compare("1 GiB upload", "ms", ({ result }) => result.upload),
    compare("1 GiB download", "ms", ({ result }) => result.download),
    compare("1 GiB both ways, peak memory", "MB", ({ megabytes }) => megabytes),
  ];
};

function sample(binary: string, folder: string): Promise<Sample> {
  const curl = (...words: string[]): number =>
    measure(["curl", "--silent", "--show-error", "--fail", ...words], folder).milliseconds;
  const transfer = (port: number): Sample["result"] => {
    const upload = curl("--form", "stored=@original", `http://127.0.0.1:${port}/upload`);
    const stored = `http://127.0.0.1:${port}/files/stored`;
    // Saving a gigabyte would time the disk, so the copy that is checked is fetched untimed.
    const download = curl("--output", "/dev/null", stored);
    curl("--output", "returned", stored);
    measure(["cmp", "original", "returned"], folder);
    for (const name of ["stored", "returned"]) rmSync(join(folder, name));
    return { upload, download };
  };
  return serve([binary], { env: { FOLDER: folder }, load: transfer });
}
