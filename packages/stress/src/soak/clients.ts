import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type Ledger, type OrderLine, PRODUCTS } from "./ledger.ts";
import { RawConnection, type Reply, requestText } from "./raw-connection.ts";

/** Under the server's idle timeout, so it never has a reason to close a connection. */
const LONGEST_PAUSE_MILLISECONDS = 60_000;
const SLOW_PIECES = 8;
const SLOW_PAUSE_MILLISECONDS = 1000;
const UNREAD_REQUESTS = 10;

export interface ClientSettings {
  readonly port: number;
  /** The mean time between two things that one client does. */
  readonly pauseMilliseconds: number;
  readonly ledger: Ledger;
  /** Whether the database has been out of reach at any moment since this one. */
  hasHadOutageSince(time: number): boolean;
}

interface Client {
  connection: RawConnection;
  lastOrder: string | null;
}

type Action = (client: Client) => Promise<void>;

/** Clients that each hold a connection, and now and then do something with it. */
export class Clients {
  /** How often each thing was done. */
  readonly tally: Map<string, number> = new Map();
  readonly faults: Map<string, number> = new Map();
  private isStopping = false;
  private readonly sleepers = new Set<() => void>();
  private readonly loops: Promise<void>[] = [];

  /** Each action's name, once for each per cent of the time that it is chosen. */
  private readonly choices: readonly (readonly [string, Action])[] = (
    [
      ["reads", 55, (client) => this.read(client)],
      ["orders", 20, (client) => this.order(client, 1)],
      ["cancellations", 4, (client) => this.cancel(client)],
      ["panics", 3, (client) => this.panic(client)],
      ["slowly sent orders", 5, (client) => this.order(client, SLOW_PIECES)],
      ["slowly read pipelines", 3, (client) => this.readLate(client)],
      ["vanishings", 10, (client) => this.disconnectAbruptly(client)],
    ] satisfies [string, number, Action][]
  ).flatMap(([name, share, action]) =>
    Array.from({ length: share }, () => [name, action] as const),
  );

  constructor(private readonly settings: ClientSettings) {}

  async connect(count: number): Promise<void> {
    while (this.loops.length < count) {
      this.loops.push(
        this.runClient({
          connection: await RawConnection.open(this.settings.port),
          lastOrder: null,
        }),
      );
    }
  }

  /** Lets each client finish what it is doing. */
  async stop(): Promise<void> {
    this.isStopping = true;
    for (const wake of this.sleepers) wake();
    await Promise.all(this.loops);
  }

  private async runClient(client: Client): Promise<void> {
    const longest = Math.min(2 * this.settings.pauseMilliseconds, LONGEST_PAUSE_MILLISECONDS);
    while (await this.pause(Math.random() * longest)) {
      const [name, action] = this.choices[randomInt(this.choices.length)] ?? [];
      try {
        await action?.(client);
        count(this.tally, `${name}`);
      } catch (error) {
        count(this.faults, `${name}: ${error instanceof Error ? error.message : error}`);
        break;
      }
    }
    client.connection.socket.destroy();
  }

  /** Tells whether the soak still goes on. */
  private async pause(milliseconds: number): Promise<boolean> {
    if (this.isStopping) return false;
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.sleepers.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, milliseconds);
      this.sleepers.add(wake);
    });
    return !this.isStopping;
  }

  private async read({ connection, lastOrder }: Client): Promise<void> {
    const path = lastOrder ? `/orders/${lastOrder}` : `/products/${anySku()}`;
    await this.succeeds(200, () => connection.ask(requestText(`GET ${path}`)));
  }

  private async order(client: Client, pieces: number): Promise<void> {
    const { lines, request } = anyOrder();
    const size = Math.ceil(request.length / pieces);
    let sent = 0;
    for (; sent + size < request.length; sent += size) {
      client.connection.socket.write(request.slice(sent, sent + size));
      await this.pause(SLOW_PAUSE_MILLISECONDS);
    }
    const reply = await this.succeeds(201, () => client.connection.ask(request.slice(sent)));
    if (!reply) return;
    const { id }: { id: string } = JSON.parse(reply.body);
    client.lastOrder = id;
    this.settings.ledger.notePlaced(id, lines);
  }

  private async cancel(client: Client): Promise<void> {
    if (client.lastOrder === null) await this.order(client, 1);
    const { connection, lastOrder } = client;
    if (lastOrder === null) return;
    const cancel = (): Promise<Reply> =>
      connection.ask(requestText(`POST /orders/${lastOrder}/cancel`));
    if (await this.succeeds(200, cancel)) this.settings.ledger.noteCancelled(lastOrder);
  }

  private async panic({ connection }: Client): Promise<void> {
    await this.succeeds(500, () => connection.ask(requestText("POST /panic")));
  }

  private async readLate({ connection }: Client): Promise<void> {
    const start = performance.now();
    connection.socket.pause().write(requestText("GET /products?limit=200").repeat(UNREAD_REQUESTS));
    await this.pause(SLOW_PIECES * SLOW_PAUSE_MILLISECONDS);
    connection.socket.resume();
    for (let read = 0; read < UNREAD_REQUESTS; read++) {
      await this.succeeds(200, () => connection.reply(), start);
    }
  }

  /** Leaves in the middle of a request, or before its answer. Another client takes the place. */
  private async disconnectAbruptly(client: Client): Promise<void> {
    const { request } = anyOrder();
    const { socket } = client.connection;
    socket.write(randomInt(2) === 0 ? request : request.slice(0, randomInt(request.length)));
    await sleep(randomInt(3));
    if (randomInt(2) === 0) socket.resetAndDestroy();
    else socket.destroy();
    client.connection = await RawConnection.open(this.settings.port);
  }

  /** Gives null for a failure that an outage excuses, and throws for any other. */
  private async succeeds(
    expected: number,
    ask: () => Promise<Reply>,
    start: number = performance.now(),
  ): Promise<Reply | null> {
    const reply = await ask();
    if (reply.status === expected) return reply;
    if (reply.status < 500 || !this.settings.hasHadOutageSince(start)) {
      throw new Error(`status ${reply.status} instead of ${expected}`);
    }
    count(this.tally, "errors while the database was down");
    return null;
  }
}

function anySku(): string {
  return `sku${1 + randomInt(PRODUCTS)}`;
}

function anyOrder(): { lines: OrderLine[]; request: string } {
  const lines = [...new Set([anySku(), anySku()])].map((sku) => ({
    sku,
    quantity: 1 + randomInt(9),
  }));
  return { lines, request: requestText("POST /orders", { email: "soak@example.com", lines }) };
}

function count(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}
