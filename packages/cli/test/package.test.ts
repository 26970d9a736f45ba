import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  createFolder,
  execute,
  Library,
  nexacore,
  REPOSITORY,
  start,
  writeFiles,
} from "@nexacore/testkit";
import { beforeAll, expect, test } from "vitest";

const home = createFolder({ "hello.nx": 'fn main():\n    print("hello")\n' });
const hasNamespaces = (await execute("unshare", ["-Ur", "true"])).status === 0;

/** Runs the installed command, which must succeed. */
async function installed(cwd, ...words) {
  const finished = await execute(join(home, "bin", "nexacore"), words, { cwd });
  expect(finished.status, finished.stdout + finished.stderr).toBe(0);
  return finished.stdout;
}

beforeAll(async () => {
  await nexacore(["--version"]);
  const packed = await execute("npm", ["pack", "--ignore-scripts", "--silent", REPOSITORY], {
    cwd: home,
  });
  const options = ["--global", "--prefix", home, "--offline", "--no-audit"];
  const tarball = `./${packed.stdout.trim()}`;
  expect(await execute("npm", ["install", ...options, tarball], { cwd: home })).toMatchObject({
    status: 0,
  });
});

test("the tarball of `npm pack` installs, and works away from the checkout", async () => {
  expect(await installed(home, "run", "hello.nx")).toBe("hello\n");
  expect(await installed(home, "explain", "E0904")).toContain("depend on each other");
});

test("a new user gets from `new` to a hardened bundle that needs nothing of the system's", async ({
  skip,
}) => {
  const project = join(home, "orders");
  const read = (file) => readFileSync(join(project, file), "utf8");
  await installed(home, "new", "orders");
  expect(read(".gitignore")).toContain("/target/");
  await installed(project, "fmt", "--check");

  const slugs = new Library("slugs");
  await installed(slugs.url, "new", "slugs", "--lib");
  const library = join(slugs.url, "slugs");
  slugs.release("1.0.0", [], {
    "src/lib.nx": readFileSync(join(library, "src/lib.nx")),
    slugs: null,
  });
  await installed(project, "add", "slugs", "--git", slugs.url, "--tag", "v1.0.0", "--allow", "");
  const route =
    '.get("/", greet).get("/slug", fn(visitor: Query<Visitor>) => slugs.slug(visitor.value.name))';
  writeFiles(project, {
    "src/routes.nx": `use slugs\n${read("src/routes.nx").replace('.get("/", greet)', route)}`,
  });
  expect(await installed(project, "test", "--locked", "--offline")).toContain("1 passed, 0 failed");

  await installed(project, "doc");
  expect(read("target/doc/index.html")).toContain("orders");

  await installed(project, "build", "--profile", "release-hardened", "--bundle", "--locked");
  // An empty root with what the Dockerfile copies is all that its image holds.
  const [, source, destination] = /^COPY (\S+) (\S+)$/m.exec(read("Dockerfile"));
  const [entryPoint] = JSON.parse(/^ENTRYPOINT (.*)$/m.exec(read("Dockerfile"))[1]);
  const root = createFolder();
  cpSync(join(project, source.replace("release", "release-hardened")), join(root, destination), {
    recursive: true,
  });
  const files = readdirSync(root, { recursive: true, withFileTypes: true }).filter((each) =>
    each.isFile(),
  );
  const bytes = files
    .map((file) => readFileSync(join(file.parentPath, file.name), "latin1"))
    .join();
  for (const secret of [home, process.env.NEXACORE_CACHE_DIR, "src/lib.nx", "src/routes.nx"]) {
    expect(bytes.includes(secret), secret).toBe(false);
  }

  skip(!hasNamespaces, "hiding the system's libraries takes user namespaces");
  const server = start("unshare", ["-Ur", `--root=${root}`, entryPoint], { env: { PORT: "0" } });
  const [url] = await server.waitFor(/http:\/\/127\.0\.0\.1:\d+/, "stderr");
  expect(await (await fetch(`${url}/?name=you`)).json()).toEqual({ message: "Hello, you!" });
  expect(await (await fetch(`${url}/slug?name=Green+Tea`)).json()).toBe("green-tea");
  expect((await server.stop()).status).toBe(0);
});
