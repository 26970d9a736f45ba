import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Language } from "./shape.ts";

export { go } from "./go.ts";
export { nexacore } from "./nexacore.ts";
export { typescript } from "./typescript.ts";

export const FIRST_SALT = 1000;

/** One generated program on disk. It prints the same number in every language. */
export class Workload {
  readonly folder: string;

  constructor(
    parent: string,
    readonly language: Language,
    modules: number,
  ) {
    this.folder = join(parent, language.folder);
    for (let m = 0; m < modules; m++) this.setSalt(m, FIRST_SALT);
    for (const [file, text] of Object.entries(language.otherFiles(modules))) this.write(file, text);
  }

  /** Saves an edit to the body of one function. */
  setSalt(m: number, salt: number): void {
    this.write(this.language.modulePath(m), this.language.module(m, salt));
  }

  private write(file: string, text: string): void {
    const path = join(this.folder, file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}
