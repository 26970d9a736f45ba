import { createConnection, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { systemErrorCode } from "../errors.ts";
import { hashOf } from "../files/hash.ts";

type Release = () => void;

const RETRY_MILLISECONDS = 10;

/**
 * Runs `work` while no other process on this machine works on `folder`. The lock is a name in
 * Linux's abstract socket namespace: the kernel frees it with its holder, so none goes stale.
 */
export async function withLock<Value>(
  folder: string,
  onWait: () => void,
  work: () => Promise<Value>,
): Promise<Value> {
  const address = addressOf(folder);
  let release = await acquire(address);
  if (!release) onWait();
  while (!release) {
    await holderLeaves(address);
    release = await acquire(address);
  }
  try {
    return await work();
  } finally {
    release();
  }
}

/** Takes the lock of `withLock` if it is free, and gives the function that frees it again. */
export function tryLock(folder: string): Promise<Release | null> {
  return acquire(addressOf(folder));
}

function addressOf(folder: string): string {
  return `\0nexacore-${hashOf(folder)}`;
}

function acquire(path: string): Promise<Release | null> {
  const waiters: Socket[] = [];
  const server = createServer((waiter) => waiters.push(waiter.on("error", () => {})));
  const release = (): void => {
    server.close();
    for (const waiter of waiters) waiter.destroy();
  };
  return new Promise((resolve) => {
    // Where sockets are forbidden the work goes ahead, since every write is atomic by itself.
    server.on("error", (error) =>
      resolve(systemErrorCode(error) === "EADDRINUSE" ? null : release),
    );
    server.listen({ path, exclusive: true }, () => resolve(release));
  });
}

async function holderLeaves(path: string): Promise<void> {
  await new Promise((resolve) => {
    createConnection(path)
      .on("error", () => {})
      .on("close", resolve)
      .resume();
  });
  await sleep(RETRY_MILLISECONDS);
}
