// The peer of sleepers.nx.
import { setTimeout as sleep } from "node:timers/promises";

async function nap(id) {
  await sleep(2000);
  return id;
}

const tasks = Array.from({ length: 1_000_000 }, (_, id) => nap(id));
console.log(String((await Promise.all(tasks)).reduce((sum, id) => sum + id)));
