import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findBreaks, printListing, showBreak } from "@nexacore/surface";
import { beforeAll, describe, expect, test } from "vitest";
import { listSurface } from "../src/listing/index.ts";
import { RULES } from "../src/listing/rules.ts";
import { pinRelease } from "../src/pin.ts";
import { exceptionsOf, listReleases, parseExceptions, releasedSurface } from "../src/releases.ts";

let current = [];

beforeAll(async () => {
  current = await listSurface();
});

describe.each(listReleases())("release $name", (release) => {
  test("nothing that it offered is gone, or changed in a way that breaks its users", () => {
    const breaks = findBreaks(releasedSurface(release), current, RULES).map(showBreak);
    // An exception that excuses nothing fails too.
    expect([...new Set(breaks)].sort(), "see docs/compatibility.md").toEqual(
      exceptionsOf(release).sort(),
    );
  });

  test("its listing is as the generator wrote it", () => {
    const text = readFileSync(join(release.folder, "surface.txt"), "utf8");
    expect(printListing(releasedSurface(release))).toBe(text);
  });

  test("it cannot be pinned again", async () => {
    await expect(pinRelease(release.name, "")).rejects.toThrow("is pinned already");
  });
});

test("the first release is among them", () => {
  expect(listReleases().map(({ name }) => name)).toContain("0.1.0");
});

test.each([
  "core.fs.read_text  parameter file: #1 String",
  "core.list.List  reexport: List",
  "some  reexport: Option::some",
  "web.http.Cookie  impl Eq",
  "the language  reserved while",
  "@json  option skip on a field",
  "nexacore migrate new  required #1",
  "nexa.toml [c]  key pkg-config: array of string",
  "the environment  variable LOG_LEVEL",
  "the environment  variable UV_THREADPOOL_SIZE",
  "the environment  variable NEXACORE_CACHE_DIR",
  "the C header  has void sample_free(void *memory);",
  "nexacore check --json  prints /fixes[]/edits[]/text: string",
  "nexacore explain  code E0310",
])("the listing has `%s`", (line) => {
  expect(printListing(current).split("\n")).toContain(line);
});

test("it leaves out what users cannot reach", () => {
  const subjects = current.map(({ subject }) => subject);
  expect(subjects.filter((subject) => /^core\.(internal|intrinsics)\./.test(subject))).toEqual([]);
  expect(current.map(({ member }) => member)).not.toContain("NEXACORE_TEST");
});

test("an exception needs a reason", () => {
  expect(parseExceptions("# Why.\n# More.\na\nb\n\n# Why.\nc\n")).toEqual(["a", "b", "c"]);
  expect(() => parseExceptions("# Why.\na\n\nb\n")).toThrow("needs a `# reason` above it: b");
});
