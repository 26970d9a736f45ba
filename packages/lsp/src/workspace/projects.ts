import type { ProjectLocation } from "@nexacore/project";
import { canonicalPath } from "@nexacore/system";
import { Workspace } from "@nexacore/workspace";
import type { TaskQueue } from "../task-queue.ts";
import { type DocumentLocation, locateDocument, locationKey, packagesUnder } from "./locations.ts";
import { Project } from "./project.ts";
import { pathOfUri, UriSpellings } from "./uris.ts";

export interface OpenDocument {
  readonly uri: string;
  readonly location: DocumentLocation;
  readonly text: string;
  readonly version: number;
}

export interface ProjectsListener {
  /** `edited` is the URI of the document whose new text is the cause, if one is. */
  projectsChanged(changed: readonly Project[], edited: string | null): void;
  projectClosed(project: Project): void;
}

/**
 * Keeps a project open for each open document, and for each package in the editor's folders. Every
 * project sees every unsaved buffer, since one may be another's dependency.
 */
export class Projects {
  listener: ProjectsListener | null = null;
  private readonly projects = new Map<string, Project>();
  /** By URI. The one edited last comes last. */
  private readonly documents = new Map<string, OpenDocument>();
  /** The packages in each of the editor's folders, by its canonical path. */
  private readonly folders = new Map<string, readonly ProjectLocation[]>();
  private readonly spellings = new UriSpellings();

  constructor(private readonly queue: TaskQueue) {}

  all(): Project[] {
    return [...this.projects.values()];
  }

  /** The document edited last comes first. */
  openDocuments(): OpenDocument[] {
    return [...this.documents.values()].reverse();
  }

  projectOf(document: OpenDocument): Project | undefined {
    return this.projects.get(locationKey(document.location.project));
  }

  /** Also for a file that is not open, which a request may name. */
  async find(uri: string): Promise<{ project: Project; path: string }> {
    const { path, project } = this.documents.get(uri)?.location ?? locateDocument(uri);
    return { project: await this.open(project), path };
  }

  /** The editor's URIs for a file: several if it is open under several, as through a link. */
  urisOf(path: string): [string, ...string[]] {
    const open = this.openDocuments().filter(({ location }) => location.path === path);
    const [first = this.spellings.uriOf(path), ...others] = open.map(({ uri }) => uri);
    return [first, ...others];
  }

  versionOf(uri: string): number | undefined {
    return this.documents.get(uri)?.version;
  }

  /** Opens the document if it is new. */
  async edit(uri: string, text: string, version: number): Promise<void> {
    const known = this.documents.get(uri);
    if (!known) this.spellings.learnFile(uri);
    const location = known?.location ?? locateDocument(uri);
    this.documents.delete(uri);
    this.documents.set(uri, { uri, location, text, version });
    await this.open(location.project);
    await this.updateOverlays(location.path, uri);
  }

  async close(uri: string): Promise<void> {
    const document = this.documents.get(uri);
    if (!document) return;
    this.documents.delete(uri);
    await this.reconcile();
    await this.updateOverlays(document.location.path, null);
  }

  async changeFolders(added: readonly string[], removed: readonly string[]): Promise<void> {
    const pathsOf = (uris: readonly string[]): string[] =>
      uris.flatMap((uri) => pathOfUri(uri) ?? []).map(canonicalPath);
    for (const folder of pathsOf(removed)) this.folders.delete(folder);
    for (const folder of pathsOf(added)) this.folders.set(folder, packagesUnder(folder));
    for (const uri of added) this.spellings.learnFolder(uri);
    await this.reconcile();
  }

  async refreshFromDisk(): Promise<void> {
    const changed: Project[] = [];
    for (const project of this.all()) if (await project.workspace.refresh()) changed.push(project);
    await this.reassignProjects(changed);
  }

  async closeAll(): Promise<void> {
    this.documents.clear();
    this.folders.clear();
    await this.reconcile();
  }

  /** A manifest that has come or gone moves the files around it to another project. */
  private async reassignProjects(changed: readonly Project[]): Promise<void> {
    for (const folder of this.folders.keys()) this.folders.set(folder, packagesUnder(folder));
    for (const document of this.documents.values()) {
      const { project } = locateDocument(document.uri);
      const location = { path: document.location.path, project };
      this.documents.set(document.uri, { ...document, location });
    }
    await this.reconcile();
    this.listener?.projectsChanged(changed, null);
  }

  private async reconcile(): Promise<void> {
    const wanted = [
      ...this.openDocuments().map(({ location }) => location.project),
      ...[...this.folders.values()].flat(),
    ];
    const keys = new Set(wanted.map(locationKey));
    for (const [key, project] of this.projects) {
      if (keys.has(key)) continue;
      this.projects.delete(key);
      project.close();
      this.listener?.projectClosed(project);
    }
    for (const location of wanted) await this.open(location);
  }

  private async open(location: ProjectLocation): Promise<Project> {
    const known = this.projects.get(locationKey(location));
    if (known) return known;
    const project = new Project(await Workspace.open(location));
    for (const { location, text } of this.documents.values()) {
      await project.setText(location.path, text);
    }
    this.projects.set(locationKey(location), project);
    project
      .watch(() => this.queue.post(() => this.reassignProjects([project])))
      .catch((error: unknown) => this.queue.report(error));
    this.listener?.projectsChanged([project], null);
    return project;
  }

  /** Of two buffers for one file, the one edited last counts. With none, the disk does. */
  private async updateOverlays(path: string, edited: string | null): Promise<void> {
    const text = this.openDocuments().find(({ location }) => location.path === path)?.text ?? null;
    const changed: Project[] = [];
    for (const project of this.all()) if (await project.setText(path, text)) changed.push(project);
    this.listener?.projectsChanged(changed, edited);
  }
}
