import { createDiagnostic } from "@nexacore/syntax";
import { systemErrorCode, systemErrorReason } from "../errors.ts";
import type { Report, SourceDocument } from "../report.ts";
import { type DecodedText, decodeText, isPlainUtf8, withoutByteOrderMark } from "./decode.ts";
import { filesUnder, pathInside, readIfPresent } from "./disk.ts";
import { hashOf } from "./hash.ts";

/** One reading of a file. Its hash and its text come from the same bytes. */
export class SourceContent implements SourceDocument {
  private knownHash: string | null = null;

  constructor(
    readonly path: string,
    private readonly bytes: Buffer,
    private decoded: DecodedText | null = null,
  ) {}

  get hash(): string {
    this.knownHash ??= hashOf(this.bytes);
    return this.knownHash;
  }

  get text(): string {
    return this.decode().text;
  }

  /** Why the text cannot be trusted, if it cannot. */
  get problem(): Report | null {
    const problem = this.decoded === null && isPlainUtf8(this.bytes) ? null : this.decode().problem;
    if (!problem) return null;
    const { code, message, offset, notes } = problem;
    const at = { document: this, start: offset, end: Math.min(offset + 1, this.text.length) };
    return createDiagnostic(code, message, at, { notes });
  }

  private decode(): DecodedText {
    this.decoded ??= decodeText(this.bytes);
    return this.decoded;
  }
}

/**
 * The compiler's view of the disk, under an editor's unsaved buffers. A file is read once and then
 * stands still until `reload`, so a save during a build cannot tear that build.
 */
export class SourceFiles {
  private readonly contents = new Map<string, SourceContent | null>();
  private readonly overlays = new Map<string, SourceContent>();

  read(path: string): SourceContent | null {
    const known = this.overlays.get(path) ?? this.contents.get(path);
    if (known !== undefined) return known;
    const content = readFromDisk(path);
    this.contents.set(path, content);
    return content;
  }

  /** Reads a file again, if it was ever read, and tells whether it has changed. */
  reload(path: string): boolean {
    const previous = this.contents.get(path);
    if (previous === undefined) return false;
    const content = readFromDisk(path);
    if (content?.hash === previous?.hash) return false;
    this.contents.set(path, content);
    return true;
  }

  /** Every path that was looked for on disk, found or not. */
  knownPaths(): string[] {
    return [...this.contents.keys()];
  }

  /**
   * Puts an editor's unsaved text in place of a file. With null, the file is read from disk again.
   */
  setOverlay(path: string, text: string | null): void {
    this.contents.delete(path);
    if (text === null) this.overlays.delete(path);
    else {
      const decoded = { text: withoutByteOrderMark(text), problem: null };
      this.overlays.set(path, new SourceContent(path, Buffer.from(text), decoded));
    }
  }

  /** The `.nx` files below a folder, as sorted paths from it. Unsaved ones count. */
  sourcesUnder(folder: string): string[] {
    const unsaved = [...this.overlays.keys()].flatMap((path) => pathInside(folder, path) ?? []);
    const files = new Set([...filesUnder(folder), ...unsaved]);
    return [...files].filter((file) => file.endsWith(".nx")).sort();
  }
}

function readFromDisk(path: string): SourceContent | null {
  try {
    const bytes = readIfPresent(path);
    return bytes && new SourceContent(path, bytes);
  } catch (error) {
    if (systemErrorCode(error) === null) throw error;
    const message = `this file cannot be read: ${systemErrorReason(error)}`;
    const problem = { code: "E0911", message, offset: 0, notes: [] };
    return new SourceContent(path, Buffer.from(message), { text: "", problem });
  }
}
