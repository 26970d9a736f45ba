import { Program } from "@nexacore/testkit/program";
import { describe, expect, test } from "vitest";
import {
  findBreaks,
  LIBRARY_RULES,
  listPackage,
  parseListing,
  printListing,
  showBreak,
} from "../src/index.ts";

const program = new Program();

/** The text of `src/lib.nx`, or a package's files. */
function listing(source) {
  program.replace(typeof source === "string" ? { "src/lib.nx": `${source}\n` } : source);
  const errors = program.diagnostics().filter(({ severity }) => severity === "error");
  expect(program.report(errors)).toEqual([]);
  return printListing(listPackage(program.db, "app"));
}

function breaks(before, after) {
  const [released, current] = [before, after].map((each) => parseListing(listing(each)));
  return findBreaks(released, current, LIBRARY_RULES).map(showBreak);
}

const fn = (header, body = 'panic("")') => `pub fn ${header}:\n    ${body}\n`;
const block = (header, ...lines) => `${header}:\n${lines.map((line) => `    ${line}\n`).join("")}`;
const struct = (...fields) => block("pub struct S", ...fields);
const variants = (...lines) => block("pub enum E", ...lines);
const trait = (...methods) => block("pub trait T", ...methods);
const methods = (...lines) => struct("a: Int") + block("impl S", ...lines);
const timed = (header) => `use core.time\nuse core.time.Duration\n${fn(header)}`;
const SHOWN = block("impl Show for S", 'fn to_string(self) -> String: "s"');
const BOX = `${block("pub struct Box<A>", "a: A")}pub trait T\n`;

// biome-ignore format: a table
const BREAKING = [
  ["a function goes", fn("f()") + fn("g()"), fn("g()"), "app.f  function: -> Void  (it is gone)"],
  ["a function turns private", fn("f()"), "fn f():\n    return", "app.f  function: -> Void  (it is gone)"],
  ["a function turns async", fn("f()"), "pub async fn f():\n    return", "it is now `async -> Void`"],
  ["a result's type changes", fn("f() -> Int"), fn("f() -> Float"), "it is now `-> Float`"],
  ["a parameter is renamed", fn("f(a: Int = 1)"), fn("f(b: Int = 1)"), "parameter a: #1 Int  (it is gone)"],
  ["a parameter's type changes", fn("f(a: Int)"), fn("f(a: String)"), "it is now `#1 String`"],
  ["a parameter turns `var`", fn("f(a: Int)"), fn("f(var a: Int)"), "it is now `#1 var Int`"],
  ["a new parameter has no default", fn("f(a: Int)"), fn("f(a: Int, b: Int)"), "a new parameter needs a default"],
  ["a new parameter is not last", fn("f(a: Int = 1)"), fn("f(b: Int = 1, a: Int = 1)"), "it is now `#2 Int`"],
  ["a parameter loses its default", fn("f(a: Int = 1)"), fn("f(a: Int)"), "default a: 1  (it is gone)"],
  ["a default limit falls", fn("f(max_size: Int = 1 << 10)"), fn("f(max_size: Int = 999)"), "1024  (it is now `999`)"],
  ["a limit falls in a private constant", `let N = 9\n${fn("f(limit: Int = N)")}`, `let N = 8\n${fn("f(limit: Int = N)")}`, "it is now `8`"],
  ["a limit falls inside a call", `let N = 9\n${fn("f(a: Int = max(N, 1))")}`, `let N = 8\n${fn("f(a: Int = max(N, 1))")}`, "default a: max("],
  ["a timeout falls", timed("f(timeout: Duration = time.minutes(1))"), timed("f(timeout: Duration = time.seconds(59))"), "it is now `59000000 microseconds`"],
  ["a default that is no limit rises", fn("f(status: Int = 200)"), fn("f(status: Int = 201)"), "it is now `201`"],
  ["a default list changes", fn('f(a: List<String> = ["a b"])'), fn('f(a: List<String> = ["ab"])'), 'it is now `["ab"]`'],
  ["a function gains a bound", fn("f<A>(a: A)"), fn("f<A: Show>(a: A)"), "bound U1 is Show  (a new bound"],
  ["a bound grows stronger", fn("f<A: Eq>(a: A)"), fn("f<A: Ord>(a: A)"), "bound U1 is Ord  (a new bound"],
  ["a function gains a type parameter", fn("f<A>(a: A)"), fn("f<A, B>(a: A)"), "a new type parameter needs a default"],
  ["a type gains a bound", BOX, BOX.replace("<A>", "<A: Eq>"), "app.Box  bound T1 is Eq  (a new bound"],
  ["an impl's methods gain a bound", BOX + block("impl<A> Box<A>", "fn m(self): return"), BOX + block("impl<A: Eq> Box<A>", "fn m(self): return"), "app.Box<T1>::m  bound T1 is Eq"],
  ["a method turns private", methods("fn m(self): return"), methods("priv fn m(self): return"), "app.S::m  function: -> Void  (it is gone)"],
  ["a method takes `var self`", methods("fn m(self): return"), methods("fn m(var self): return"), "it is now `#1 var app.S`"],
  ["a field goes", struct("a: Int", "b: Int"), struct("a: Int"), "field b: Int  (it is gone)"],
  ["a field's type changes", struct("a: Int"), struct("a: Bool"), "field a: Int  (it is now `Bool`)"],
  ["a new field has no default", struct("a: Int"), struct("a: Int", "b: Int"), "that users build needs a default"],
  ["a new private field has no default", struct("a: Int"), struct("a: Int", "priv b: Int"), "buildable  (it is gone)"],
  ["a field loses its default", struct("a: Int = 1"), struct("a: Int"), "default a: 1  (it is gone)"],
  ["a field's limit falls", struct("body_bytes: Int = 2"), struct("body_bytes: Int = 1"), "it is now `1`"],
  ["fields change places", struct("a: Int", "b: Int"), struct("b: Int", "a: Int"), "order: a b  (it is now `b a`)"],
  ["a field gains a clause", struct("a: Int"), struct("a: Int where a > 0"), "a new clause refuses"],
  ["a new field's clause binds an old one", struct("a: Int"), struct("a: Int", "b: Int = 9 where b > a"), "a new clause refuses"],
  ["a field's JSON name changes", struct("a: Int"), struct('@json(name: "b")', "a: Int"), "it changes the JSON"],
  ["a private field takes a free trait away", struct("a: Int"), struct("a: Int", "priv b: Option<fn()> = none"), "app.S  impl Eq  (it is gone)"],
  ["an enum gains a variant", variants("a"), variants("a", "b"), "variant b  (a `match`"],
  ["a variant goes", variants("a", "b"), variants("a"), "variant b  (it is gone)"],
  ["a variant gains a field", variants("a(x: Int)"), variants("a(x: Int, y: Int)"), "it is now `(x: Int, y: Int)`"],
  ["variants change places", variants("a", "b"), variants("b", "a"), "order: a b"],
  ["a trait's new method has no default", trait("fn a(self)"), trait("fn a(self)", "fn b(self)"), "a new method of a trait needs a default"],
  ["a trait's method loses its default", trait("fn a(self): return"), trait("fn a(self)"), "default a  (it is gone)"],
  ["a trait's method gains a parameter", trait("fn a(self)"), trait("fn a(self, b: Int = 1)"), "the impls of a released trait do not take it"],
  ["a trait's method loses a bound", trait("fn a<A: Eq>(self, a: A)"), trait("fn a<A>(self, a: A)"), "bound U1 is Eq  (it is gone)"],
  ["a trait can no longer be `dyn`", trait("fn a(self)"), trait("fn a(self)", "fn b<A>(self, _a: A): return"), "usable-as-dyn  (it is gone)"],
  ["a trait gains a supertrait", trait("fn a(self)"), block("pub trait T: Show", "fn a(self)"), "supertrait Show  (the types"],
  ["an impl goes", `${BOX}impl T for Int`, BOX, "Int  impl app.T  (it is gone)"],
  ["an impl gains a condition", `${BOX}impl<A> T for Box<A>`, `${BOX}impl<A: Eq> T for Box<A>`, "it is now `if T1 is Eq`"],
  ["a constant's value changes", "pub let PORT: Int = 80", "pub let PORT: Int = 81", "value: 80  (it is now `81`)"],
  ["an alias changes", "pub type Id = Int", "pub type Id = String", "alias: Int  (it is now `String`)"],
  ["a re-export goes", { "src/lib.nx": "pub use a.f\n", "src/a.nx": fn("f()") }, { "src/lib.nx": "", "src/a.nx": fn("f()") }, "app.f  function: -> Void  (it is gone)"],
  ["an item leaves its longer path", { "src/lib.nx": "pub use a.f\n", "src/a.nx": fn("f()") }, { "src/lib.nx": fn("f()"), "src/a.nx": "" }, "app.a.f  reexport: app.f  (it is gone)"],
  ["a module goes", { "src/lib.nx": "", "src/a.nx": "" }, "", "use  module app.a  (it is gone)"],
];

// biome-ignore format: a table
const COMPATIBLE = [
  ["new items", fn("f()"), fn("f()") + fn("g(a: Int)") + struct("a: Int") + variants("a") + trait("fn a(self)")],
  ["a body, a comment and private items change", `${fn("f() -> Int", "1")}struct P`, `/// Two.\n${fn("f() -> Int", "2")}`],
  ["a new last parameter has a default", fn("f(a: Int)"), fn("f(a: Int, b: Int = 1)")],
  ["a parameter gains a default", fn("f(a: Int)"), fn("f(a: Int = 1)")],
  ["a default limit rises", fn("f(max_size: Int = 999)"), fn("f(max_size: Int = 1 << 10)")],
  ["a timeout rises", timed("f(timeout: Duration = time.seconds(59))"), timed("f(timeout: Duration = time.minutes(1))")],
  ["a default is spelt another way", fn("f(a: Int = 1024)"), `let KIB = 1 << 10\n${fn("f(a: Int = KIB)")}`],
  ["a default is laid out another way", fn("f(a: List<Int> = [1, 2])"), fn("f(a: List<Int> = [\n    1, // one\n    2,\n])")],
  ["a type parameter is renamed", BOX + fn("f<A>(a: Box<A>)"), BOX.replaceAll("A", "Z") + fn("f<B>(a: Box<B>)")],
  ["an impl declares its parameters in another order", `pub trait T\nimpl<A, B> T for (A, B)`, `pub trait T\nimpl<B, A> T for (A, B)`],
  ["a bound goes", fn("f<A: Show>(a: A)"), fn("f<A>(a: A)")],
  ["a bound grows weaker", fn("f<A: Ord>(a: A)"), fn("f<A: Eq>(a: A)")],
  ["a type gains a method", methods("fn m(self): return"), methods("fn m(self): return", "fn n(self, a: Int): return")],
  ["a new field has a default", struct("a: Int", "c: Int"), struct("a: Int", "b: Int = 1 where b > 0", "c: Int")],
  ["a new private field has a default", struct("priv a: Int = 1"), struct("priv a: Int = 1", "priv b: Int = 1")],
  ["a struct that users cannot build gains a field", struct("priv a: Int"), struct("priv a: Int", "b: Int", "priv c: Int")],
  ["a new field has a JSON name", struct("a: Int"), struct("a: Int", '@json(name: "c")', "b: Int = 1")],
  ["a clause goes", struct("a: Int where a > 0"), struct("a: Int")],
  ["a private enum gains a variant", block("enum E", "a"), block("enum E", "a", "b")],
  ["a trait's new method has a default", trait("fn a(self)"), trait("fn a(self)", "fn b(self, c: Int): return")],
  ["a trait's method gains a default", trait("fn a(self)"), trait("fn a(self): return")],
  ["a type gains a trait", BOX, `${BOX}impl<A> T for Box<A>`],
  ["an impl loses a condition", `${BOX}impl<A: Eq> T for Box<A>`, `${BOX}impl<A> T for Box<A>`],
  ["a free trait is written out", struct("a: Int"), struct("a: Int") + SHOWN],
  ["a written trait is left to come free", struct("a: Int") + SHOWN, struct("a: Int")],
  ["an item moves behind a re-export", { "src/a.nx": struct("a: Int") + fn("f(s: S)") }, { "src/a.nx": `pub use b.c.S\n${fn("f(s: S)")}`, "src/b/c.nx": struct("a: Int") }],
  ["an item gains a shorter path", { "src/a.nx": methods("fn m(self): return") }, { "src/a.nx": methods("fn m(self): return"), "src/lib.nx": "pub use a.S\n" }],
  ["a test's helper goes", { "src/lib.nx": "", "tests/help.nx": fn("f()") }, ""],
];

describe("a break", () => {
  test.each(BREAKING)("%s", (_, before, after, expected) => {
    expect(breaks(before, after).join("\n")).toContain(expected);
  });
});

describe("no break", () => {
  test.each(COMPATIBLE)("%s", (_, before, after) => {
    expect(breaks(before, after)).toEqual([]);
  });
});

test("a listing has one sorted line for each fact", () => {
  const source = block("pub struct Page<A>", "items: List<A>", "size: Int = 20", "priv next: fn()");
  expect(listing(source + fn("first<A: Ord>(page: Page<A>) -> Option<A>"))).toBe(`\
app.Page  default size: 20
app.Page  field items: List<T1>
app.Page  field size: Int
app.Page  generic T1
app.Page  order: items size
app.Page  struct
app.Page<T1>  impl Show: if T1 is Show
app.first  bound U1 is Eq
app.first  bound U1 is Ord
app.first  function: -> Option<U1>
app.first  generic U1
app.first  parameter page: #1 app.Page<U1>
use  module app
`);
});

test("the standard library's listing is read back as it was written, and is its own successor", () => {
  const facts = listPackage(program.db, "std");
  const read = parseListing(printListing(facts));
  const distinct = (all) => new Set(all.map((each) => JSON.stringify(each)));
  expect(distinct(read)).toEqual(distinct(facts));
  expect(findBreaks(read, facts, LIBRARY_RULES)).toEqual([]);
});

test("a line that is no fact is refused by its number", () => {
  expect(() => parseListing("a  struct\r\n<<<<<<< HEAD\n")).toThrow(/line 2 .* <<<<<<< HEAD/);
});
