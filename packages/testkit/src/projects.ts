import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const REPOSITORY = join(import.meta.dirname, "../../..");

/** Contents by path. Null deletes. */
export type Files = Record<string, string | Uint8Array | null>;

/** A new folder with these files, which is removed when the whole run ends. */
export function createFolder(files: Files = {}): string {
  const folder = realpathSync(
    mkdtempSync(join(process.env.NEXACORE_TEST_SCRATCH ?? tmpdir(), "p")),
  );
  writeFiles(folder, files);
  return folder;
}

/** Like `createFolder`, with a manifest for a package called `app` unless `files` has one. */
export function createPackage(files: Files): string {
  return createFolder({ "nexa.toml": manifest("app"), ...files });
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    if (content === null) rmSync(path, { recursive: true, force: true });
    else {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content);
    }
  }
}

export function manifest(name: string, ...dependencies: string[]): string {
  const about = `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2026"\n`;
  return dependencies.length > 0 ? `${about}\n[dependencies]\n${dependencies.join("\n")}\n` : about;
}
