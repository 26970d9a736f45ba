import { once } from "node:events";
import { connect, type Socket } from "node:net";

/** Longer than the pool lets a request wait for a connection. */
const REPLY_TIMEOUT_MILLISECONDS = 60_000;

export interface Reply {
  readonly status: number;
  readonly body: string;
}

export function requestText(line: string, body?: unknown): string {
  const text = body === undefined ? "" : JSON.stringify(body);
  const fields = `Host: shop\r\nContent-Type: application/json\r\nContent-Length: ${text.length}`;
  return `${line} HTTP/1.1\r\n${fields}\r\n\r\n${text}`;
}

/** A client's connection, raw so that it can misbehave. */
export class RawConnection {
  static async open(port: number): Promise<RawConnection> {
    const socket = connect({ host: "127.0.0.1", port, noDelay: true });
    await once(socket, "connect");
    return new RawConnection(socket);
  }

  private received = "";
  private ending: string | null = null;
  private notify: () => void = () => {};

  private constructor(readonly socket: Socket) {
    socket.setEncoding("latin1").on("data", (text: string) => {
      this.received += text;
      this.notify();
    });
    socket.on("error", (error) => this.end(error.message));
    socket.on("close", () => this.end("the server closed the connection"));
  }

  ask(request: string): Promise<Reply> {
    this.socket.write(request);
    return this.reply();
  }

  async reply(): Promise<Reply> {
    const deadline = setTimeout(
      () => this.end("the server did not answer"),
      REPLY_TIMEOUT_MILLISECONDS,
    );
    try {
      for (;;) {
        const reply = this.takeReply();
        if (reply) return reply;
        if (this.ending !== null) throw new Error(this.ending);
        await new Promise<void>((resolve) => {
          this.notify = resolve;
        });
      }
    } finally {
      clearTimeout(deadline);
    }
  }

  private takeReply(): Reply | null {
    const { received } = this;
    const headEnd = received.indexOf("\r\n\r\n");
    if (headEnd < 0) return null;
    const length = /^content-length: (\d+)/m.exec(received.slice(0, headEnd))?.[1];
    const [start, end] = [headEnd + 4, headEnd + 4 + Number(length ?? 0)];
    if (received.length < end) return null;
    this.received = received.slice(end);
    return { status: Number(received.split(" ", 2)[1]), body: received.slice(start, end) };
  }

  private end(reason: string): void {
    this.ending ??= reason;
    this.notify();
  }
}
