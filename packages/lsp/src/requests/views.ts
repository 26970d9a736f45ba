import type { FilePosition } from "@nexacore/ide";
import type { Database } from "@nexacore/query";
import type { FileRange, ModuleId } from "@nexacore/semantics";
import type { Edit } from "@nexacore/syntax";
import type { SourceDocument, SourceRange } from "@nexacore/system";
import type { Location, Position, Range, TextEdit } from "vscode-languageserver/node";
import { toOffset, toPosition, toRange } from "../positions.ts";
import type { Project } from "../workspace/project.ts";
import type { Projects } from "../workspace/projects.ts";

/** Translates a project's modules and offsets into the editor's URIs and positions. */
export class ProjectView {
  constructor(
    readonly projects: Projects,
    readonly project: Project,
  ) {}

  get db(): Database {
    return this.project.db;
  }

  range(range: FileRange): Range {
    return toRange(this.inSource(range));
  }

  location(range: FileRange): Location {
    const source = this.inSource(range);
    return { uri: this.uriOf(source.document.path), range: toRange(source) };
  }

  textEdit({ at, text }: Edit<FileRange>): TextEdit {
    return { range: this.range(at), newText: text };
  }

  protected uriOf(path: string): string {
    return this.projects.urisOf(path)[0];
  }

  private inSource({ module, start, end }: FileRange): SourceRange {
    const document = this.project.workspace.contentOf(module);
    if (!document) throw new Error(`the module ${module} has no file`);
    return { document, start, end };
  }
}

interface Subject {
  readonly uri: string;
  readonly module: ModuleId;
  readonly document: SourceDocument;
}

/** A project as seen from the document that a request is about. */
export class DocumentView extends ProjectView {
  constructor(
    projects: Projects,
    project: Project,
    private readonly subject: Subject,
  ) {
    super(projects, project);
  }

  get module(): ModuleId {
    return this.subject.module;
  }

  get text(): string {
    return this.subject.document.text;
  }

  at(position: Position): FilePosition {
    return { module: this.module, offset: toOffset(this.subject.document, position) };
  }

  within({ start, end }: Range): FileRange {
    return { module: this.module, start: this.at(start).offset, end: this.at(end).offset };
  }

  position(offset: number): Position {
    return toPosition(this.subject.document, offset);
  }

  /** This view, and the same document in each other project that uses it. */
  inEveryProject(): DocumentView[] {
    const others = this.projects.all().flatMap((project) => {
      const module =
        project === this.project ? null : project.usedModuleAt(this.subject.document.path);
      return module ? [new DocumentView(this.projects, project, { ...this.subject, module })] : [];
    });
    return [this, ...others];
  }

  protected override uriOf(path: string): string {
    return path === this.subject.document.path ? this.subject.uri : super.uriOf(path);
  }
}

/** Projects that share a file each report what is in it. */
export function withoutRepeats<Item>(
  items: readonly Item[],
  identity: (item: Item) => unknown = (item) => item,
): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(identity(item)), item])).values()];
}
