import type { SourceContent } from "@nexacore/system";
import { COMPILER_BUILD, readRecord, writeRecord } from "@nexacore/system";
import type { ParsedLockfile } from "./lock/lockfile.ts";
import type { ParsedManifest } from "./manifest/manifest.ts";

/** What manifests say, by content. Loading TOML, zod and semver costs more than a warm build. */
export class ManifestCache {
  private saved: Readonly<Record<string, unknown>>;
  private readonly used = new Map<string, unknown>();

  constructor(private readonly file: string) {
    this.saved = readRecord<Record<string, unknown>>(file, COMPILER_BUILD) ?? {};
  }

  parse(content: SourceContent): Promise<ParsedManifest> {
    return this.remember(`manifest ${content.hash}`, async () =>
      (await import("./manifest/parser.ts")).parseManifest(content.text),
    );
  }

  parseLockfile(content: SourceContent): Promise<ParsedLockfile> {
    return this.remember(`lockfile ${content.hash}`, async () =>
      (await import("./lock/parser.ts")).parseLockfile(content.text),
    );
  }

  meetsRequirement(version: string, requirement: string): Promise<boolean> {
    return this.remember(`requirement ${version} ${requirement}`, async () =>
      (await import("./manifest/requirements.ts")).meetsRequirement(version, requirement),
    );
  }

  save(): void {
    if ([...this.used.keys()].every((key) => key in this.saved)) return;
    this.saved = Object.fromEntries(this.used);
    writeRecord(this.file, COMPILER_BUILD, this.saved);
  }

  private async remember<Value>(key: string, compute: () => Promise<Value>): Promise<Value> {
    const value = (this.used.get(key) ?? this.saved[key] ?? (await compute())) as Value;
    this.used.set(key, value);
    return value;
  }
}
