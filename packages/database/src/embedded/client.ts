import type { Socket } from "node:net";
import type { Request, SessionQueue, SessionUser } from "./session-queue.ts";
import {
  bodyText,
  CANCEL_REQUEST,
  ENCRYPTION_REQUESTS,
  errorMessage,
  MessageReader,
  message,
  typeOf,
} from "./wire.ts";

export interface Greeting {
  readonly password: string;
  /** What a server tells each client about itself, such as `server_version`. */
  readonly parameters: Readonly<Record<string, string>>;
}

const ASK_FOR_PASSWORD = 3;
const AUTHENTICATED = 0;
/** Not the session's own number, which is how `db.postgres` knows this server and that its session is shared. */
const MADE_UP_PROCESS = 2 ** 30;
/** PGlite would wait for the rows inside one call, where they can never arrive. */
const COPY_FROM_CLIENT = /\bcopy\s[^;']*\sfrom\s+stdin\b/i;

/** One connection. It is greeted here, and its requests then wait their turn for the session. */
export class Client implements SessionUser {
  private readonly reader = new MessageReader();
  private stage: "startup" | "password" | "ready" = "startup";
  private unfinished: Buffer[] = [];

  constructor(
    private readonly socket: Socket,
    private readonly session: SessionQueue,
    private readonly greeting: Greeting,
  ) {
    socket.setNoDelay();
    socket.on("data", (chunk: Buffer) => this.receive(chunk));
    socket.on("error", () => {}).on("close", () => session.leave(this));
  }

  send(bytes: Buffer): void {
    if (this.socket.writable) this.socket.write(bytes);
  }

  dismiss(code: string, reason: string): void {
    this.socket.end(errorMessage("FATAL", code, reason));
    this.session.leave(this);
  }

  private receive(chunk: Buffer): void {
    this.reader.push(chunk);
    while (this.socket.writable) {
      const next = this.reader.next(this.stage !== "startup");
      if (next === null) return;
      if (next === "malformed") this.dismiss("08P01", "this is not PostgreSQL's protocol");
      else if (this.stage === "startup") this.start(next.readInt32BE(4));
      else if (this.stage === "password") this.authenticate(bodyText(next));
      else this.accept(next);
    }
  }

  private start(code: number): void {
    if (code === CANCEL_REQUEST) this.socket.end();
    else if (ENCRYPTION_REQUESTS.includes(code)) this.send(Buffer.from("N"));
    else {
      this.send(message("R", ASK_FOR_PASSWORD));
      this.stage = "password";
    }
  }

  private authenticate(given: string): void {
    const { password, parameters } = this.greeting;
    if (given !== `${password}\0`) {
      this.dismiss("28P01", "password authentication failed for the embedded database");
      return;
    }
    const settings = Object.entries(parameters).map(([name, value]) =>
      message("S", `${name}\0${value}\0`),
    );
    const ready = [message("K", MADE_UP_PROCESS, 0), message("Z", "I")];
    this.send(Buffer.concat([message("R", AUTHENTICATED), ...settings, ...ready]));
    this.stage = "ready";
  }

  private accept(next: Buffer): void {
    const type = typeOf(next);
    if (type === "X") this.socket.end();
    else if ("QP".includes(type) && COPY_FROM_CLIENT.test(bodyText(next))) {
      this.dismiss("0A000", "the embedded database cannot COPY from stdin");
    } else {
      this.unfinished.push(next);
      // Sync, Query and Flush are the messages after which a client waits for an answer.
      if ("SQH".includes(type)) this.session.submit(this.takeRequest(type !== "H"));
    }
  }

  private takeRequest(endsInSync: boolean): Request {
    const bytes = Buffer.concat(this.unfinished);
    this.unfinished = [];
    return { user: this, bytes, endsInSync };
  }
}
