import { createDiagnostic, type TextRange } from "@nexacore/syntax";
import type { Report, SourceDocument, ToolError } from "@nexacore/system";
import type { Dependency, Manifest } from "../manifest/manifest.ts";
import type { Checkout } from "../packages.ts";

/** Where a package's files are, and what they are called in its binary. */
export interface Place {
  readonly folder: string;
  readonly displayPrefix: string;
  readonly checkout: Checkout | undefined;
}

export interface FoundPackage extends Place {
  readonly document: SourceDocument;
  readonly manifest: Manifest;
}

/** An entry of `[dependencies]`, and how the root package comes to need it. */
export interface Demand {
  readonly entry: Dependency;
  readonly owner: FoundPackage;
  /** From the root down to `owner`. */
  readonly chain: readonly FoundPackage[];
}

/** Such as `shop -> orders 1.0.0 -> money (tag v1.2.0)`. */
export function showChain({ entry: { name, source, requirement }, chain }: Demand): string {
  const links = chain.map(({ manifest }, depth) =>
    depth === 0 ? manifest.name : `${manifest.name} ${manifest.version}`,
  );
  const terms = Object.entries({
    ...(source.kind === "git" && { tag: source.tag, rev: source.rev }),
    version: requirement,
  }).flatMap(([key, value]) => (value ? `${key} ${value}` : []));
  return [...links, terms.length > 0 ? `${name} (${terms.join(", ")})` : name].join(" -> ");
}

/** Shows a failure at the entry that led to it. */
export function reportAt(
  demand: Demand,
  range: TextRange,
  { code, message, notes }: ToolError,
): Report {
  const at = { document: demand.owner.document, ...range };
  return createDiagnostic(code, message, at, { notes: [showChain(demand), ...notes] });
}
