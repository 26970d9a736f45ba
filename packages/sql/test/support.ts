import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { nexacore } from "@nexacore/testkit";

/** Runs `check`, and adds to each diagnostic the text that it underlines. */
export async function check(folder: string, flags: string[] = [], env = {}) {
  const { stdout, stderr, status } = await nexacore(["check", "--json", ...flags], {
    cwd: folder,
    env,
  });
  if (status !== 0 && stdout === "") throw new Error(stderr);
  return stdout
    .split("\n")
    .filter(Boolean)
    .map((json) => {
      const each = JSON.parse(json);
      const line = readFileSync(resolve(folder, each.file), "utf8").split("\n")[each.line - 1];
      return { ...each, text: line.slice(each.column - 1, each.endColumn - 1) };
    });
}

export function errorsIn(diagnostics) {
  return diagnostics.filter(({ severity }) => severity === "error");
}
