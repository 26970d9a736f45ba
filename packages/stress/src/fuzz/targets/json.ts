import { match, ok, strictEqual } from "node:assert";
import { post, startParsers } from "./parsers.ts";
import { type Target, utf8 } from "./target.ts";

interface Reading {
  readonly typed: "accepted" | "invalid" | "malformed";
  readonly value?: string;
  readonly error?: string;
}

/** Where we are stricter than `JSON.parse`, on purpose. */
const OUR_OWN_RULES = /half of a surrogate pair|depth limit|fits in a Float/;

const decoder = new TextDecoder("utf-8", { fatal: true });

/** We must accept what `JSON.parse` does, with the same value, and also when decoding a struct. */
export const json: Target = {
  originals: [
    '{"id":1,"key":"0190b2f0-7c3a-7def-8abc-0123456789ab","note":"a\\n\\u00e9\\ud83d\\ude00 é"}',
    '{"id":2,"price":"19.990","placed":"2024-02-29T23:59:59.5+01:00","due":"2024-02-29"}',
    '{"id":3,"weight":-1.5e-3,"price":1e2,"size":[4,true],"stock":{"a":1,"":-0},"other":[{}]}',
    '{"id":4,"payments":["cash",{"card":{"last_four":"4242"}},{"split":["cash","cash"]}]}',
    '{ "parts" : [ {"id":5,"parts":[{"id":6,"key":null}]} ],\r\n\t"id" : 9007199254740993 }',
    '[0,-9223372036854775808,1.7976931348623157e308,5e-324,0.1,true,false,null,"\\"\\\\\\/"]',
  ].map(utf8),
  pieces: [
    ...'{ } [ ] , : " \\ \\u \\ud800 \\udc00 \\u0000 - + . e E 0 1 9 e308 e-400'.split(" "),
    ...["null", "true", '"id":0,', '{"parts":[', "9223372036854775808", utf8("\ufeff")],
  ],
  defaultCount: 100_000,
  start: (folder) =>
    startParsers(folder, async (input, service) => {
      const { typed, value, error } = await post<Reading>(service, "/json", [input]);
      const expected = readWithNode(input);
      if (value !== undefined) {
        strictEqual(JSON.stringify(JSON.parse(value)), expected);
        ok(typed !== "malformed", "it is malformed only as a struct");
      } else if (expected === null) strictEqual(typed, "malformed");
      else match(error ?? "", OUR_OWN_RULES);
      return typed;
    }),
};

function readWithNode(input: Buffer): string | null {
  try {
    return JSON.stringify(JSON.parse(decoder.decode(input)));
  } catch {
    return null;
  }
}
