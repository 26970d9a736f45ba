import { basename, join } from "node:path";
import {
  type DependencyPolicy,
  LOCK_FILE,
  loadProject,
  MAIN_FILE,
  MANIFEST_FILE,
  ManifestCache,
  MODULE_FOLDERS,
  type Project,
  type ProjectLocation,
  projectCacheFolder,
  READ_ONLY,
  readMigrations,
} from "@nexacore/project";
import { Database } from "@nexacore/query";
import {
  documentedModule,
  exampleModule,
  fileOf,
  isLinked,
  isStandard,
  libraryModules,
  type ModuleId,
  mainModule,
  moduleId,
  type PackageInfo,
  PROGRAM,
  packageInfo,
  packageOf,
  rootModules,
  STANDARD_PACKAGE,
  sourceText,
} from "@nexacore/semantics";
import {
  isOwnTest,
  keyOf,
  LIBRARY_FOLDER,
  pathInside,
  SourceContent,
  SourceFiles,
} from "@nexacore/system";
import { servedDocuments } from "@nexacore/web";
import { findExamples } from "./doc-examples.ts";
import {
  documentsModule,
  LINKED_DOCUMENTS,
  LINKED_MIGRATIONS,
  migrationsModule,
} from "./linked-modules.ts";
import { SqlChecker } from "./sql/checker.ts";

const ABSENT_PACKAGE: PackageInfo = { sourceFolder: "", dependencies: [], displayPrefix: "" };

/**
 * One project and its query graph, kept in step with the disk and with unsaved buffers. A command
 * opens one and drops it; watch mode and the language server keep theirs. Paths are canonical.
 */
export class Workspace {
  readonly db = new Database();
  readonly sql: SqlChecker = new SqlChecker(this);
  /** Makes tests of the examples in doc comments. Set it before the first query. */
  includesExamples = false;
  private documents = documentsModule([]);

  /** Unless `policy` says otherwise, it fetches nothing and writes no lockfile. */
  static async open(
    location: ProjectLocation,
    policy: DependencyPolicy = READ_ONLY,
  ): Promise<Workspace> {
    const files = new SourceFiles();
    const manifests = new ManifestCache(join(projectCacheFolder(location), "manifests"));
    const project = await loadProject(location, files, manifests, policy);
    return new Workspace(location, files, manifests, policy, project);
  }

  private constructor(
    readonly location: ProjectLocation,
    readonly files: SourceFiles,
    readonly manifests: ManifestCache,
    private readonly policy: DependencyPolicy,
    public project: Project,
  ) {
    this.db.provide(sourceText, {
      load: (module) => this.contentOf(module)?.text ?? null,
      fingerprint: (module) => this.contentOf(module)?.hash ?? "",
      isDurable: (module) => isStandard(module) && !isLinked(module),
    });
    this.db.provide(packageInfo, {
      load: (name) => this.infoOf(name),
      isDurable: (name) => name === STANDARD_PACKAGE,
    });
    this.db.provide(libraryModules, {
      load: () => this.listLibraryModules(),
      isDurable: () => true,
    });
    this.db.provide(rootModules, { load: () => this.listRootModules() });
    this.db.provide(mainModule, { load: () => this.findMainModule() });
  }

  /** Puts an editor's buffer in a file's place. Null gives the file back to the disk. */
  async setOverlay(path: string, text: string | null): Promise<void> {
    const existed = this.files.read(path) !== null;
    this.files.setOverlay(path, text);
    const module = this.moduleAt(path);
    // The common case, a keystroke, must cost the same in a project of any size.
    if (existed && text !== null && module !== null) this.db.invalidate(sourceText, module);
    else await this.reloadInputs(describesPackages(path));
  }

  /**
   * Looks at the disk again: at `paths` or else at every file known, and always for new files.
   * Tells whether anything had changed.
   */
  async refresh(paths: readonly string[] = this.files.knownPaths()): Promise<boolean> {
    const changed = paths.filter((path) => this.files.reload(path));
    const revision = this.db.revision;
    const hasNewSchema = await this.reloadInputs(changed.some(describesPackages));
    return changed.length > 0 || hasNewSchema || this.db.revision !== revision;
  }

  /** Null for a file that is no module of this project, its dependencies or the library. */
  moduleAt(path: string): ModuleId | null {
    if (!path.endsWith(".nx")) return null;
    for (const { name, folder, sourceFolder } of this.project.packages.values()) {
      const file = pathInside(folder, path);
      if (file === null || (name === STANDARD_PACKAGE && isOwnTest(file))) continue;
      const isModule = MODULE_FOLDERS.some((top) => file.startsWith(`${top}/`));
      if (isModule || sourceFolder === "") return moduleId(name, file);
    }
    return null;
  }

  pathOf(module: ModuleId): string | null {
    if (isStandard(module) && isOwnTest(fileOf(module))) return null;
    const owner = this.project.packages.get(packageOf(module));
    return owner ? join(owner.folder, fileOf(module)) : null;
  }

  contentOf(module: ModuleId): SourceContent | null {
    const documented = documentedModule(module);
    if (documented !== null) return this.examplesOf(documented).get(module) ?? null;
    const path = this.pathOf(module);
    if (path === null) return null;
    if (!isLinked(module)) return this.files.read(path);
    const text =
      module === LINKED_DOCUMENTS
        ? this.documents
        : migrationsModule(readMigrations(this.location.folder, this.files));
    return new SourceContent(path, Buffer.from(text));
  }

  /** Gives the program its OpenAPI documents. After a check without errors, and before emitting. */
  linkDocuments({ includesTests }: { readonly includesTests: boolean }): void {
    this.documents = documentsModule(servedDocuments(this.db, includesTests));
    this.db.invalidate(sourceText, LINKED_DOCUMENTS);
  }

  /** Covers the standard library as this workspace has read it, but for the linked modules. */
  libraryHash(): string {
    const modules = this.listLibraryModules().filter((module) => !isLinked(module));
    return keyOf(modules.map((module) => [module, this.contentOf(module)?.hash]));
  }

  linkedModulesHash(): string {
    return keyOf([LINKED_MIGRATIONS, LINKED_DOCUMENTS].map((each) => this.contentOf(each)?.hash));
  }

  /** Tells whether the schema has changed, which the graph may not show yet. */
  private async reloadInputs(hasNewManifest: boolean): Promise<boolean> {
    if (hasNewManifest) {
      this.project = await loadProject(this.location, this.files, this.manifests, this.policy);
    }
    for (const name of this.db.keysOf(packageInfo)) this.db.invalidate(packageInfo, name);
    for (const module of this.db.keysOf(sourceText)) this.db.invalidate(sourceText, module);
    this.db.invalidate(rootModules, PROGRAM);
    this.db.invalidate(mainModule, PROGRAM);
    return this.sql.reload();
  }

  /** A graph from before a manifest's edit may ask for a package that has gone since. */
  private infoOf(name: string): PackageInfo {
    const found = this.project.packages.get(name) ?? ABSENT_PACKAGE;
    const { sourceFolder, dependencies, displayPrefix } = found;
    const manifest = this.project.packages.get(name)?.manifest;
    const about = manifest && { title: manifest.name, version: manifest.version };
    return { sourceFolder, dependencies, displayPrefix, ...about };
  }

  private listRootModules(): ModuleId[] {
    const { name, folder } = this.project.root;
    const files =
      this.location.kind === "file"
        ? [this.location.file]
        : MODULE_FOLDERS.flatMap((top) =>
            this.files.sourcesUnder(join(folder, top)).map((file) => `${top}/${file}`),
          );
    const modules = files.map((file) => moduleId(name, file));
    if (!this.includesExamples) return modules;
    return modules.flatMap((module) => [module, ...this.examplesOf(module).keys()]);
  }

  private examplesOf(module: ModuleId): Map<ModuleId, SourceContent> {
    const { path, text } = this.contentOf(module) ?? { path: "", text: "" };
    return new Map(
      findExamples(text).map(({ line, source }) => [
        exampleModule(module, line),
        new SourceContent(path, Buffer.from(source)),
      ]),
    );
  }

  private listLibraryModules(): ModuleId[] {
    return this.files
      .sourcesUnder(LIBRARY_FOLDER)
      .filter((file) => !isOwnTest(file))
      .map((file) => moduleId(STANDARD_PACKAGE, file));
  }

  private findMainModule(): ModuleId | null {
    const module = moduleId(this.project.root.name, this.location.file ?? MAIN_FILE);
    return this.contentOf(module) ? module : null;
  }
}

function describesPackages(path: string): boolean {
  return [MANIFEST_FILE, LOCK_FILE].includes(basename(path));
}
