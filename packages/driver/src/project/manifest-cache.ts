import { readRecord, writeRecord } from "../cache/records.ts";
import type { SourceContent } from "../files/source-files.ts";
import { COMPILER_BUILD } from "../installation.ts";
import type { ParsedManifest } from "./manifest.ts";

/** Parsed manifests by content. Loading the TOML parser and zod costs more than a warm build. */
export class ManifestCache {
  private saved: Readonly<Record<string, ParsedManifest>>;
  private readonly used = new Map<string, ParsedManifest>();

  constructor(private readonly file: string) {
    this.saved = readRecord<Record<string, ParsedManifest>>(file, COMPILER_BUILD) ?? {};
  }

  async parse(content: SourceContent): Promise<ParsedManifest> {
    const parsed =
      this.used.get(content.hash) ??
      this.saved[content.hash] ??
      (await import("./manifest-parser.ts")).parseManifest(content.text);
    this.used.set(content.hash, parsed);
    return parsed;
  }

  save(): void {
    if ([...this.used.keys()].every((hash) => hash in this.saved)) return;
    this.saved = Object.fromEntries(this.used);
    writeRecord(this.file, COMPILER_BUILD, this.saved);
  }
}
