import type { Database } from "@nexacore/query";
import { type FileRange, importPath, PROGRAM, programModules } from "@nexacore/semantics";
import { matchQuality } from "../matching.ts";
import { type DocumentSymbol, documentSymbols, type SymbolKind } from "./document-symbols.ts";

export interface WorkspaceSymbol {
  readonly name: string;
  readonly kind: SymbolKind;
  /** Its module, type or impl. */
  readonly container: string;
  readonly range: FileRange;
}

/** Users type a longer query rather than scroll past this many. */
const MAX_SYMBOLS = 256;

/** The declarations of the package and its dependencies that match `query`, best first. */
export function workspaceSymbols(db: Database, query: string): WorkspaceSymbol[] {
  const matches: { symbol: WorkspaceSymbol; quality: number }[] = [];
  const visit = ({ name, kind, nameRange, children }: DocumentSymbol, container: string): void => {
    const quality = kind === "impl" ? 0 : matchQuality(query, name);
    if (quality > 0) matches.push({ symbol: { name, kind, container, range: nameRange }, quality });
    for (const child of children) visit(child, name);
  };
  for (const module of programModules(db, PROGRAM)) {
    const path = importPath(db, module);
    for (const symbol of documentSymbols(db, module)) visit(symbol, path);
  }
  return matches
    .sort((left, right) => right.quality - left.quality)
    .slice(0, MAX_SYMBOLS)
    .map(({ symbol }) => symbol);
}
