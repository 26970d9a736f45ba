// Starts examples/orders-api, and shows a few requests with their replies.

import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { LAUNCHER, ROOT } from "./layout.mjs";

const HOST = "127.0.0.1";
const USUAL_PORT = 8080;
const POLL_MILLISECONDS = 100;
const CONFIRMATION_POLLS = 100;

/** Gives the exit status. On a terminal, the service then runs until Ctrl-C. */
export async function tourOrdersApi() {
  const port =
    (await claimablePort(Number(process.env.PORT ?? USUAL_PORT))) ?? (await claimablePort(0));
  const base = `http://${HOST}:${port}`;
  console.log("Compiling and starting examples/orders-api.");
  // The tour writes data, so it keeps to the embedded database whatever DATABASE_URL may name.
  const settings = { HOST, PORT: String(port), DATABASE_URL: "" };
  const service = spawn(process.execPath, [LAUNCHER, "run", join(ROOT, "examples", "orders-api")], {
    env: { LOG_LEVEL: "warn", ...process.env, ...settings },
    stdio: ["ignore", "inherit", "inherit"],
  });
  const ended = once(service, "exit").then(([status]) => status ?? 1);
  // A terminal sends Ctrl-C to the service too, whose end is then awaited.
  process.on("SIGINT", () => process.stdout.isTTY || service.kill("SIGINT"));
  process.on("SIGTERM", () => service.kill());

  try {
    while (!(await isHealthy(base))) {
      if (service.exitCode !== null || service.signalCode !== null) return (await ended) || 1;
      await sleep(POLL_MILLISECONDS);
    }
    await showRequests(base);
  } catch (error) {
    console.error(`The tour stopped: ${error.message}`);
    service.kill();
    await ended;
    return 1;
  }
  console.log("\n`npm link` puts the `nexacore` command on your PATH.");
  if (process.stdout.isTTY) console.log(`Serving until Ctrl-C. Try:\n\n  curl ${base}/orders\n`);
  else service.kill();
  return ended;
}

async function showRequests(base) {
  // The data outlives the tour, so each needs a product of its own.
  const sku = `tea-${randomBytes(3).toString("hex")}`;
  const order = (quantity) => ({ email: "buyer@example.com", lines: [{ sku, quantity }] });
  const show = async (title, expectedStatus, path, value) => {
    const body = value && JSON.stringify(value);
    const method = body ? "POST" : "GET";
    const headers = { "content-type": "application/json" };
    const reply = await fetch(base + path, { method, headers, body });
    const text = await reply.text();
    console.log(`\n# ${title}\n> ${method} ${path} ${body ?? ""}`.trimEnd());
    console.log(`< ${reply.status} ${text}`);
    if (reply.status !== expectedStatus) throw new Error(`expected status ${expectedStatus}`);
    return JSON.parse(text);
  };

  const product = { sku, name: "Green tea", price: "4.50", stock: 5 };
  await show("Add a product", 201, "/products", product);
  const { id } = await show("Order some, in one transaction", 201, "/orders", order(3));
  await show("Order more than is left", 409, "/orders", order(3));
  await show("Break a constraint of the request's type", 422, "/orders", order(0));
  for (let poll = 0; poll < CONFIRMATION_POLLS; poll++) {
    const { status } = await (await fetch(`${base}/orders/${id}`)).json();
    if (status !== "placed") break;
    await sleep(POLL_MILLISECONDS);
  }
  await show("Meanwhile, a background job confirms the order", 200, `/orders/${id}`);
}

function isHealthy(base) {
  return fetch(`${base}/health`).then(
    (reply) => reply.ok,
    () => false,
  );
}

/** `wanted` if it is free, or any free port for 0. */
async function claimablePort(wanted) {
  const server = createServer();
  try {
    await once(server.listen(wanted, HOST), "listening");
  } catch {
    return null;
  }
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}
