import { join } from "node:path";
import { expect, test } from "vitest";
import { createFolder, execute, nexacore, REPOSITORY } from "./support/index.ts";

test("the tarball of `npm pack` installs, and works away from the checkout", async () => {
  await nexacore(["--version"]);
  const cwd = createFolder({ "hello.nx": 'fn main():\n    print("hello")\n' });
  const packed = await execute("npm", ["pack", "--ignore-scripts", "--silent", REPOSITORY], {
    cwd,
  });
  const tarball = `./${packed.stdout.trim()}`;
  const options = ["--global", "--prefix", cwd, "--offline", "--no-audit"];
  expect(await execute("npm", ["install", ...options, tarball], { cwd })).toMatchObject({
    status: 0,
  });

  const installed = join(cwd, "bin", "nexacore");
  expect(await execute(installed, ["run", "hello.nx"], { cwd })).toMatchObject({
    stdout: "hello\n",
  });
  expect((await execute(installed, ["explain", "E0904"])).status).toBe(0);
});
