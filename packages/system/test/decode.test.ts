import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText } from "../src/files/decode.ts";

const TEXT = 'print("café 😀")\r\n';
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
  ["UTF-16LE with a mark", utf16(`\uFEFF${TEXT}`)],
  ["UTF-16BE with a mark", utf16(`\uFEFF${TEXT}`).swap16()],
])("reads %s", (_, bytes) => {
  expect(decodeText(bytes)).toEqual({ text: TEXT, problem: null });
});

test.each([
  ["UTF-16 without a byte-order mark", utf16("fn main():")],
  ["UTF-16 without a byte-order mark", utf16(TEXT).swap16()],
  ["UTF-32", Buffer.from("fffe000061000000", "hex")],
  ["damaged UTF-16", utf16("\uFEFFab").subarray(0, 5)],
  ["0xE9 suggests Windows-1252", Buffer.from("café", "latin1")],
])("names %s", (name, bytes) => {
  expect(decodeText(bytes).problem?.message).toContain(name);
});

test.each(["e9", "ef", "efbf"])("points at the first bad byte, %s, after good ones", (bad) => {
  const bytes = Buffer.concat([Buffer.from("\uFEFF\uFFFD😀é"), Buffer.from(bad, "hex")]);
  expect(decodeText(bytes).problem?.offset).toBe(4);
});

test("any bytes give text, and a problem lies inside it", () => {
  const property = fc.property(fc.uint8Array({ maxLength: 12 }), (bytes) => {
    const { text, problem } = decodeText(Buffer.from(bytes));
    expect(problem?.offset ?? 0).toBeGreaterThanOrEqual(0);
    expect(problem?.offset ?? 0).toBeLessThanOrEqual(text.length);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
