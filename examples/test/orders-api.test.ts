// examples/orders-api as a running service.

import { cpSync } from "node:fs";
import { join } from "node:path";
import {
  buildPath,
  createFolder,
  execute,
  freePort,
  nexacore,
  REPOSITORY,
  start,
} from "@nexacore/testkit";
import { createDatabase, useCluster } from "@nexacore/testkit/cluster";
import { beforeAll, expect, test } from "vitest";

const STOCK = 1_000_000;
const CLIENTS = 16;
const EVENTUALLY = { timeout: 120_000 };

const cluster = useCluster();
const example = createFolder();
let binary: string;

beforeAll(async () => {
  const filter = (path: string) => !/\/(?:target|\.nexa)$/.test(path);
  cpSync(join(REPOSITORY, "examples", "orders-api"), example, { recursive: true, filter });
  binary = await buildPath(example);
});

test("its own tests pass", async () => {
  const { status, stdout } = await nexacore(["test", example], {
    env: { DATABASE_URL: cluster().url() },
  });
  expect(stdout).toMatch(/^[1-9]\d* passed, 0 failed/m);
  expect(status).toBe(0);
});

test("started by itself, it asks for a database", async () => {
  const { status, stderr } = await execute(binary, [], { env: { DATABASE_URL: undefined } });
  expect(stderr).toContain("DATABASE_URL");
  expect(status).toBe(1);
});

test("it outlives the database's death under load, and every acknowledged order is kept", async () => {
  const database = createDatabase(cluster());
  const port = await freePort();
  const env = { DATABASE_URL: cluster().url(database), PORT: `${port}` };
  const service = start(binary, [], { env });
  await service.waitFor(/serving on/, "stderr");
  const call = (path: string, value?: unknown) =>
    fetch(`http://127.0.0.1:${port}${path}`, {
      ...(value !== undefined && { method: "POST", body: JSON.stringify(value) }),
      headers: { "content-type": "application/json" },
    });
  await call("/products", { sku: "tea", name: "Tea", price: "4.50", stock: STOCK });

  const acknowledged: string[] = [];
  const statuses = new Set<number>();
  let failures = 0;
  let isOver = false;
  const clients = Array.from({ length: CLIENTS }, async () => {
    while (!isOver) {
      const order = { email: "buyer@example.com", lines: [{ sku: "tea", quantity: 1 }] };
      const [written, read] = await Promise.all([call("/orders", order), call("/products/tea")]);
      const [body] = await Promise.all([written.json(), read.text()]);
      statuses.add(written.status).add(read.status);
      if (written.ok) acknowledged.push(body.id);
      else failures++;
    }
  });
  const moreOrders = () => {
    const goal = acknowledged.length + 100;
    return expect.poll(() => acknowledged.length, EVENTUALLY).toBeGreaterThan(goal);
  };

  try {
    for (const end of [() => cluster().kill(), () => cluster().stop("fast")]) {
      await moreOrders();
      await end();
      const goal = failures + 2 * CLIENTS;
      await expect.poll(() => failures, EVENTUALLY).toBeGreaterThan(goal);
      expect((await call("/health")).status).toBe(503);
      await cluster().start();
    }
    await moreOrders();
  } finally {
    isOver = true;
    await Promise.all(clients);
  }

  const ask = (sql: string) => cluster().psql(sql, database);
  const stored = new Set(ask("select id from orders").split("\n"));
  expect(acknowledged.filter((id) => !stored.has(id))).toEqual([]);
  expect(Number(ask("select stock from products"))).toBe(STOCK - stored.size);
  expect([...statuses].sort()).toEqual([200, 201, 500]);
  expect(ask("select count(*) > 0 from orders where status = 'confirmed'")).toBe("t");
  expect((await service.stop()).status).toBe(0);
});
