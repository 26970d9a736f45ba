/** The environment variables that the tools, the library and the runtime read, from their source. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Fact, fact } from "@nexacore/surface";
import { entriesOf, filesUnder, INSTALLATION_FOLDER } from "@nexacore/system";

const NOT_SHIPPED = ["bench", "compatibility", "stress", "testkit"];

const READ_IN_TYPESCRIPT = /\benv(?:ironment)?\.[A-Z]\w+|\{[^{}]*\} = process\.env\b/g;
const READ_IN_C = /\bgetenv\("\w+"\)/g;
/** Where `env` is imported, a name may reach it through a function of the same module. */
const READ_IN_LIBRARY = /(?<![.\w])(?:env\.)?[a-z_]+\([^()\n]*?"[A-Z][A-Z0-9_]+"/g;

export function environmentFacts(): Fact[] {
  const shipped = entriesOf(join(INSTALLATION_FOLDER, "packages"))
    .filter(({ name }) => !NOT_SHIPPED.includes(name))
    .flatMap(({ name }) => textsUnder(`packages/${name}/src`, ".ts"));
  const library = textsUnder("stdlib", ".nx").filter((text) => /^use core\.env\b/m.test(text));
  const names = [
    ...namesIn(shipped, READ_IN_TYPESCRIPT),
    ...namesIn(textsUnder("runtime-c", ".c"), READ_IN_C),
    ...namesIn(library, READ_IN_LIBRARY),
  ];
  // The rest of our own are how the tools talk to the programs that they start.
  const documented = new Set(namesIn(textsUnder("docs", ".md"), /\bNEXACORE_\w+/g));
  return names
    .filter((name) => !name.startsWith("NEXACORE_") || documented.has(name))
    .map((name) => fact("the environment", "variable", name));
}

function namesIn(texts: readonly string[], reading: RegExp): string[] {
  const readings = texts.flatMap((text) => text.replace(/^\s*\/\/.*/gm, "").match(reading) ?? []);
  return readings.flatMap((each) => each.match(/\b[A-Z][A-Z0-9_]+\b/g) ?? []);
}

function textsUnder(folder: string, extension: string): string[] {
  const root = join(INSTALLATION_FOLDER, folder);
  return filesUnder(root)
    .filter((file) => file.endsWith(extension))
    .map((file) => readFileSync(join(root, file), "utf8"));
}
