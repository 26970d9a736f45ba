import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createFolder, execute, REPOSITORY } from "@nexacore/testkit";
import { expect, test } from "vitest";

const PREREQUISITES = JSON.stringify(join(REPOSITORY, "scripts", "prerequisites.mjs"));

/** Sets up on a machine whose only programs are these shell scripts. */
function setUpWith(scripts) {
  const PATH = createFolder(scripts);
  for (const name of Object.keys(scripts)) chmodSync(join(PATH, name), 0o755);
  symlinkSync("/usr/bin/env", join(PATH, "env"));
  const code = `import { ensureSystemPackages } from ${PREREQUISITES};
    process.exitCode = ensureSystemPackages() ? 0 : 1;`;
  return execute(process.execPath, ["--input-type=module", "-e", code], { env: { PATH } });
}

test("missing packages are announced and installed, the runtime's libraries among them", async () => {
  const { status, stdout, stderr } = await setUpWith({
    "apt-get": '#!/bin/sh\necho "apt-get $*"\n',
    sudo: '#!/bin/sh\n[ "$1" = -n ] || exec "$@"\n',
    tcc: "",
  });
  expect(stderr).toMatch(/^Installing with apt-get: gcc .*libuv1-dev/);
  expect(stdout).toMatch(/update\napt-get .*install .* gcc .*libuv1-dev/);
  expect(stdout).not.toContain("tcc");
  expect(status).toBe(0);
});

test("where they cannot be installed, the exact command is printed", async () => {
  const { status, stderr } = await setUpWith({});
  expect(stderr).toMatch(/sudo apt-get install gcc .*tcc .*libuv1-dev/);
  expect(status).toBe(1);
});
