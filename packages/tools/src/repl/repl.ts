import type { Progress } from "@nexacore/build";
import { plainInstance } from "@nexacore/codegen";
import {
  entryFunction,
  type FileRange,
  fileOf,
  type InteractiveScope,
  interactiveModule,
  interactiveScope,
  isStandard,
  type ModuleId,
  PROGRAM,
  rootModules,
  STATEMENT_INDENT,
  scopeAfter,
  showType,
  sourceText,
  typeOfLine,
  wrapStatements,
} from "@nexacore/semantics";
import { LineIndex, mapLocations } from "@nexacore/syntax";
import type { Ending, Environment, Report, SourceRange } from "@nexacore/system";
import { UsageError } from "@nexacore/system";
import type { Workspace } from "@nexacore/workspace";
import { checkSources } from "@nexacore/workspace";
import { Host } from "./host.ts";

export type ReplOutcome =
  /** `failed` is an error or a panic, which the program has printed. */
  | { readonly kind: "done" | "failed" }
  | { readonly kind: "rejected"; readonly reports: readonly Report[] }
  | { readonly kind: "type"; readonly type: string }
  /** The process is gone, and the variables with it. */
  | { readonly kind: "ended"; readonly ending: Ending };

interface Input {
  readonly typed: string;
  readonly source: string;
  readonly scope: InteractiveScope;
}

const DECLARATION =
  /^(?:\/\/.*\n\s*)*(?:@|(?:pub|extern|export|use|struct|enum|trait|impl|import|from|def|class)\s|(?:async\s+)?fn\s+[^\s(]|type\s+\S+.*=)/;

/** Functions can see a constant but no variable, and capitals are how a constant is written. */
const CONSTANT = /^let\s+[A-Z][A-Z\d_]+\b/;

/** One interactive session, inside a package or by itself. */
export class Repl {
  private readonly inputs = new Map<ModuleId, Input>();
  /** Kept in the program, since their impls apply to later inputs. */
  private readonly declarations: ModuleId[] = [];
  private current: ModuleId | null = null;
  private scope: InteractiveScope = { names: new Map(), variables: new Map() };
  private host: Host | null = null;

  constructor(
    private readonly workspace: Workspace,
    private readonly environment: Environment,
    private readonly progress: Progress,
  ) {
    const { db } = workspace;
    db.provide(sourceText, {
      load: (module) =>
        this.inputs.get(module)?.source ?? workspace.contentOf(module)?.text ?? null,
      isDurable: isStandard,
    });
    db.provide(interactiveScope, {
      load: (module) => this.inputs.get(module)?.scope ?? this.scope,
    });
    db.provide(rootModules, {
      load: () => [...this.declarations, ...(this.current ? [this.current] : [])],
    });
  }

  async start(): Promise<Host> {
    this.host ??= await Host.start(this.workspace, this.environment, this.progress);
    return this.host;
  }

  async evaluate(typed: string): Promise<ReplOutcome> {
    if (/^test\s+"/.test(typed)) {
      throw new UsageError("a `test` belongs in a file", ["type its lines here to run them"]);
    }
    const host = await this.start();
    const { db } = this.workspace;
    const isDeclaration = DECLARATION.test(typed);
    if (isDeclaration || CONSTANT.test(typed)) {
      const { module, reports } = this.check(typed, typed);
      if (reports.length === 0) {
        this.declarations.push(module);
        this.scope = scopeAfter(db, module);
        return { kind: "done" };
      }
      if (isDeclaration) return { kind: "rejected", reports };
    }
    const { module, reports } = this.check(typed, wrapStatements(typed));
    if (reports.length > 0) return { kind: "rejected", reports };
    this.workspace.linkDocuments({ includesTests: false });
    const result = await host.run(module, plainInstance("function", entryFunction(module)).key);
    if (result === true) this.scope = scopeAfter(db, module);
    if (typeof result === "boolean") return { kind: result ? "done" : "failed" };
    this.host = null;
    await host.stop();
    this.scope = { names: this.scope.names, variables: new Map() };
    return { kind: "ended", ending: result };
  }

  /** Runs nothing. */
  typeOf(typed: string): ReplOutcome {
    const { module, reports } = this.check(typed, wrapStatements(typed));
    if (reports.length > 0) return { kind: "rejected", reports };
    const type = typeOfLine(this.workspace.db, module);
    return { kind: "type", type: type ? showType(type) : "Void" };
  }

  interrupt(): void {
    this.host?.interrupt();
  }

  /** For code that never awaits, and so cannot be interrupted. */
  kill(): void {
    this.host?.kill();
  }

  async stop(): Promise<void> {
    await this.host?.stop();
  }

  private check(typed: string, source: string): { module: ModuleId; reports: Report[] } {
    const { db, project } = this.workspace;
    const module = interactiveModule(project.root.name, this.inputs.size + 1);
    this.inputs.set(module, { typed, source, scope: this.scope });
    this.current = module;
    db.invalidate(rootModules, PROGRAM);
    const errors = checkSources(db).filter((each) => each.severity === "error");
    return { module, reports: errors.map((error) => mapLocations(error, (at) => this.locate(at))) };
  }

  /** In the text as it was typed, without what was wrapped around it. */
  private locate({ module, start, end }: FileRange): SourceRange {
    const input = this.inputs.get(module);
    if (!input)
      return {
        document: this.workspace.contentOf(module) ?? { path: module, text: "" },
        start,
        end,
      };
    const document = { path: fileOf(module), text: input.typed };
    if (input.source === input.typed) return { document, start, end };
    const [wrapped, typed] = [new LineIndex(input.source), new LineIndex(input.typed)];
    const unwrap = (offset: number): number => {
      const { line, column } = wrapped.positionAt(offset);
      return line === 0
        ? 0
        : typed.offsetAt(line - 1, Math.max(0, column - STATEMENT_INDENT.length));
    };
    return { document, start: unwrap(start), end: unwrap(end) };
  }
}
