import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { MIGRATIONS_FOLDER, MODULE_FOLDERS } from "@nexacore/project";
import { LIBRARY_FOLDER, pathInside } from "@nexacore/system";
import type { Workspace } from "@nexacore/workspace";
import type { FSWatcher } from "chokidar";
import { Stamps } from "./stamps.ts";

const WATCHED_FOLDERS = [...MODULE_FOLDERS, MIGRATIONS_FOLDER];
/** A save is several events, such as a truncation and a write, or a removal and a rename. */
const DEBOUNCE_MILLISECONDS = 10;
/** chokidar may drop an event that closely follows another, so a quiet moment brings a second look. */
const RECHECK_MILLISECONDS = 100;
/** No event tells of a watched folder that was deleted and made again. */
const IDLE_POLL_MILLISECONDS = 2000;

/** Waits for a workspace's files to change. Events only say when to look; the bytes decide. */
export class Watcher {
  private readonly stamps = new Stamps();
  private events: FSWatcher | null = null;
  private watchedKey = "";
  private hasEvent = false;
  private wake: (() => void) | null = null;

  constructor(
    private readonly workspace: Workspace,
    private readonly stop: AbortSignal,
  ) {
    stop.addEventListener("abort", () => this.wake?.(), { once: true });
  }

  /** Brings the workspace up to date with its next change. False when told to stop instead. */
  async nextChange(): Promise<boolean> {
    await this.followKnownFiles();
    let timeout = RECHECK_MILLISECONDS;
    while (!this.stop.aborted) {
      const hadEvent = await this.nextEvent(timeout);
      if (this.stop.aborted) break;
      const isIdle = !hadEvent && timeout === IDLE_POLL_MILLISECONDS;
      const known = this.workspace.files.knownPaths();
      if (await this.workspace.refresh(isIdle ? this.stamps.possiblyChanged(known) : known)) {
        // A change that came with no event shows that the watches are lost.
        if (isIdle) this.watchedKey = "";
        return true;
      }
      timeout = hadEvent ? RECHECK_MILLISECONDS : IDLE_POLL_MILLISECONDS;
    }
    return false;
  }

  async close(): Promise<void> {
    await this.events?.close();
  }

  private async nextEvent(timeout: number): Promise<boolean> {
    if (!this.hasEvent) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        timer = setTimeout(resolve, timeout);
      });
      clearTimeout(timer);
    }
    if (!this.hasEvent) return false;
    await sleep(DEBOUNCE_MILLISECONDS);
    this.hasEvent = false;
    return true;
  }

  /** Watches where the compiler has looked, and no more: a lone file may sit in a huge folder. */
  private async followKnownFiles(): Promise<void> {
    const { files, project, location } = this.workspace;
    const trees =
      location.kind === "package" ? WATCHED_FOLDERS.map((top) => join(location.folder, top)) : [];
    const isInTree = (path: string): boolean =>
      trees.some((tree) => pathInside(tree, path) !== null);
    const known = files
      .knownPaths()
      .filter((path) => !isInTree(path) && pathInside(LIBRARY_FOLDER, path) === null);
    const key = JSON.stringify(known.sort());
    if (key === this.watchedKey) return;
    this.watchedKey = key;

    const wanted = new Set([location.folder, ...known.flatMap(withAncestors)]);
    const roots = [...project.packages.values()]
      .map((each) => each.folder)
      .filter((folder) => folder !== LIBRARY_FOLDER);
    const { watch } = await import("chokidar");
    await this.close();
    const notice = (): void => {
      this.hasEvent = true;
      this.wake?.();
    };
    const ignored = (path: string): boolean => !wanted.has(path) && !isInTree(path);
    this.events = watch(roots, { ignored, ignoreInitial: true, atomic: false })
      .on("all", notice)
      .on("raw", (_, name) => /(?:\.nx|\.sql|\.toml|\.lock|\.env)$/.test(name ?? "") && notice())
      .on("ready", notice)
      // With too few inotify watches, the idle look still finds every change.
      .on("error", () => {});
  }
}

function withAncestors(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...withAncestors(dirname(path))];
}
