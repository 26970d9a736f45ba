import { setImmediate as nextTurn } from "node:timers/promises";
import { type ModuleId, moduleDiagnostics, PROGRAM, programModules } from "@nexacore/semantics";
import { createDiagnostic } from "@nexacore/syntax";
import type { Report } from "@nexacore/system";
import { checkWorkspace, toReport } from "@nexacore/workspace";
import type { Connection } from "vscode-languageserver/node";
import type { TaskQueue } from "../task-queue.ts";
import type { Project } from "../workspace/project.ts";
import type { Projects, ProjectsListener } from "../workspace/projects.ts";
import { DiagnosticsPublisher } from "./publisher.ts";
import { shiftThroughEdits } from "./shift.ts";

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
  /**
   * What only a whole program shows, such as a clash of routes. That is known at the end of a plan,
   * so the last findings stay in view until then, or each edit would make them blink.
   */
  private readonly programReports = new WeakMap<Project, readonly Report[]>();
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
      project.collectGarbage(false);
    }
    if (edited !== null) this.publisher.requirePublish(edited);
    this.plan = this.checkStale();
    if (!this.isRunning) void this.run();
  }

  /** Another project may use the closed one's files, and must now report their diagnostics. */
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
      // The connection reads one message in each turn of the event loop. If this turn's edit
      // replaced the plan, more edits may be waiting, so the step waits for another turn.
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
    for (const project of this.stale) {
      const carried = this.programReportsOf(project).map((each) =>
        shiftThroughEdits(project.workspace, each),
      );
      this.programReports.set(project, carried);
    }
    const open = new Map<Project, ModuleId[]>();
    for (const document of this.projects.openDocuments()) {
      const project = this.projects.projectOf(document);
      if (!project || !this.stale.has(project)) continue;
      const module = project.workspace.moduleAt(document.location.path);
      open.set(project, [...(open.get(project) ?? []), ...(module ? [module] : [])]);
      if (!module) continue;
      this.show(project, document.location.path, this.reportsOf(project, module));
      yield;
    }
    for (const project of new Set([...open.keys(), ...this.stale])) {
      try {
        yield* this.checkProject(project, open.get(project) ?? []);
      } catch (error) {
        this.queue.report(error);
      }
      this.stale.delete(project);
      project.collectGarbage(true);
    }
  }

  private *checkProject(project: Project, open: readonly ModuleId[]): Plan {
    const { workspace } = project;
    const found = new Map<string, Report[]>();
    const add = (path: string, reports: readonly Report[]): void => {
      const together = [...(found.get(path) ?? []), ...reports];
      found.set(path, together);
      this.show(project, path, together);
    };
    for (const problem of [...workspace.project.problems, ...workspace.sql.schemaProblems()])
      add(pathOf(problem), [problem]);
    const modules = programModules(project.db, PROGRAM);
    for (const module of new Set([...open, ...modules])) {
      const path = workspace.contentOf(module)?.path;
      if (path === undefined) continue;
      const isOwn = open.includes(module) || project.ownsFile(path);
      if (!isOwn && this.projects.all().some((other) => other.ownsFile(path))) continue;
      const reports = this.reportsOf(project, module);
      add(path, isOwn ? reports : reports.filter(isError));
      yield;
    }
    this.askAboutSql(project);
    this.finish(project, found, modules.length > 0 ? checkWorkspace(workspace) : []);
  }

  /** Adds what only the full `check` found. `found` is what the plan has shown so far, by path. */
  private finish(
    project: Project,
    found: ReadonlyMap<string, readonly Report[]>,
    checked: readonly Report[],
  ): void {
    const isNew = (report: Report): boolean => {
      const shown = found.get(pathOf(report));
      // A module that this plan skipped belongs to another project, which reports on it.
      if (!shown) return project.workspace.moduleAt(pathOf(report)) === null;
      return !shown.some((each) => isSameProblem(each, report));
    };
    const [outdated, fresh] = [this.programReportsOf(project), checked.filter(isNew)];
    this.programReports.set(project, fresh);
    const paths = new Set([...found.keys(), ...fresh.map(pathOf)]);
    for (const path of new Set([...outdated, ...fresh].map(pathOf))) {
      if (paths.has(path)) this.show(project, path, found.get(path) ?? []);
    }
    this.publisher.clearOthers(project, paths);
  }

  private show(project: Project, path: string, reports: readonly Report[]): void {
    const ofProgram = this.programReportsOf(project).filter((each) => pathOf(each) === path);
    this.publisher.publish(project, path, [...reports, ...ofProgram]);
  }

  private programReportsOf(project: Project): readonly Report[] {
    return this.programReports.get(project) ?? [];
  }

  /** Does not wait for PostgreSQL. Its answers count as a change, which starts a new plan. */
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

  /** A crash of the compiler becomes an error in this file, and other files are still checked. */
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

function pathOf(report: Report): string {
  return report.primary.at.document.path;
}

function isError({ severity }: Report): boolean {
  return severity === "error";
}

function isSameProblem(left: Report, right: Report): boolean {
  return left.primary.at.start === right.primary.at.start && left.message === right.message;
}
