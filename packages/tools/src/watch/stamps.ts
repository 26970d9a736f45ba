import { fileStamp } from "@nexacore/system";

/**
 * Spares a watcher that has nothing to do from reading every file. A write within one tick of the
 * file system's clock may leave a stamp as it was, so a file is read once more after its stamp has
 * come to rest. The calls must be further apart than that tick.
 */
export class Stamps {
  private readonly seen = new Map<string, { stamp: string | null; isAtRest: boolean }>();

  /** Those that may have changed since they were last read. Read them after each call. */
  suspects(paths: readonly string[]): string[] {
    return paths.filter((path) => {
      const stamp = fileStamp(path);
      const before = this.seen.get(path);
      const isAtRest = before?.stamp === stamp;
      this.seen.set(path, { stamp, isAtRest });
      return !(isAtRest && before.isAtRest);
    });
  }
}
