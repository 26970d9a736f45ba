import type { Report } from "@nexacore/system";
import type { Connection, Diagnostic } from "vscode-languageserver/node";
import type { TaskQueue } from "../task-queue.ts";
import type { Project } from "../workspace/project.ts";
import type { Projects } from "../workspace/projects.ts";
import { toDiagnostic } from "./convert.ts";

interface Shown {
  readonly project: Project;
  readonly path: string;
  readonly json: string;
}

/** Knows what the editor shows, and sends only what differs. */
export class DiagnosticsPublisher {
  /** Settles when all that was published has been written. */
  sent: Promise<unknown> = Promise.resolve();
  /** By URI. A file with no diagnostics is absent. */
  private readonly shown = new Map<string, Shown>();
  private readonly mustPublish = new Set<string>();

  constructor(
    private readonly connection: Connection,
    private readonly projects: Projects,
    private readonly queue: TaskQueue,
  ) {}

  /**
   * Publishes for `uri` next time even if nothing differs: an edit has moved the editor's marks.
   */
  requirePublish(uri: string): void {
    this.mustPublish.add(uri);
  }

  publish(project: Project, path: string, reports: readonly Report[]): void {
    const diagnostics = reports.map((report) => toDiagnostic(this.projects, report));
    const json = JSON.stringify(diagnostics);
    for (const uri of this.projects.urisOf(path)) {
      const isNew = this.mustPublish.delete(uri) || json !== (this.shown.get(uri)?.json ?? "[]");
      if (diagnostics.length > 0) this.shown.set(uri, { project, path, json });
      else this.shown.delete(uri);
      if (isNew) this.send(uri, diagnostics);
    }
  }

  /**
   * Clears a project's diagnostics in files other than `paths`, and under URIs no longer in use.
   */
  clearOthers(project: Project, paths: ReadonlySet<string>): void {
    for (const [uri, { project: owner, path }] of this.shown) {
      if (owner !== project) continue;
      if (paths.has(path) && this.projects.urisOf(path).includes(uri)) continue;
      this.shown.delete(uri);
      this.send(uri, []);
    }
  }

  private send(uri: string, diagnostics: Diagnostic[]): void {
    const version = this.projects.versionOf(uri);
    this.sent = this.connection
      .sendDiagnostics({ uri, version, diagnostics })
      .catch((error: unknown) => this.queue.report(error));
  }
}
