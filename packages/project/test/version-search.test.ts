import { existsSync } from "node:fs";
import { join } from "node:path";
import { Library, manifest, writeFiles } from "@nexacore/testkit";
import { expect, test } from "vitest";
import { updateDependencies } from "../src/edit/changes.ts";
import {
  app,
  isolateCache,
  open,
  problems,
  released,
  USUAL,
  versions,
} from "./dependency-support.ts";

isolateCache();

const money = released("money", "1.0.0", "2.0.0");
const at = (library, version) => library.entry(`version = "${version}"`);

/** Its releases are 1.0.0, 1.1.0 and so on, each with one entry. */
function needing(name, ...entries) {
  const library = new Library(name);
  for (const [minor, entry] of entries.entries()) library.release(`1.${minor}.0`, [entry]);
  return library;
}

const orders = needing("orders", at(money, 1), at(money, 1), at(money, 2));

test("takes the newest release that settles a conflict, says so, and locks it", async () => {
  const folder = app(at(orders, 1), at(money, 1));
  const said = [];
  const announce = (...words) => said.push(words.join(" "));
  expect(await versions(folder, { announce })).toEqual({ money: "1.0.0", orders: "1.1.0" });
  expect(said).toContain("Skipped orders 1.2.0, to settle a conflict over money");
  expect(await problems(folder, { network: "never", lockfile: "require" })).toBe("");
});

test("steps back above a package that is held to a tag, and past broken releases", async () => {
  const held = (version) => orders.entry(`tag = "v${version}"`);
  const shop = needing("shop", held("1.0.0"), "broken = [", at(money, 9), held("1.2.0"));
  expect(await versions(app(at(shop, 1), at(money, 1)))).toMatchObject({ shop: "1.0.0" });
});

test("moves a locked package only when nothing else will do", async () => {
  const tax = needing("tax", at(money, 1));
  const folder = app(at(orders, "~1.1"), at(tax, 1));
  await open(folder);
  writeFiles(folder, { "nexa.toml": manifest("app", at(orders, 1), at(tax, 1)) });
  tax.release("1.1.0", [at(money, 2)]);
  await updateDependencies(folder, USUAL, ["tax"]);
  expect(await versions(folder)).toEqual({ money: "1.0.0", orders: "1.1.0", tax: "1.0.0" });
  writeFiles(folder, { "nexa.toml": manifest("app", at(orders, 1), at(tax, 1.1)) });
  expect(await versions(folder)).toEqual({ money: "2.0.0", orders: "1.2.0", tax: "1.1.0" });
});

test("reports the newest releases' conflict when none helps, and spares bystanders", async () => {
  const tax = needing("tax", at(money, 2), at(money, 2));
  const folder = app(at(orders, "~1.1"), at(tax, 1), at(money, 1));
  expect(await problems(folder)).toMatch(
    /^E0955 .*\napp -> tax 1.1.0 -> money \(version 2\)\n.*\nno other allowed release of `tax` helps$/s,
  );
  expect(existsSync(join(folder, "nexa.lock"))).toBe(false);
});

test("stops at what it cannot fetch, rather than take an older release", async () => {
  const tax = needing("tax", at(money, 1), `gone = { git = "${money.url}/gone" }`, at(money, 2));
  expect(await problems(app(at(tax, 1), at(money, 1)))).toMatch(/^E0955 .*\n\nE0953 cannot fetch/s);
});

test("gives up on too many combinations", async () => {
  // Only the last link clashes, and each link before it has releases that change nothing.
  let entry = at(money, 2);
  for (const name of ["e", "d", "c", "b", "a"]) {
    entry = at(needing(name, entry, entry, entry), 1);
  }
  expect(await problems(app(at(money, 1), entry))).toMatch(/^E0955 .*gave up after 500 comb/s);
});
