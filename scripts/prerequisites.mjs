// Installs what a checkout lacks. It runs before `node_modules` exists, so it imports only Node.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isInstalled, run, runOrExit, succeedsQuietly } from "./commands.mjs";
import { ROOT } from "./layout.mjs";

export function ensureNodePackages() {
  const { packages } = readJson("package-lock.json");
  const isMissing = ([path, { version, optional, link }]) => {
    if (!path.includes("node_modules/") || optional) return false;
    if (!existsSync(join(ROOT, path, "package.json"))) return true;
    return !link && readJson(path, "package.json").version !== version;
  };
  if (!Object.entries(packages).some(isMissing)) return;
  console.error("Installing the npm packages that build the compiler.");
  // npm hands its own settings down, and those of `npm install --global` must not apply here.
  const local = ["--global=false", "--location=project", "--dry-run=false", "--prefix", ROOT];
  const quiet = ["--ignore-scripts", "--no-audit", "--no-fund"];
  runOrExit(["npm", "ci", "--include=dev", ...local, ...quiet], { stdio: ["ignore", 2, 2] });
}

/**
 * Installs the toolchain, the runtime's libraries, and the named groups of `system-packages.json`.
 * Where it cannot, it prints the command that would, and gives false.
 */
export function ensureSystemPackages(...groups) {
  const listed = readJson("scripts", "system-packages.json");
  const wanted = [...["toolchain", ...groups].flatMap((name) => listed[name]), ...libraries()];
  const missing = [...new Set(wanted.filter((each) => !isPresent(each)).map(({ apt }) => apt))];
  if (missing.length === 0) return true;
  if (installWithApt(missing)) return true;
  console.error("Some system packages are missing. On Debian or Ubuntu, install them with:");
  console.error(`  sudo apt-get update && sudo apt-get install ${missing.join(" ")}`);
  return false;
}

function libraries() {
  return readdirSync(join(ROOT, "runtime-c"))
    .filter((name) => existsSync(join(ROOT, "runtime-c", name, "component.json")))
    .flatMap((name) => readJson("runtime-c", name, "component.json").libraries ?? []);
}

/** An entry says how to recognise it by `command`, `file` or `pkgConfig`; else dpkg is asked. */
function isPresent({ apt, command, file, pkgConfig }) {
  if (command) return isInstalled(command);
  if (file) return existsSync(file);
  if (pkgConfig) return succeedsQuietly(["pkg-config", "--exists", pkgConfig]);
  return succeedsQuietly(["dpkg-query", "--listfiles", apt]);
}

function installWithApt(packages) {
  const privileges = rootPrivileges();
  if (!privileges || !isInstalled("apt-get")) return false;
  console.error(`Installing with apt-get: ${packages.join(" ")}`);
  const apt = [...privileges, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"];
  // One unreachable source fails the update, while the others may still have all that is needed.
  run([...apt, "update"]);
  return run([...apt, "install", "--yes", "--no-install-recommends", ...packages]) === 0;
}

/** The words that make a command run as root, or null when there is no way. */
function rootPrivileges() {
  if (process.getuid() === 0) return [];
  const canUseSudo =
    isInstalled("sudo") && (process.stdin.isTTY || succeedsQuietly(["sudo", "-n", "true"]));
  return canUseSudo ? ["sudo"] : null;
}

function readJson(...path) {
  return JSON.parse(readFileSync(join(ROOT, ...path), "utf8"));
}
