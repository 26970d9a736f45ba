import { setImmediate as nextTurn } from "node:timers/promises";
import { checkWorkspace, type Report, toReport } from "@nexacore/driver";
import { type ModuleId, moduleDiagnostics, PROGRAM, programModules } from "@nexacore/semantics";
import { createDiagnostic } from "@nexacore/syntax";
import type { Connection } from "vscode-languageserver/node";
import type { TaskQueue } from "../task-queue.ts";
import type { Project } from "../workspace/project.ts";
import type { Projects, ProjectsListener } from "../workspace/projects.ts";
import { DiagnosticsPublisher } from "./publisher.ts";

/** Each `yield` ends a step. Messages from the editor are handled between steps. */
type Plan = Generator<void, void>;

/**
 * Checks one module a step: the edited file, the other open ones, and then the rest. Any change
 * drops the plan for a new one, which costs little, since the graph keeps what still holds.
 */
export class DiagnosticsScheduler implements ProjectsListener {
  private readonly publisher: DiagnosticsPublisher;
  private readonly stale = new Set<Project>();
  private readonly awaitingSql = new Set<Project>();
  private plan: Plan | null = null;
  private isRunning = false;

  constructor(
    connection: Connection,
    private readonly projects: Projects,
    private readonly queue: TaskQueue,
  ) {
    this.publisher = new DiagnosticsPublisher(connection, projects, queue);
  }

  projectsChanged(changed: readonly Project[], edited: string | null): void {
    for (const project of changed) {
      this.stale.add(project);
      project.forgetUnused(false);
    }
    if (edited !== null) this.publisher.owe(edited);
    this.plan = this.checkStale();
    if (!this.isRunning) void this.run();
  }

  /** Another project may use its files, and now has to speak for them. */
  projectClosed(project: Project): void {
    this.stale.delete(project);
    this.publisher.clearOthers(project, new Set());
    this.projectsChanged(this.projects.all(), null);
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    for (let plan = this.plan; plan; plan = this.plan) {
      // What was published must be on its way before the next module takes the thread.
      await this.publisher.sent;
      await nextTurn();
      // Waiting messages are read one a turn, so a turn that brought an edit may not be the last.
      if (this.plan === plan) await this.queue.run(() => this.step());
    }
    this.isRunning = false;
  }

  private step(): void {
    try {
      if (this.plan?.next().done) this.plan = null;
    } catch (error) {
      this.plan = null;
      this.queue.report(error);
    }
  }

  private *checkStale(): Plan {
    const open = new Map<Project, ModuleId[]>();
    for (const document of this.projects.openDocuments()) {
      const project = this.projects.homeOf(document);
      if (!project || !this.stale.has(project)) continue;
      const module = project.workspace.moduleAt(document.location.path);
      open.set(project, [...(open.get(project) ?? []), ...(module ? [module] : [])]);
      if (!module) continue;
      this.publisher.publish(project, document.location.path, this.reportsOf(project, module));
      yield;
    }
    for (const project of new Set([...open.keys(), ...this.stale])) {
      try {
        yield* this.checkProject(project, open.get(project) ?? []);
      } catch (error) {
        this.queue.report(error);
      }
      this.stale.delete(project);
      project.forgetUnused(true);
    }
  }

  private *checkProject(project: Project, open: readonly ModuleId[]): Plan {
    const { workspace } = project;
    const all = new Map<string, Report[]>();
    const add = (path: string, reports: readonly Report[]): void => {
      const together = [...(all.get(path) ?? []), ...reports];
      all.set(path, together);
      this.publisher.publish(project, path, together);
    };
    for (const problem of [...workspace.project.problems, ...workspace.sql.schemaProblems()])
      add(problem.primary.at.document.path, [problem]);
    for (const module of new Set([...open, ...programModules(project.db, PROGRAM)])) {
      const path = workspace.contentOf(module)?.path;
      if (path === undefined) continue;
      const isOwn = open.includes(module) || project.isHomeOf(path);
      if (!isOwn && this.projects.all().some((other) => other.isHomeOf(path))) continue;
      add(
        path,
        this.reportsOf(project, module).filter((each) => isOwn || isError(each)),
      );
      yield;
    }
    this.publisher.clearOthers(project, new Set(all.keys()));
    this.askAboutSql(project);
    if (all.size === 0) return;
    // The last word is that of `check`, which also finds what only the whole program shows.
    for (const report of checkWorkspace(workspace)) {
      const { path } = report.primary.at.document;
      if (all.get(path)?.every((known) => !isSameProblem(known, report))) add(path, [report]);
    }
  }

  /** Nothing waits for PostgreSQL. Its answers are one more change, after which it is asked again. */
  private askAboutSql(project: Project): void {
    if (this.awaitingSql.has(project)) return;
    this.awaitingSql.add(project);
    const follow = (hasAnswers: boolean): void =>
      this.queue.post(() => {
        this.awaitingSql.delete(project);
        if (hasAnswers && this.projects.all().includes(project))
          this.projectsChanged([project], null);
      });
    project.workspace.sql.update().then(follow, (error: unknown) => {
      this.queue.report(error);
      follow(false);
    });
  }

  /** A fault in the compiler is one more error in the file, and spoils no other file. */
  private reportsOf({ workspace, db }: Project, module: ModuleId): Report[] {
    const document = workspace.contentOf(module);
    if (!document) return [];
    try {
      const { problem } = document;
      return problem
        ? [problem]
        : [...moduleDiagnostics(db, module), ...workspace.sql.diagnosticsOf(module)].map((each) =>
            toReport(workspace, each),
          );
    } catch (error) {
      return [createDiagnostic("", this.queue.report(error), { document, start: 0, end: 0 })];
    }
  }
}

function isError({ severity }: Report): boolean {
  return severity === "error";
}

function isSameProblem(left: Report, right: Report): boolean {
  return left.primary.at.start === right.primary.at.start && left.message === right.message;
}
