import type { Database } from "@nexacore/query";
import type { FileRange, ModuleId } from "@nexacore/semantics";
import type { Diagnostic, Edit, Fix } from "@nexacore/syntax";

export interface CodeAction extends Fix<FileRange> {
  /** The diagnostic that the action fixes, if there is one. */
  readonly answers: Diagnostic<FileRange> | null;
}

export interface ActionRequest {
  readonly module: ModuleId;
  /** The diagnostics on the selected lines. */
  readonly diagnostics: readonly Diagnostic<FileRange>[];
  /** Whether a range of the file is on the selected lines. */
  isSelected(range: FileRange): boolean;
}

export type ActionProvider = (db: Database, request: ActionRequest) => CodeAction[];

export function insertion(module: ModuleId, offset: number, text: string): Edit<FileRange> {
  return { at: { module, start: offset, end: offset }, text };
}

export function diagnosticAt(
  { diagnostics }: ActionRequest,
  code: string,
  { start }: FileRange,
): Diagnostic<FileRange> | null {
  return diagnostics.find((each) => each.code === code && each.primary.at.start === start) ?? null;
}
