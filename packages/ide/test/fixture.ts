import { sourceText } from "@nexacore/semantics";
import { Program } from "@nexacore/testkit/program";

/** One graph serves a whole test file, so every test also runs on what the last one left behind. */
const program = new Program();
export const { db } = program;

/**
 * Loads a package from one text, and gives the position of its `$0`. A line `//- src/a.nx` starts
 * another file; the first is `src/main.nx`.
 */
export function load(fixture: string) {
  const [main, ...rest] = dedent(fixture).split(/^\/\/- (\S+)\n/m);
  const files = { "src/main.nx": main };
  for (let index = 0; index < rest.length; index += 2) files[rest[index]] = rest[index + 1];
  let position = { module: "app:src/main.nx", offset: 0 };
  for (const [file, text] of Object.entries(files)) {
    if (text.includes("$0")) position = { module: `app:${file}`, offset: text.indexOf("$0") };
    files[file] = text.replace("$0", "");
  }
  program.replace(files);
  return position;
}

export function loadFiles(files: Record<string, string>) {
  program.replace(files);
}

export function dedent(text: string): string {
  if (!text.startsWith("\n")) return text;
  const [margin] = /^ */.exec(text.slice(1));
  return text
    .slice(1)
    .replace(new RegExp(`^${margin}`, "gm"), "")
    .replace(/\n *$/, "\n");
}

export function textOf(module: string): string {
  return sourceText(db, module);
}

export function whole(module: string) {
  return { module, start: 0, end: textOf(module).length };
}

/** The range's line with the range in «», after its file's name unless that is the main one. */
export function show({ module, start, end }): string {
  const text = textOf(module);
  const before = text.slice(0, start).split("\n").at(-1).trimStart();
  const after = text.slice(end).split("\n")[0];
  const file = module === "app:src/main.nx" ? "" : `${module.replace("app:src/", "")}: `;
  return `${file}${before}«${text.slice(start, end)}»${after}`;
}

/** Edits at one offset go in in their order, as the protocol has it. */
export function applyEdits(module: string, edits): string {
  const own = edits.filter(({ at }) => at.module === module);
  let text = textOf(module);
  for (const { at, text: inserted } of own.toSorted((a, b) => a.at.start - b.at.start).reverse()) {
    text = text.slice(0, at.start) + inserted + text.slice(at.end);
  }
  return text;
}

/** Makes the edits, and gives the package as one text again. */
export function afterEdits(edits): string {
  const modules = program.db
    .keysOf(sourceText)
    .filter((each) => each.startsWith("app:") && textOf(each) !== null);
  const files = modules.sort().map((module) => [module.slice(4), applyEdits(module, edits)]);
  program.replace(Object.fromEntries(files));
  const main = files.find(([file]) => file === "src/main.nx")[1];
  const others = files.filter(([file]) => file !== "src/main.nx");
  return main + others.map(([file, text]) => `//- ${file}\n${text}`).join("");
}

export function errors(): string[] {
  return program.report(program.diagnostics().filter(({ severity }) => severity === "error"));
}
