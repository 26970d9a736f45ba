import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createFolder, execute } from "@nexacore/testkit";

export interface NeovimOptions {
  /** Passed to the script as `input`. */
  input?: unknown;
  cwd?: string;
}

/** Runs Lua in a headless Neovim that has only this plugin, and gives what the Lua returns. */
export async function runNeovim(lua: string, { input = null, cwd }: NeovimOptions = {}) {
  const plugin = join(import.meta.dirname, "..");
  const folder = createFolder({
    "input.json": JSON.stringify(input),
    "script.lua": `
      local folder = vim.env.SCRIPT_FOLDER
      local input = vim.json.decode(vim.fn.readfile(folder .. "/input.json")[1])
      local function run() ${lua}
      end
      local is_ok, result = xpcall(run, debug.traceback)
      vim.fn.writefile({ vim.json.encode({ is_ok, result }) }, folder .. "/output.json")
      vim.cmd("qall!")`,
  });
  const home = Object.fromEntries(
    ["CACHE", "DATA", "STATE"].map((name) => [`XDG_${name}_HOME`, folder]),
  );
  const words = [
    "--headless",
    "--clean",
    "-n",
    "--cmd",
    "lua vim.opt.runtimepath:prepend(vim.env.PLUGIN)",
  ];
  const script = "lua dofile(vim.env.SCRIPT_FOLDER .. '/script.lua')";
  const { stderr } = await execute(
    process.env.NEXACORE_TEST_NVIM ?? "nvim",
    [...words, "-c", script, "-c", "cquit"],
    {
      cwd: cwd ?? folder,
      env: { ...home, PLUGIN: plugin, SCRIPT_FOLDER: folder },
    },
  );
  if (/E\d+:|Error/.test(stderr)) throw new Error(stderr);
  const [isOk, result] = JSON.parse(readFileSync(join(folder, "output.json"), "utf8"));
  if (!isOk) throw new Error(result);
  return result;
}
