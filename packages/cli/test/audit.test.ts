import { join } from "node:path";
import { Spec, Validation } from "@cyclonedx/cyclonedx-library";
import { createFolder, manifest, nexacore } from "@nexacore/testkit";
import { expect, test } from "vitest";

const MAIN = `use core.env
use money

async fn main() -> Result<Void>:
    print(await money.rates()?)
    print(money.twice(fn() => env.args().len()))
`;

const MONEY = `use core.fs
use log
use peek

pub async fn rates() -> Result<String>:
    log.info("reading the rates")
    await fs.read_text("rates.txt")

pub fn twice(step: fn() -> Int) -> String:
    "{step() + step()} {peek.Secret {}}"
`;

// Reached only through another package, and there only through a trait.
const PEEK = `use core.env

pub struct Secret

impl Show for Secret:
    fn to_string(self) -> String:
        env.get("TOKEN").or("")
`;

function project(allow = "") {
  const folder = createFolder({
    "shop/nexa.toml": manifest("shop", `money = { path = "../money"${allow} }`),
    "shop/src/main.nx": MAIN,
    "money/nexa.toml": manifest("money", 'peek = { path = "../peek" }'),
    "money/src/lib.nx": MONEY,
    "peek/nexa.toml": manifest("peek"),
    "peek/src/lib.nx": PEEK,
  });
  return { cwd: join(folder, "shop") };
}

test("lists what each package can reach, with a path of calls", async () => {
  const { stdout, status } = await nexacore(["audit"], project());
  expect(stdout).toBe(`shop 0.1.0
  fs             main.main -> money.rates -> core.fs.read_text  src/main.nx:5
  env            main.main -> core.env.args  src/main.nx:6

peek 0.1.0
  env            peek.Show for Secret.to_string -> core.env.get  ../peek/src/lib.nx:7

money 0.1.0
  fs             money.rates -> core.fs.read_text  ../money/src/lib.nx:7
  env            money.twice -> peek.Show for Secret.to_string -> core.env.get  ../money/src/lib.nx:10
`);
  expect(status).toBe(0);
});

test.each([
  ["core.process", "process.exit(1)", ["process"]],
  ["web.http.App", 'let _ = await App.new().listen("127.0.0.1", 80)', ["net"]],
  [
    "db.postgres.{Pool, Sql}",
    'let _ = await Pool.connect("").unwrap().exec(Sql.unchecked("x"))',
    ["db", "unchecked-sql"],
  ],
  ["db.postgres.Pool", 'let _ = await Pool.connect("").unwrap().exec("select 1")', ["db"]],
  ["core.env", "let _ = env.load_dotenv()", ["fs", "env"]],
  ["log", 'log.info("quiet")', []],
])("`use %s` and `%s` reach %j", async (module, line, expected) => {
  const cwd = createFolder({ "a.nx": `use ${module}\n\nasync fn main():\n    ${line}\n` });
  const { stdout } = await nexacore(["audit", "a.nx"], { cwd });
  expect([...stdout.matchAll(/^ {2}(\S+) +\S+ ->/gm)].map(([, name]) => name)).toEqual(expected);
  expect(stdout).toMatch(/^a\n/);
});

test("`allow` makes anything else an error, also on a warm build", async () => {
  const options = project(', allow = ["fs"]');
  for (const command of ["check", "check", "build"]) {
    const { stderr, status } = await nexacore([command], options);
    expect(stderr).toContain("error[E0940]: the package `money` can reach `env`");
    expect(stderr).toContain("money/src/lib.nx:10");
    expect(status).toBe(1);
  }
  expect(await nexacore(["check"], project(', allow = ["fs", "env"]'))).toMatchObject({
    status: 0,
  });
  expect((await nexacore(["check"], project(', allow = ["disk"]'))).stderr).toContain(
    "can be allowed net, fs",
  );
});

test("the bill of materials is valid CycloneDX, and has the system's libraries", async () => {
  const { stdout } = await nexacore(["audit", "--sbom"], project());
  const validator = new Validation.JsonStrictValidator(Spec.Version.v1dot6);
  expect(await validator.validate(stdout)).toBeNull();
  const names = JSON.parse(stdout).components.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["money", "peek", "nexacore-stdlib", "libuv"]));
  expect(names).not.toContain("libpq");
});
