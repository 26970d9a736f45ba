import fc from "fast-check";
import { expect, test } from "vitest";
import {
  Cancelled,
  Database,
  input,
  query,
  restoreSnapshot,
  storedDetail,
  storedValue,
  takeSnapshot,
} from "../src/index.ts";

const text = input<string>("text");
const words = query("words", (db, file: string) => text(db, file).split(" ").filter(Boolean));
const longest = query(
  "longest",
  (db, file: string) => Math.max(0, ...words(db, file).map((word) => word.length)),
  {
    persist: { fingerprint: String, storesValue: false },
  },
);
// The index names the files, so what this reads changes with the inputs.
const total = query(
  "total",
  (db, index: string) => words(db, index).reduce((sum, file) => sum + longest(db, file), 0),
  {
    persist: storedValue(),
  },
);
const savedWords = query("savedWords", words, { persist: storedValue() });
const wordAt = query(
  "wordAt",
  (db, { file, at }: { key: string; file: string; at: number }) => savedWords(db, file)[at] ?? "",
  { persist: storedDetail() },
);
// The longer the index is, the more words this reads of each file.
const openings = query(
  "openings",
  (db, index: string) => {
    const files = words(db, index);
    const places = Array.from({ length: files.length * 2 }, (_, at) => at);
    return files.map((file) => places.map((at) => wordAt(db, { key: `${file} ${at}`, file, at })));
  },
  { persist: storedValue() },
);
const endless = query("endless", (db, key: string): number => endless(db, key));

function open(files: Record<string, string>) {
  const db = new Database();
  const log: string[] = [];
  db.provide(text, { load: (file) => files[file] ?? "", isDurable: (file) => file === "library" });
  db.observer = {
    willExecute: (name, key) => log.push(`run ${name} ${key}`),
    didReuse: (name, key) => log.push(`reuse ${name} ${key}`),
  };
  const write = (file: string, content: string) => {
    files[file] = content;
    return db.invalidate(text, file);
  };
  const restart = (editsMeanwhile = {}) => {
    const snapshot = JSON.stringify(takeSnapshot(db));
    Object.assign(files, editsMeanwhile);
    const next = open(files);
    restoreSnapshot(next.db, JSON.parse(snapshot));
    return next;
  };
  const runs = () => log.splice(0).filter((line) => line.startsWith("run"));
  return { db, log, write, restart, runs };
}

function warm() {
  const session = open({ index: "a library", a: "one three", library: "four" });
  expect(total(session.db, "index")).toBe(9);
  session.runs();
  return session;
}

test("an unchanged input starts no revision", () => {
  const { db, write, log } = warm();
  expect(write("a", "one three")).toBe(false);
  total(db, "index");
  expect(log).toEqual([]);
});

test("a result that is equal by content stops a change", () => {
  const { db, write, runs } = warm();
  write("a", "one   three");
  expect(total(db, "index")).toBe(9);
  expect(runs()).toEqual(["run words a"]);
});

test("what stands on durable inputs is reused without looking beneath it", () => {
  const { db, write, log } = warm();
  write("a", "x");
  expect(total(db, "index")).toBe(5);
  expect(log.filter((line) => line.endsWith("library"))).toEqual(["reuse longest library"]);
  write("library", "longer");
  expect(total(db, "index")).toBe(7);
});

test("while one input is being edited, what stands on the others is not looked into", () => {
  const { db, write, log } = open({ index: "a b", a: "one", b: "two" });
  for (const content of ["x", "xx", "xxx"]) {
    total(db, "index");
    write("a", content);
  }
  log.length = 0;
  expect(total(db, "index")).toBe(6);
  expect(log.filter((line) => line.endsWith(" b"))).toEqual(["reuse longest b"]);
});

test("a cancelled query leaves the graph sound", () => {
  const { db, write } = warm();
  write("a", "eleven");
  let allowed = 1;
  db.isCancelled = () => allowed-- <= 0;
  expect(() => total(db, "index")).toThrow(Cancelled);
  db.isCancelled = null;
  expect(total(db, "index")).toBe(10);
});

test("a cycle is a bug that names its query", () => {
  expect(() => endless(open({}).db, "k")).toThrow("endless(k) depends on itself");
});

test("a new process proves a result unchanged without running anything", () => {
  const { db, runs } = warm().restart();
  expect(total(db, "index")).toBe(9);
  expect(runs()).toEqual([]);
});

test("a fingerprint stops a change in a new process too", () => {
  const session = warm();
  const { db, runs, write } = session.restart();
  write("a", "two three");
  expect(total(db, "index")).toBe(9);
  expect(runs()).toEqual(["run longest a", "run words a"]);
});

test.each([
  ["few details is spared a change in another", "a", false],
  ["many details stands on the whole, to keep the snapshot small", "a b c", true],
])("in a new process, a reader of %s", (_, index, runsAgain) => {
  const session = open({ index, a: "1 2 3 4 5 6 7" });
  const before = openings(session.db, "index");
  const next = session.restart({ a: "1 2 3 4 5 6 changed" });
  expect(openings(next.db, "index")).toEqual(before);
  expect(next.runs().includes("run openings index")).toBe(runsAgain);
});

test("a fingerprint that nothing stands on is not saved", () => {
  const { db } = warm();
  const saved = takeSnapshot(db).nodes.filter(([name]) => name === "longest");
  expect(saved.map(([, file]) => file)).toEqual(["a"]);
});

test("sweeping forgets only what nothing needs", () => {
  const { db, write, runs } = warm();
  write("index", "library");
  total(db, "index");
  db.sweep(0);
  expect(db.keysOf(text).sort()).toEqual(["index", "library"]);
  runs();
  write("index", "library  ");
  expect(total(db, "index")).toBe(4);
  expect(runs()).toEqual(["run words index"]);
});

test("after any edits, sweeps and restarts, warm equals cold", () => {
  const file = fc.constantFrom("index", "a", "bb", "library");
  const content = fc.array(file, { maxLength: 3 }).map((names) => names.join(" "));
  const step = fc.record({
    action: fc.constantFrom("write", "ask", "restart", "write between runs", "sweep"),
    file,
    content,
  });
  const holds = fc.property(fc.array(step, { maxLength: 40, size: "max" }), (steps) => {
    const files: Record<string, string> = {};
    let session = open(files);
    for (const { action, file, content } of steps) {
      if (action === "write") session.write(file, content);
      else if (action === "restart") session = session.restart();
      else if (action === "write between runs") session = session.restart({ [file]: content });
      else if (action === "sweep") session.db.sweep(0);
      else {
        const asked = content.length % 2 === 0 ? total : openings;
        expect(asked(session.db, file)).toEqual(asked(open(files).db, file));
      }
    }
  });
  fc.assert(holds, { seed: 2026, numRuns: 2000 });
});

test("a peek gives the current value, and makes no dependency", () => {
  const firstWord = query("firstWord", (db, file: string) =>
    longest(db, file) > 0 ? db.peek(words, file)[0] : "",
  );
  const { db, write } = open({ a: "one three" });
  expect(firstWord(db, "a")).toBe("one");
  write("a", "two three");
  expect(firstWord(db, "a")).toBe("one");
  write("a", "two eleven");
  expect(firstWord(db, "a")).toBe("two");
});
