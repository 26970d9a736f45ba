import { createFolder } from "@nexacore/testkit";
import { describe, expect, test } from "vitest";
import { mutations } from "../src/fuzz/mutate.ts";
import { findFault, fuzz } from "../src/fuzz/run.ts";
import { TARGETS } from "../src/fuzz/targets/index.ts";

const folder = createFolder();
const COUNT = 400;

test.each(Object.keys(TARGETS))("%s: damaged inputs show no fault", async (name) => {
  const { outcomes, fault } = await fuzz(TARGETS[name], folder, { seed: 1, count: COUNT });
  expect(fault?.reason, JSON.stringify(fault?.input.toString("latin1"))).toBeUndefined();
  // Otherwise the damage is too heavy or too light to prove much.
  expect(outcomes.accepted).toBeGreaterThan(COUNT / 20);
  expect(outcomes.accepted).toBeLessThan(COUNT * 0.9);
});

const chunk = (line: string) =>
  `PUT / HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n${line}\r\nx\r\n0\r\n\r\n`;
const trailer = (field: string) => chunk("1").replace(/\r\n$/, `${field}\r\n\r\n`);
const part = "--edge\r\nContent-Disposition: form-data; name=a\r\n";

test.for([
  [
    "http",
    "refused",
    [
      ...["1;", "1;a b", '1;a="b', '1;a="b"c', "1;a=", "1;=b"].map(chunk),
      ...["Content-Length: 1", "transfer-encoding: chunked"].map(trailer),
      chunk("1").replace("chunked", "chunked \t"),
      "GET / HTTP/1.0\r\nConnection: keep-alive\t\r\n\r\n",
    ],
  ],
  ["http", "accepted", [trailer("Checksum: 1"), ...["1;a", "1;a=b;c", '1;a="b;\\" c"'].map(chunk)]],
  ["multipart", "accepted", [`${part}\r\n${part}\r\nb\r\n--edge--`, `${part}\r\n--edge--`]],
  ["multipart", "refused", [`${part}--edge: a\r\n\r\n\r\n--edge--`]],
  ["dotenv", "accepted", ["A=`b`", 'A="\\$"', "A=1\rB=2", "2FA=1", "A=\xc2\x85b\xc2\xa0"]],
] as const)("%s: these corner cases are %s", async ([name, outcome, texts]) => {
  const outcomes = {};
  const inputs = texts.map((text) => Buffer.from(text, "latin1"));
  expect((await findFault(TARGETS[name], folder, inputs, outcomes))?.reason).toBeUndefined();
  expect(outcomes).toEqual({ [outcome]: inputs.length });
});

describe("the fuzzer", () => {
  test("gives the same inputs for the same seed, and others for another", () => {
    expect(mutations(TARGETS.json, 7, 20)).toEqual(mutations(TARGETS.json, 7, 20));
    expect(mutations(TARGETS.json, 7, 20)).not.toEqual(mutations(TARGETS.json, 8, 20));
  });

  test("finds the one input behind a fault that shows only at the end", async () => {
    const start = async () => {
      const seen: string[] = [];
      return {
        check: async (input: Buffer) => `${seen.push(`${input}`)}`,
        finish: async () => expect(seen).not.toContain("leaks"),
      };
    };
    const inputs = ["a", "b", "c", "leaks", "d"].map((text) => Buffer.from(text));
    expect(`${(await findFault({ start }, folder, inputs))?.input}`).toBe("leaks");
  });
});
