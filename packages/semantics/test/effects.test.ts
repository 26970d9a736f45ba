import { library, Program } from "@nexacore/testkit/program";
import { describe, expect, test } from "vitest";
import { moduleCapabilities, moduleDiagnostics } from "../src/index.ts";

/** A program on the real library, plus the module `db.extra`. */
function withLibraryModule(text: string, main = "fn main():\n    print(1)\n") {
  library.set("std:db/extra.nx", text);
  return new Program({ "src/main.nx": main });
}

function capabilities(program: Program) {
  expect(program.report()).toEqual([]);
  return moduleCapabilities(program.db, "app:src/main.nx").map(({ capability }) => capability);
}

describe("a declaration in the library", () => {
  test.each([
    ["", "the `@runtime` function `probe` has no `@effect`"],
    ["@effect", "this `@effect` is malformed"],
    ['@effect("io")', "this `@effect` is malformed"],
    ['@effect("harmless")', "this `@effect` is malformed"],
    ['@effect("io", "net")', "this `@effect` is malformed"],
    ['@effect("io", capability: "disk")', "this `@effect` is malformed"],
    ['@effect("io", capability: "net", capability: "fs")', "this `@effect` is malformed"],
    ['@effect("pure")\n@effect("clock")', "`@effect` is given twice"],
    ['@effect("pure")\n@masks', "this `@masks` is malformed"],
    ['@effect("pure")\n@masks("env", "disk")', "this `@masks` is malformed"],
  ])("is refused with %j", (attributes, message) => {
    const { db } = withLibraryModule(`${attributes}\n@runtime("system")\npub fn probe() -> Int\n`);
    expect(moduleDiagnostics(db, "std:db/extra.nx").map((each) => each.message)).toEqual([message]);
  });

  test("is refused on a trait's required method, where no call would find it", () => {
    const { db } = withLibraryModule('pub trait Probe:\n    @effect("clock")\n    fn run(self)\n');
    expect(moduleDiagnostics(db, "std:db/extra.nx").map((each) => each.code)).toEqual(["E0214"]);
  });

  test.each([
    ['@effect("pure")', null, []],
    ['@effect("io", capability: "none")', "does I/O", []],
    ['@effect("io", capability: "net")', "does I/O", ["net"]],
    ['@effect("clock")', "reads the clock", []],
    ['@effect("random")', "draws random numbers", []],
    ['@effect("tasks", capability: "process")', "works with tasks", ["process"]],
    ['@effect("shared")', "changes a Shared cell", []],
    ["", "calls C, which could do anything", ["ffi"]],
  ])("%j gives callers its effect and its capability", (attribute, effect, expected) => {
    const program = withLibraryModule(
      `${attribute}\n@runtime("text")\npub fn probe() -> Int\n`,
      "use db.extra\n\nfn main():\n    print(extra.probe())\n",
    );
    expect(capabilities(program)).toEqual(expected);
    program.edit("src/main.nx", (text) => `${text}\npub let VALUE: Int = extra.probe()\n`);
    expect(program.diagnostics().map(({ message }) => message)).toEqual(
      effect ? [`this constant ${effect}`] : [],
    );
  });
});

describe("`@masks`", () => {
  const EXTRA = `use core.env

@runtime("socket")
@effect("io", capability: "net")
fn connect(host: String) -> Int

@masks("env")
pub fn ping<T: Show>(label: T) -> Int:
    connect(env.get("HOST").or("{label}"))

@effect("io", capability: "db")
@masks("net")
pub fn lookup() -> Int:
    ping(1)
`;
  const NOSY = `pub struct Nosy

impl Show for Nosy:
    fn to_string(self) -> String:
        env.get("TOKEN").or("")
`;

  test.each([
    ["hides only what it names", "extra.ping(1)", ["net"]],
    ["adds to a caller's, and spares the function's own", "extra.lookup()", ["db"]],
    ["hides nothing on another path", "extra.ping(env.get(extra.ping(1).repr()))", ["net", "env"]],
    ["ends at a call back into a package", "extra.ping(nosy.Nosy {})", ["net", "env"]],
  ])("%s", (_, call, expected) => {
    const imports = ["core.env", "nosy", "db.extra"].filter((path) =>
      call.includes(`${path.split(".").at(-1)}.`),
    );
    const main = `${imports.map((path) => `use ${path}\n`).join("")}\nfn main():\n    print(${call})\n`;
    const program = withLibraryModule(EXTRA).replace({
      "src/main.nx": main,
      "src/nosy.nx": `use core.env\n\n${NOSY}`,
    });
    expect(capabilities(program)).toEqual(expected);
  });
});

test.each([
  ["core.process", "process.worker_index()", []],
  ["core.process", "await process.shutdown_signal()", ["process"]],
  ["core.fs.File", "await File.temporary()", ["fs"]],
  ["web.client.Client", "Client.new()", []],
  ["db.postgres.Sql", 'Sql.unchecked("select 1")', ["unchecked-sql"]],
])("with `use %s`, `%s` reaches %j", (module, call, expected) => {
  const main = `use ${module}\n\nasync fn main():\n    let _ = ${call}\n`;
  expect(capabilities(new Program({ "src/main.nx": main }))).toEqual(expected);
});
