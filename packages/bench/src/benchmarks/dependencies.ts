import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { alternate, type Benchmark } from "../benchmark.ts";
import { measure, NEXACORE, requireSameOutput } from "../measure.ts";
import { nexacore, Workload } from "../workload/index.ts";

const LIBRARIES = 10;

/** A build with nothing changed: the same modules in locked git dependencies, and in one package. */
export const benchmark: Benchmark = async ({ folder, runs, modules }) => {
  const library = new Workload(folder, nexacore, Math.ceil(modules / LIBRARIES)).folder;
  const names = Array.from({ length: LIBRARIES }, (_, index) => `part${index}`);
  const [split, whole] = [join(folder, "split", "app"), join(folder, "whole", "app")];
  const environment = { NEXACORE_CACHE_DIR: join(folder, "cache") };
  const run = (cwd: string, ...words: string[]): number =>
    measure([NEXACORE, ...words], cwd, environment).milliseconds;

  const imports = names.map((name) => `use ${name}.entry as ${name}\n`).join("");
  const calls = names.map((name) => `    ${name}.run()\n`).join("");
  for (const app of [split, whole]) {
    run(folder, "new", app, "--template", "cli");
    writeFileSync(join(app, "src/main.nx"), `${imports}\nfn main():\n${calls}`);
  }
  const main = join(library, "src/main.nx");
  writeFileSync(
    join(library, "src/entry.nx"),
    readFileSync(main, "utf8").replace("fn main", "pub fn run"),
  );
  rmSync(main);
  for (const name of names) {
    run(split, "add", `${name}@0.1`, "--git", publish(library, join(folder, name), name));
    copyAsFolder(join(library, "src"), join(whole, "src", name), name);
  }

  const build = (app: string) => (): number => run(app, "build");
  // The first round compiles the program, and the second lets V8's code cache settle.
  await alternate(2, build(split), build(whole));
  requireSameOutput(join(split, "target/debug/app"), join(whole, "target/debug/app"));
  const samples = await alternate(runs, build(split), build(whole));
  const name = `nothing changed, ${LIBRARIES} git dependencies`;
  return [
    {
      name,
      unit: "ms",
      peerName: "the same in one package",
      isAgainstItself: true,
      ...samples,
      target: { atMost: 1.1 },
    },
  ];
};

function publish(library: string, repository: string, name: string): string {
  cpSync(library, repository, { recursive: true });
  const manifest = join(repository, "nexa.toml");
  writeFileSync(manifest, readFileSync(manifest, "utf8").replace('"big"', `"${name}"`));
  const identity = ["-c", "user.name=bench", "-c", "user.email=bench@example.com"];
  for (const words of ["init", "add .", "commit --message=release", "tag v0.1.0"]) {
    measure(["git", ...identity, ...words.split(" ")], repository, {
      GIT_CONFIG_GLOBAL: "/dev/null",
    });
  }
  return repository;
}

/** In a subfolder, the modules import each other by its name. */
function copyAsFolder(sources: string, destination: string, name: string): void {
  mkdirSync(destination);
  for (const file of readdirSync(sources)) {
    const text = readFileSync(join(sources, file), "utf8");
    writeFileSync(join(destination, file), text.replace(/^use /gm, `use ${name}.`));
  }
}
