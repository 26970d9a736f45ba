import { join } from "node:path";
import type { AppliedSchema, Description } from "@nexacore/sql";
import {
  COMPILER_BUILD,
  entriesOf,
  hashOf,
  ignoringRefusal,
  readRecord,
  removeTree,
  statIfPresent,
  writeRecord,
} from "@nexacore/system";

/** Enough to go back and forth between a few branches. */
const KEPT_SCHEMAS = 8;
/** Enough to undo edits. Each keystroke in a query makes a statement, so not all can stay. */
const KEPT_UNUSED_STATEMENTS = 200;

/** A warm build needs only the hash, to prove that what it concluded last time still holds. */
interface Answer {
  readonly hash: string;
  readonly json: string;
}

interface SavedAnswers {
  readonly schema: AppliedSchema | null;
  readonly statements: readonly (readonly [string, Answer])[];
}

/** All that PostgreSQL has said about one schema. */
export class Answers {
  schema: AppliedSchema | null;
  /** By text, the oldest first. */
  private readonly statements: Map<string, Answer>;

  /** Without a folder they last as long as the process. */
  constructor(
    private readonly folder: string | null,
    private readonly schemaKey: string,
  ) {
    const saved = folder && readRecord<SavedAnswers>(join(folder, schemaKey), COMPILER_BUILD);
    this.schema = saved ? saved.schema : null;
    this.statements = new Map(saved ? saved.statements : []);
  }

  descriptionOf(text: string): Description | null {
    return JSON.parse(this.statements.get(text)?.json ?? "null");
  }

  /** Null for a statement that has no answer yet. */
  hashOf(text: string): string | null {
    return this.statements.get(text)?.hash ?? null;
  }

  add(text: string, description: Description): void {
    const json = JSON.stringify(description);
    this.statements.set(text, { hash: hashOf(json), json });
  }

  /** Gives the texts that it has forgotten. */
  forgetOldUnused(used: ReadonlySet<string>): string[] {
    const unused = [...this.statements.keys()].filter((text) => !used.has(text));
    const old = unused.slice(0, -KEPT_UNUSED_STATEMENTS);
    for (const text of old) this.statements.delete(text);
    return old;
  }

  save(): void {
    const { folder, schema } = this;
    if (folder === null) return;
    const saved: SavedAnswers = { schema, statements: [...this.statements] };
    writeRecord(join(folder, this.schemaKey), COMPILER_BUILD, saved);
    ignoringRefusal(() => removeOldSchemas(folder));
  }
}

function removeOldSchemas(folder: string): void {
  const files = entriesOf(folder).map(({ name }) => {
    const path = join(folder, name);
    return { path, time: statIfPresent(path)?.mtimeMs ?? 0 };
  });
  const newestFirst = files.sort((left, right) => right.time - left.time);
  for (const { path } of newestFirst.slice(KEPT_SCHEMAS)) removeTree(path);
}
