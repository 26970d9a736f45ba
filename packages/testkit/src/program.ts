import { relative } from "node:path";
import { Database } from "@nexacore/query";
import {
  type FileRange,
  isStandard,
  libraryModules,
  mainModule,
  PROGRAM,
  packageInfo,
  rootModules,
  sourceText,
} from "@nexacore/semantics";
import { type Diagnostic, LineIndex } from "@nexacore/syntax";
import { isOwnTest } from "@nexacore/system";
import { checkSources } from "@nexacore/workspace";
import { sourceFiles } from "./repository-files.ts";

/** The standard library's texts, by module. */
export const library: ReadonlyMap<string, string> = new Map(
  sourceFiles(["stdlib"]).flatMap(({ path, text }) => {
    const file = relative("stdlib", path);
    return isOwnTest(file) ? [] : [[`std:${file}`, text] as const];
  }),
);

/** A package called `app` held in memory, on the real standard library. */
export class Program {
  readonly db = new Database();
  private files = new Map<string, string>();

  constructor(files: Record<string, string> = {}) {
    const { db } = this;
    db.provide(sourceText, {
      load: (module) => library.get(module) ?? this.files.get(module) ?? null,
      isDurable: isStandard,
    });
    db.provide(packageInfo, {
      load: (name) => ({
        sourceFolder: name === "std" ? "" : "src/",
        dependencies: [],
        displayPrefix: "",
      }),
      isDurable: () => true,
    });
    db.provide(rootModules, { load: () => [...this.files.keys()].sort() });
    db.provide(mainModule, { load: () => "app:src/main.nx", isDurable: () => true });
    db.provide(libraryModules, { load: () => [...library.keys()], isDurable: () => true });
    this.replace(files);
  }

  /** Swaps all of the package's files, and keeps what is known about the library. */
  replace(files: Record<string, string>): this {
    const before = [...this.files.keys()];
    this.files = new Map(Object.entries(files).map(([file, text]) => [`app:${file}`, text]));
    for (const module of [...before, ...this.files.keys()]) this.db.invalidate(sourceText, module);
    this.db.invalidate(rootModules, PROGRAM);
    return this;
  }

  edit(file: string, change: (text: string) => string): void {
    const module = `app:${file}`;
    this.files.set(module, change(this.files.get(module) ?? ""));
    this.db.invalidate(sourceText, module);
  }

  diagnostics(): readonly Diagnostic<FileRange>[] {
    return checkSources(this.db);
  }

  /** `file:line code message` for each diagnostic. */
  report(diagnostics = this.diagnostics()): string[] {
    return diagnostics.map(({ code, message, primary: { at } }) => {
      const { line } = new LineIndex(sourceText(this.db, at.module) ?? "").positionAt(at.start);
      return `${at.module.replace("app:", "")}:${line + 1} ${code} ${message}`;
    });
  }
}
