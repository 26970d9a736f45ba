import { basename, join } from "node:path";
import type { Oracle } from "@nexacore/database";
import { EmbeddedOracle } from "@nexacore/database";
import type { Project, ProjectLocation } from "@nexacore/project";
import { prepareProjectCache, projectCacheFolder } from "@nexacore/project";
import type { Database } from "@nexacore/query";
import { type FileRange, type ModuleId, PROGRAM } from "@nexacore/semantics";
import {
  descriptionOf,
  moduleSqlDiagnostics,
  moduleStatements,
  schemaDiagnostic,
  schemaTables,
  sqlModules,
} from "@nexacore/sql";
import { createDiagnostic, type Diagnostic } from "@nexacore/syntax";
import type { SourceFiles } from "@nexacore/system";
import {
  COMPILER_BUILD,
  ignoringRefusal,
  inDocument,
  keyOf,
  type Report,
  ToolError,
} from "@nexacore/system";
import { Answers } from "./answers.ts";
import { findSchemaSource, type SchemaSource, type ScriptSource } from "./schema-source.ts";
import { usesDatabase } from "./usage.ts";

/** The parts of a workspace that the checker reads. */
interface CheckedWorkspace {
  readonly db: Database;
  readonly location: ProjectLocation;
  readonly files: SourceFiles;
  readonly project: Project;
}

/** One version of the schema, with what is known about it. */
interface Schema {
  source: SchemaSource;
  readonly answers: Answers;
  oracle: Oracle | null;
  /** Why the embedded PostgreSQL gave up. It is not started again for the same schema. */
  failure: string | null;
}

/**
 * Stands between a workspace's graph, which never waits, and PostgreSQL, which is slow to start.
 * The graph sees the answers that are known. `update` fetches those that are not.
 */
export class SqlChecker {
  /** A real server to ask, instead of building the schema. Set it before anything is checked. */
  serverUrl: string | null = null;
  /** Keeps PostgreSQL running between updates, for a workspace that will be edited. */
  staysWarm = false;
  /** Null until something needs it, so a program without SQL never looks for one. */
  private known: Schema | null = null;

  constructor(private readonly workspace: CheckedWorkspace) {
    workspace.db.provide(descriptionOf, {
      load: (text) => this.schema.answers.descriptionOf(text),
      fingerprint: (text) => this.schema.answers.hashOf(text) ?? "",
    });
    workspace.db.provide(schemaTables, {
      load: () => {
        const { schema } = this.schema.answers;
        return schema?.kind === "ready" ? schema.tables : [];
      },
    });
  }

  /**
   * Has PostgreSQL describe what is new, and tells whether there was anything. One call at a time,
   * but the workspace may change and answer queries meanwhile.
   */
  async update(onStart: () => void = () => {}): Promise<boolean> {
    if (!this.isActive) return false;
    const { schema } = this;
    const { source, answers } = schema;
    const canAsk = source.kind === "server" || "scripts" in source;
    if (!canAsk || schema.failure !== null || answers.schema?.kind === "broken") return false;
    // With a new schema, PostgreSQL starts first, and the program is type-checked while it does.
    if (answers.schema !== null && this.unanswered(schema).length === 0) return false;
    onStart();
    schema.oracle ??=
      source.kind === "server" ? await serverOracle(source.url) : this.embeddedOracle(source);
    const { oracle } = schema;
    const applying = answers.schema ?? oracle.schema();
    const texts = this.unanswered(schema);
    const describing = oracle.describe(texts);
    try {
      answers.schema = await applying;
      const descriptions = answers.schema.kind === "ready" ? await describing : [];
      for (const [index, description] of descriptions.entries()) {
        answers.add(texts[index] ?? "", description);
      }
    } catch (error) {
      const reason = reasonOf(error);
      if (source.kind === "server")
        throw new ToolError("E0811", `cannot check against that database: ${reason}`);
      schema.failure = reason;
    } finally {
      const isUsable =
        schema === this.known && schema.failure === null && answers.schema?.kind === "ready";
      if (isUsable && this.staysWarm) oracle.rest();
      else oracle.close();
    }
    if (schema === this.known) this.publish(schema, texts);
    return true;
  }

  /** Of one module, as far as the answers so far go. */
  diagnosticsOf(module: ModuleId): readonly Diagnostic<FileRange>[] {
    const { db } = this.workspace;
    return this.isActive && sqlModules(db).includes(module) ? moduleSqlDiagnostics(db, module) : [];
  }

  diagnostics(): Diagnostic<FileRange>[] {
    const { db } = this.workspace;
    return this.isActive
      ? sqlModules(db).flatMap((module) => moduleSqlDiagnostics(db, module))
      : [];
  }

  /** What keeps the schema from being built. */
  schemaProblems(): readonly Report[] {
    if (!this.isActive) return [];
    const { source, answers, failure } = this.schema;
    if (source.kind === "unusable") return source.problems;
    const broken = answers.schema?.kind === "broken" ? answers.schema : null;
    const document = "scripts" in source ? source.scripts.at(broken?.script ?? -1) : null;
    if (!document) return [];
    if (broken) {
      const subject =
        source.kind === "dump" ? "the schema file" : `the migration ${basename(document.path)}`;
      return [inDocument(document, schemaDiagnostic(broken, subject))];
    }
    if (failure === null) return [];
    const message = `the embedded PostgreSQL could not check queries against this schema: ${failure}`;
    const notes = [
      "Use `nexacore check --database URL`, or set `check = false` under `[sql]` in nexa.toml.",
    ];
    return [createDiagnostic("E0811", message, { document, start: 0, end: 0 }, { notes })];
  }

  /** After files have changed. Tells whether the schema has. */
  reload(): boolean {
    const { known, workspace } = this;
    if (known === null) return false;
    const source = this.findSource();
    if (source.key === known.source.key) {
      // A script may have a new name.
      known.source = source;
      return false;
    }
    this.close();
    this.invalidate(workspace.db.keysOf(descriptionOf));
    return true;
  }

  close(): void {
    this.known?.oracle?.close();
    this.known = null;
  }

  private get isActive(): boolean {
    const { db, project } = this.workspace;
    // A broken manifest may be the one that turns checking off.
    return project.problems.length === 0 && usesDatabase(db) && this.schema.source.kind !== "off";
  }

  private get schema(): Schema {
    if (this.known) return this.known;
    const source = this.findSource();
    const folder =
      "scripts" in source ? join(projectCacheFolder(this.workspace.location), "sql") : null;
    this.known = { source, answers: new Answers(folder, source.key), oracle: null, failure: null };
    return this.known;
  }

  private findSource(): SchemaSource {
    if (this.serverUrl !== null) return { kind: "server", key: "server", url: this.serverUrl };
    return findSchemaSource(this.workspace.project, this.workspace.files);
  }

  private embeddedOracle({ kind, scripts, key }: ScriptSource): Oracle {
    const { location } = this.workspace;
    ignoringRefusal(() => prepareProjectCache(location));
    const path = join(projectCacheFolder(location), "postgres", "schema");
    const texts = scripts.map((script) => script.text);
    return new EmbeddedOracle({ kind, texts }, { path, key: keyOf(COMPILER_BUILD, key) });
  }

  private statements(): Set<string> {
    const { db } = this.workspace;
    return new Set(sqlModules(db).flatMap((module) => moduleStatements(db, module)));
  }

  private unanswered({ answers }: Schema): string[] {
    return [...this.statements()].filter((text) => answers.hashOf(text) === null);
  }

  private publish({ answers, failure }: Schema, texts: readonly string[]): void {
    this.invalidate([...texts, ...answers.forgetOldUnused(this.statements())]);
    if (failure !== null) return;
    ignoringRefusal(() => prepareProjectCache(this.workspace.location));
    answers.save();
  }

  private invalidate(texts: readonly string[]): void {
    const { db } = this.workspace;
    for (const text of texts) db.invalidate(descriptionOf, text);
    db.invalidate(schemaTables, PROGRAM);
  }
}

async function serverOracle(url: string): Promise<Oracle> {
  const { ServerOracle } = await import("@nexacore/database/server-oracle");
  return new ServerOracle(url);
}

/** A name with several addresses fails with one error for each, and no message of its own. */
function reasonOf(error: unknown): string {
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
