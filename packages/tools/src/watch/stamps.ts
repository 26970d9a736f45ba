import { fileStamp } from "@nexacore/system";

/**
 * Spares an idle watcher from reading every file, by comparing stamps (inode, size and times). A
 * write within one tick of the file system's clock may leave a stamp as it was, so a file is read
 * once more after its stamp has stopped changing. Calls must be further apart than that tick.
 */
export class Stamps {
  private readonly seen = new Map<string, { stamp: string | null; isStable: boolean }>();

  /** The paths that may have changed since they were last read. Read them after each call. */
  possiblyChanged(paths: readonly string[]): string[] {
    return paths.filter((path) => {
      const stamp = fileStamp(path);
      const before = this.seen.get(path);
      const isStable = before?.stamp === stamp;
      this.seen.set(path, { stamp, isStable });
      return !(isStable && before.isStable);
    });
  }
}
