import { existsSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import {
  createFolder,
  createPackage,
  execute,
  nexacore,
  start,
  writeFiles,
} from "@nexacore/testkit";
import { beforeAll, expect, test } from "vitest";

const SERVER = `use core.{env, process}
use web.http.App

async fn hello() -> String:
    "{process.worker_index()} {env.args()}"

async fn main() -> Result<Void>:
    await App.new().get("/", hello).listen(env.args()[0], 0, workers: 2)?
`;

const hasNamespaces = (await execute("unshare", ["-Urmpf", "--mount-proc", "true"])).status === 0;
const root = createFolder({
  "etc/hosts": "127.0.0.1 only-in-here\n",
  "proc/.keep": "",
  "dev/null": "",
});
const project = createPackage({ "src/main.nx": SERVER });
const bundle = join(root, "my app:1");

beforeAll(async () => {
  expect(await nexacore(["build", "--bundle"], { cwd: project })).toMatchObject({ status: 0 });
  renameSync(join(project, "target/debug/app.bundle"), bundle);
});

async function expectService(program: string, words: string[]) {
  const server = start(program, words);
  const [, port] = await server.waitFor(/serving on http:\/\/[\w.-]+:(\d+)/, "stderr");
  const answers = new Set<string>();
  // Which worker accepts is the kernel's choice, so ask on new connections until both have.
  await expect
    .poll(
      async () => {
        const ask = () =>
          fetch(`http://127.0.0.1:${port}/`, { headers: { connection: "close" } }).then(
            (reply) => reply.json() as Promise<string>,
          );
        for (const answer of await Promise.all([ask(), ask(), ask(), ask()])) answers.add(answer);
        return answers.size;
      },
      { timeout: 60_000 },
    )
    .toBe(2);
  return { server, answers: [...answers].sort() };
}

test.skipIf(!hasNamespaces)(
  "it resolves a name and starts workers in a root that has no libraries",
  async () => {
    const isolation = ["-Urmp", "--kill-child", `--root=${root}`, "--mount-proc"];
    const { server, answers } = await expectService("unshare", [
      ...isolation,
      "/my app:1/app",
      "only-in-here",
      "a b",
    ]);
    expect(answers).toEqual(['0 ["only-in-here", "a b"]', '1 ["only-in-here", "a b"]']);
    await server.stop("SIGKILL");
  },
);

test("through a link, it keeps its name, maps only its own libraries, and stops on SIGTERM", async () => {
  const link = join(createFolder(), "service");
  symlinkSync(join(bundle, "app"), link);
  const { server } = await expectService(link, ["127.0.0.1"]);
  const about = (file: string) => readFileSync(`/proc/${server.child.pid}/${file}`, "utf8");
  expect(about("comm")).toBe("app\n");
  const mapped = new Set(about("maps").match(/\/.*\.so.*/g));
  expect(mapped).toContain(join(bundle, "lib/libuv.so.1"));
  expect([...mapped].filter((path) => !path.startsWith(bundle))).toEqual([]);
  expect((await server.stop()).status).toBe(0);
});

test("it replaces an earlier bundle, and nothing else", async () => {
  writeFiles(bundle, { ".env": "kept", "lib/libstale.so": "" });
  expect((await nexacore(["build", "--bundle", "-o", bundle], { cwd: project })).status).toBe(0);
  expect([".env", "lib/libstale.so"].map((file) => existsSync(join(bundle, file)))).toEqual([
    true,
    false,
  ]);

  const other = createFolder({ "lib/notes.txt": "mine" });
  const refused = await nexacore(["build", "--bundle", "-o", other], { cwd: project });
  expect(refused.stderr).toContain("is not a bundle of app, so it is left alone");
  expect(readFileSync(join(other, "lib/notes.txt"), "utf8")).toBe("mine");
});
