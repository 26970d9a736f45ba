import { Database } from "@nexacore/query";
import {
  type FileRange,
  libraryModules,
  type ModuleId,
  mainModule,
  packageInfo,
  rootModules,
  sourceText,
} from "@nexacore/semantics";
import type { Edit } from "@nexacore/syntax";

/** The program as some edits would leave it, in a graph of its own. */
export class EditedProgram {
  readonly db: Database = new Database();
  /** In source order. */
  private readonly edits = new Map<ModuleId, Edit<FileRange>[]>();

  constructor(original: Database, edits: readonly Edit<FileRange>[]) {
    for (const edit of edits.toSorted((left, right) => left.at.start - right.at.start)) {
      this.edits.set(edit.at.module, [...this.editsIn(edit.at.module), edit]);
    }
    this.db.provide(sourceText, {
      load: (module) => {
        const text = sourceText(original, module);
        return text && this.editsIn(module).reduceRight(applyEdit, text);
      },
    });
    this.db.provide(packageInfo, { load: (name) => packageInfo(original, name) });
    this.db.provide(rootModules, { load: (key) => rootModules(original, key) });
    this.db.provide(mainModule, { load: (key) => mainModule(original, key) });
    this.db.provide(libraryModules, { load: (key) => libraryModules(original, key) });
  }

  /** Where an offset of the original has moved to. */
  offsetOf(module: ModuleId, offset: number): number {
    return this.editsIn(module)
      .filter(({ at }) => at.end <= offset)
      .reduce((moved, { at, text }) => moved + text.length - (at.end - at.start), offset);
  }

  private editsIn(module: ModuleId): readonly Edit<FileRange>[] {
    return this.edits.get(module) ?? [];
  }
}

function applyEdit(source: string, { at, text }: Edit<FileRange>): string {
  return source.slice(0, at.start) + text + source.slice(at.end);
}
