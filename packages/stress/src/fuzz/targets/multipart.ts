import { deepStrictEqual, doesNotMatch, ok } from "node:assert";
import { post, startParsers } from "./parsers.ts";
import { type Target, utf8 } from "./target.ts";

interface Reading {
  readonly parts?: readonly { readonly file: string | null; readonly content: string }[];
  readonly refusal?: number;
}

const HEADERS = { "content-type": "multipart/form-data; boundary=edge" };
const DELIMITER = "\r\n--edge";
const FIELD = "\r\nContent-Disposition: form-data; name=";
const LARGEST_PIECE = 24;

/** A form must read the same however it arrives, and hold what stands between its boundaries. */
export const multipart: Target = {
  originals: [
    `--edge${FIELD}"a"\r\n\r\none${DELIMITER}${FIELD}b\r\n\r\n${DELIMITER}--\r\n`,
    `--edge${FIELD}"f"; filename="C:\\a/é%22.txt"\r\nContent-Type: a/b\r\n\r\n\0\r\n--edg${DELIMITER}--`,
    `before${DELIMITER}${FIELD}"a;b"; filename=""\r\n\r\n\r\n\r\n--${DELIMITER}--after`,
  ].map(utf8),
  pieces: [DELIMITER, FIELD, ...'\r\n|--|edge|"|;|=|:|\\|/|..|%0A|; filename=|name'.split("|")],
  defaultCount: 40_000,
  start: (folder) =>
    startParsers(folder, async (input, service) => {
      const read = (pieces: readonly Buffer[]): Promise<Reading> =>
        post(service, "/multipart", pieces, HEADERS);
      const whole = await read([input]);
      deepStrictEqual(await read(cut(input)), whole);
      if (!whole.parts) {
        ok(whole.refusal === 400 || whole.refusal === 413, `it gave ${whole.refusal}`);
        return "refused";
      }
      deepStrictEqual(
        whole.parts.map(({ content }) => content),
        contentsOf(input),
      );
      for (const { file } of whole.parts) doesNotMatch(file ?? "none", /[/\\\0]|^\.{0,2}$/);
      return "accepted";
    }),
};

function cut(input: Buffer): Buffer[] {
  const size = 1 + (input.length % LARGEST_PIECE) + (input.length >> 8);
  const pieces: Buffer[] = [];
  for (let at = 0; at < input.length; at += size) pieces.push(input.subarray(at, at + size));
  return pieces;
}

function contentsOf(form: Buffer): string[] {
  const parts = `\r\n${form.toString("latin1")}`.split(DELIMITER).slice(1);
  const end = parts.findIndex((part) => part.startsWith("--"));
  ok(end >= 0, "it has no last boundary");
  return parts
    .slice(0, end)
    .map((part) => Buffer.from(/\r\n\r\n(.*)/s.exec(part)?.[1] ?? "", "latin1").toString("hex"));
}
