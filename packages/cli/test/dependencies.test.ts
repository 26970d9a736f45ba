import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Spec, Validation } from "@cyclonedx/cyclonedx-library";
import {
  createFolder,
  createPackage,
  execute,
  Library,
  manifest,
  nexacore,
} from "@nexacore/testkit";
import { expect, test } from "vitest";

const read = (folder, file) => readFileSync(join(folder, file), "utf8");
const MAIN = "use money\n\nfn main():\n    print(money.version())\n";

test("add, update and remove keep the manifest as it was written", async () => {
  const money = new Library("money");
  money.release("1.0.0");
  const original = `\uFEFF# Ours.\n${manifest("app", "# Serves.", 'http = "0.1"  # pinned')}`;
  const cwd = createFolder({ "nexa.toml": original, "src/main.nx": MAIN });
  const added = await nexacore(["add", "money@1", "--git", money.url, "--allow", ""], { cwd });
  expect(added.stderr).toMatch(/Fetching .*\n +Locked money 1.0.0 \(\w{8}\)\n +Added money/);
  expect(read(cwd, "nexa.toml")).toBe(`${original}${money.entry('version = "1"', "allow = []")}\n`);

  money.release("1.1.0");
  expect((await nexacore(["run", "--locked", "--offline"], { cwd })).stdout).toBe("1.0.0\n");
  expect((await nexacore(["update"], { cwd })).stderr).toMatch(/Updated money 1.0.0 .* -> 1.1.0/);
  expect((await nexacore(["run"], { cwd })).stdout).toBe("1.1.0\n");

  expect((await nexacore(["remove", "money"], { cwd })).status).toBe(0);
  expect(read(cwd, "nexa.toml")).toBe(original);
  expect(read(cwd, "nexa.lock")).not.toContain("money");
});

test("a path is typed from the current folder, and commands that start together all count", async () => {
  const folder = createPackage({ "src/lib.nx": "", "libs/tax/nexa.toml": manifest("tax") });
  const cwd = join(folder, "src");
  await Promise.all([
    nexacore(["add", "tax", "--path", "../libs/tax"], { cwd }),
    nexacore(["add", "postgres"], { cwd }),
  ]);
  expect(read(folder, "nexa.toml").split("\n")).toEqual(
    expect.arrayContaining(['tax = { path = "libs/tax" }', 'postgres = "0.1"']),
  );
});

test.each([
  [["add", "money"], 2, "say where `money` is"],
  [["add", "http@9"], 1, "nexacore ships version"],
  [["add", "money", "--git", "missing"], 1, "error[E0953]: cannot fetch"],
  [["add", "money", "--git=--version"], 2, "can start with `-`"],
  [["remove", "money"], 2, "there is no dependency called `money`"],
  [["update", "money"], 2, "there is no dependency called `money`"],
])("%j fails and writes nothing", async (words, status, message) => {
  const cwd = createPackage({});
  expect(await nexacore(words, { cwd })).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
  expect(read(cwd, "nexa.toml")).toBe(manifest("app"));
  expect(existsSync(join(cwd, "nexa.lock"))).toBe(false);
});

test.each([["add", "auth"], ["remove", "http"], ["update"]])(
  "%s leaves a newer lockfile alone",
  async (...words) => {
    const files = { "nexa.toml": manifest("app", 'http = "0.1"'), "nexa.lock": "format = 2\n" };
    const cwd = createFolder(files);
    expect((await nexacore(words, { cwd })).stderr).toContain("error[E0951]");
    for (const [file, text] of Object.entries(files)) expect(read(cwd, file)).toBe(text);
  },
);

test("the C is the same wherever the project and the cache are", async () => {
  const money = new Library("money");
  money.release("1.0.0");
  const tax = createFolder({
    "nexa.toml": manifest("tax"),
    "src/lib.nx": "pub fn rate() -> Int:\n    7\n",
  });
  const first = createFolder({
    "nexa.toml": manifest("app", money.entry(), `tax = { path = "${tax}" }`),
    "src/main.nx": `use tax\n${MAIN}    print(tax.rate())\n`,
  });
  const second = join(createFolder(), "deeper");
  cpSync(first, second, { recursive: true });
  const emit = (path, env) => nexacore(["build", path, "--emit", "c"], { env });
  const { stdout } = await emit(first, {});
  expect(stdout).toContain('"money/src/lib.nx"');
  expect(stdout).toContain('"tax/src/lib.nx"');
  expect((await emit(second, { NEXACORE_CACHE_DIR: createFolder() })).stdout).toBe(stdout);
});

test("the bill of materials says where a git dependency came from", async () => {
  const money = new Library("money");
  const commit = money.release("1.0.0");
  const cwd = createFolder({ "nexa.toml": manifest("app", money.entry()), "src/main.nx": MAIN });
  const { stdout } = await nexacore(["audit", "--sbom"], { cwd });
  expect(await new Validation.JsonStrictValidator(Spec.Version.v1dot6).validate(stdout)).toBeNull();
  const recipe = "git ls-files -z | xargs -0 sha256sum | sha256sum";
  const checksum = (await execute("sh", ["-c", recipe], { cwd: money.url })).stdout.slice(0, 64);
  expect(read(cwd, "nexa.lock")).toContain(`checksum = "sha256:${checksum}"`);
  expect(JSON.parse(stdout).components[0]).toMatchObject({
    name: "money",
    hashes: [{ alg: "SHA-256", content: checksum }],
    externalReferences: [{ type: "vcs", url: `file://${money.url}` }],
    pedigree: { commits: [{ uid: commit }] },
  });
});
