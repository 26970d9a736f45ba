import { setImmediate as nextTurn } from "node:timers/promises";
import { type ModuleId, moduleDiagnostics, PROGRAM, programModules } from "@nexacore/semantics";
import { createDiagnostic } from "@nexacore/syntax";
import type { Report } from "@nexacore/system";
import { checkWorkspace, toReport } from "@nexacore/workspace";
import type { Connection } from "vscode-languageserver/node";
import type { TaskQueue } from "../task-queue.ts";
import type { Project } from "../workspace/project.ts";
import type { Projects, ProjectsListener } from "../workspace/projects.ts";
import { carryOver } from "./carrying.ts";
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
    for (const project of this.stale) {
      const carried = this.programReportsOf(project).map((each) =>
        carryOver(project.workspace, each),
      );
      this.programReports.set(project, carried);
    }
    const open = new Map<Project, ModuleId[]>();
    for (const document of this.projects.openDocuments()) {
      const project = this.projects.homeOf(document);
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
      project.forgetUnused(true);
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
      const isOwn = open.includes(module) || project.isHomeOf(path);
      if (!isOwn && this.projects.all().some((other) => other.isHomeOf(path))) continue;
      const reports = this.reportsOf(project, module);
      add(path, isOwn ? reports : reports.filter(isError));
      yield;
    }
    this.askAboutSql(project);
    this.finish(project, found, modules.length > 0 ? checkWorkspace(workspace) : []);
  }

  /** The last word is that of `check`. `found` is what the plan has shown so far, by path. */
  private finish(
    project: Project,
    found: ReadonlyMap<string, readonly Report[]>,
    checked: readonly Report[],
  ): void {
    const isNews = (report: Report): boolean => {
      const shown = found.get(pathOf(report));
      // Any other module is another project's to speak for.
      if (!shown) return project.workspace.moduleAt(pathOf(report)) === null;
      return !shown.some((each) => isSameProblem(each, report));
    };
    const [outdated, fresh] = [this.programReportsOf(project), checked.filter(isNews)];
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

function pathOf(report: Report): string {
  return report.primary.at.document.path;
}

function isError({ severity }: Report): boolean {
  return severity === "error";
}

function isSameProblem(left: Report, right: Report): boolean {
  return left.primary.at.start === right.primary.at.start && left.message === right.message;
}
