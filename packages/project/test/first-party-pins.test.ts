// Manifests as a later release of the toolchain reads them.

import { manifest } from "@nexacore/testkit";
import { expect, test, vi } from "vitest";
import { parseManifest } from "../src/manifest/parser.ts";
import { FIRST_PARTY_LIBRARIES, shippedSeries } from "../src/manifest/schema.ts";

vi.mock("@nexacore/system", async (original) => ({ ...(await original()), VERSION: "1.4.2" }));

function mistakes(pin: string) {
  const entries = FIRST_PARTY_LIBRARIES.map((name) => `${name} = "${pin}"`);
  return parseManifest(manifest("app", ...entries)).diagnostics.map(({ message }) => message);
}

test.each([
  "0.1",
  "=0.1.0",
  "~0.1.0",
  ">=0.1, <0.2",
  "<=0.1.0",
  "0.2",
  "1",
  "1.4.2",
  "*",
  "^0.0.1 || ^0.3",
  "^7 || ^0.1",
  shippedSeries(),
])("%j, which this release or an earlier one meets, is accepted", (pin) => {
  expect(mistakes(pin)).toEqual([]);
});

test.each([
  ["1.4.3", "is too new"],
  [">1.4.2", "is too new"],
  ["1.5", "is too new"],
  ["2", "is too new"],
  ["0.0.3", "is older than the first release"],
  ["<0.1.0", "is older than the first release"],
  ["^0.0.1 || ^2", "skips every release"],
  [">=0.3, <0.2", "contradicts itself"],
])("%j, which %s, is refused", (pin) => {
  const message = `nexacore ships version 1.4.2 of this library, not "${pin}"`;
  expect(mistakes(pin)).toEqual(FIRST_PARTY_LIBRARIES.map(() => message));
});
