import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { INSTALLATION_FOLDER } from "@nexacore/driver";
import { alternate, type Benchmark, type Comparison } from "../benchmark.ts";
import { measure, NEXACORE } from "../measure.ts";

const PEERS = join(INSTALLATION_FOLDER, "packages", "bench", "peers", "json");

/** How often each is repeated, so that Go takes about half a second. */
const ROUNDS: Readonly<Record<string, number>> = { decode: 100, parse: 100, encode: 400 };

/** A thousand orders to structs, to a tree and back to text, beside Go's encoding/json. */
export const benchmark: Benchmark = async ({ folder, runs }) => {
  const [ours, peer] = [join(folder, "orders"), join(folder, "orders-go")];
  const input = join(folder, "orders.json");
  writeFileSync(input, JSON.stringify(Array.from({ length: 1000 }, (_, id) => order(id))));
  measure([NEXACORE, "build", "--release", join(PEERS, "orders.nx"), "-o", ours], folder);
  measure(["go", "build", "-o", peer, join(PEERS, "orders.go")], folder);
  const comparisons: Comparison[] = [];
  for (const [task, rounds] of Object.entries(ROUNDS)) {
    const words = [task, String(rounds), input];
    const expected = measure([peer, ...words], folder).stdout;
    const time = (binary: string): number => {
      const { milliseconds, stdout } = measure([binary, ...words], folder);
      if (stdout !== expected) throw new Error(`${binary} printed ${stdout}, not ${expected}`);
      return milliseconds;
    };
    const samples = await alternate(
      runs,
      () => time(ours),
      () => time(peer),
    );
    comparisons.push({ name: `JSON ${task}`, unit: "ms", peerName: "Go", ...samples });
  }
  return comparisons;
};

function order(id: number): object {
  const items = Array.from({ length: 1 + (id % 5) }, (_, index) => ({
    name: `Green tea no. ${id + index}, première récolte`,
    count: 1 + index,
    // Never whole, since Go would write 2.0 as 2.
    price: (101 + 2 * ((id * 37 + index) % 5000)) / 100,
    tags: ["loose", "organic"].slice(index % 3),
  }));
  const note = id % 4 === 0 ? 'Ring twice.\nAsk for "Sam".' : null;
  return { id: 1_000_000 + id, email: `user${id}@example.com`, note, paid: id % 2 === 0, items };
}
