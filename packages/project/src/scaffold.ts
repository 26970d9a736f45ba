/** Makes a new package from the folders of `templates/`. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { KEYWORDS } from "@nexacore/syntax";
import {
  entriesOf,
  filesUnder,
  INSTALLATION_FOLDER,
  statIfPresent,
  UsageError,
} from "@nexacore/system";
import { withDependency } from "./edit/manifest-text.ts";
import { MANIFEST_FILE } from "./manifest/manifest.ts";
import { EDITION, packageName, shippedSeries } from "./manifest/schema.ts";

export interface Template {
  /** Their files are laid over those of `common`. */
  readonly folders: readonly string[];
  readonly pins: readonly string[];
}

export const TEMPLATES = {
  service: { folders: ["service", "deploy"], pins: ["http"] },
  postgres: { folders: ["postgres", "deploy"], pins: ["http", "postgres"] },
  cli: { folders: ["cli"], pins: [] },
  lib: { folders: ["lib"], pins: [] },
} as const satisfies Record<string, Template>;

/** The package is named after its folder, which must be new or empty. Gives the files written. */
export function scaffoldPackage(path: string, template: Template): string[] {
  const folder = resolve(path);
  const name = basename(folder);
  requireUsableName(name);
  requireEmptyFolder(folder, path || ".");
  const files = renderFiles(name, template);
  for (const [file, text] of files) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text, { flag: "wx" });
  }
  return [...files.keys()].sort();
}

function requireUsableName(name: string): void {
  const fault = KEYWORDS.has(name)
    ? "it is a keyword, which `use` could not name"
    : packageName.safeParse(name).error?.issues[0]?.message;
  if (fault) throw new UsageError(`a package cannot be called \`${name}\``, [fault]);
}

/** A repository that has just been cloned or created counts as empty. */
function requireEmptyFolder(folder: string, typed: string): void {
  const stats = statIfPresent(folder);
  if (!stats || (stats.isDirectory() && entriesOf(folder).every(({ name }) => name === ".git")))
    return;
  throw new UsageError(
    `\`${typed}\` already exists${stats.isDirectory() ? ", and is not empty" : ""}`,
    ["nothing has been written; choose another name"],
  );
}

function renderFiles(name: string, { folders, pins }: Template): Map<string, string> {
  const image =
    name
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join("-") ?? "service";
  const files = new Map<string, string>();
  for (const each of ["common", ...folders]) {
    const folder = join(INSTALLATION_FOLDER, "templates", each);
    for (const file of filesUnder(folder)) {
      const text = readFileSync(join(folder, file), "utf8")
        .replaceAll("{{name}}", name)
        .replaceAll("{{image}}", image)
        .replaceAll("{{edition}}", EDITION);
      // npm would leave a `.gitignore` out, and an editor would take a `nexa.toml` for a package.
      files.set(file.replace(/^dot-/, ".").replace(/\.in$/, ""), text);
    }
  }
  const addPin = (text: string, pin: string): string => withDependency(text, pin, shippedSeries());
  return files.set(MANIFEST_FILE, pins.reduce(addPin, files.get(MANIFEST_FILE) ?? ""));
}
