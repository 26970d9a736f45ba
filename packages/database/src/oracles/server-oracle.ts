import type { AppliedSchema, Description } from "@nexacore/sql";
import { type Connection, Describer, listTables, type Message } from "@nexacore/sql/describe";
import pg from "pg";
import type { Oracle } from "./oracle.ts";

const CONNECT_PATIENCE_MILLISECONDS = 10_000;
const ANSWER_PATIENCE_SECONDS = 30;

interface Link {
  readonly client: pg.Client;
  readonly connection: Connection;
  readonly describer: Describer;
}

/** A real server, taken as it is. It is sent only catalog reads, Parse and Describe. */
export class ServerOracle implements Oracle {
  private link: Promise<Link> | null = null;
  private lastAnswer: Promise<unknown> = Promise.resolve();

  constructor(private readonly url: string) {}

  schema(): Promise<AppliedSchema> {
    return this.inTurn(async (link) => ({
      kind: "ready",
      tables: await listTables(link.connection),
    }));
  }

  describe(texts: readonly string[]): Promise<Description[]> {
    return this.inTurn((link) => link.describer.describeAll(texts));
  }

  rest(): void {
    this.close();
  }

  close(): void {
    this.link?.then(({ client }) => client.end()).catch(() => {});
    this.link = null;
  }

  private inTurn<Answer>(ask: (link: Link) => Promise<Answer>): Promise<Answer> {
    this.link ??= openLink(this.url);
    const answer = Promise.all([this.link, this.lastAnswer]).then(([link]) => ask(link));
    this.lastAnswer = answer.catch(() => {});
    return answer;
  }
}

async function openLink(url: string): Promise<Link> {
  const client = new pg.Client({
    // So that `sslmode` means what it does to the program itself, which uses libpq.
    connectionString: `${url}${url.includes("?") ? "&" : "?"}uselibpqcompat=true`,
    connectionTimeoutMillis: CONNECT_PATIENCE_MILLISECONDS,
    application_name: "nexacore check",
  });
  await client
    .on("error", () => {})
    .connect()
    .catch((error: unknown) => {
      client.connection.stream.destroy();
      throw error;
    });
  const wire = client.connection;
  // The client would take answers to messages that it did not send for a fault.
  for (const event of [
    "errorMessage",
    "parseComplete",
    "rowDescription",
    "dataRow",
    "commandComplete",
  ]) {
    wire.removeAllListeners(event);
  }
  const connection: Connection = {
    run: (sql) => exchange(wire, () => wire.query(sql)),
    prepare: (text) =>
      exchange(wire, () => {
        wire.parse({ name: "", text, types: [] }, true);
        wire.describe({ type: "S", name: "" }, true);
        wire.sync();
      }),
  };
  return { client, connection, describer: new Describer(connection) };
}

function exchange(wire: pg.Connection, send: () => void): Promise<Message[]> {
  return new Promise((resolve, reject) => {
    const messages: Message[] = [];
    const finish = (failure: string | null): void => {
      clearTimeout(deadline);
      wire.off("message", onMessage).off("end", onEnd);
      if (failure === null) resolve(messages);
      else reject(new Error(failure));
    };
    const onMessage = (message: Message): void => {
      if (message.name === "readyForQuery") finish(null);
      else messages.push(message);
    };
    const onEnd = (): void => finish("the server closed the connection");
    const deadline = setTimeout(() => {
      finish(`it gave no answer in ${ANSWER_PATIENCE_SECONDS} seconds`);
      wire.stream.destroy();
    }, ANSWER_PATIENCE_SECONDS * 1000);
    wire.on("message", onMessage).on("end", onEnd);
    send();
  });
}
