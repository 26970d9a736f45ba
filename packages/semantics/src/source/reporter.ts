import {
  createDiagnostic,
  type Diagnostic,
  type DiagnosticDetails,
  type Fix,
  mapLocations,
  type Span,
} from "@nexacore/syntax";
import type { ItemId } from "../ids.ts";
import { closestName } from "../spelling.ts";
import { type Location, locate } from "./locations.ts";

/** A bare span lies in the item that is being reported on. */
export type Anchor = Span | Location;
export type Details = DiagnosticDetails<Anchor>;

/** Collects the diagnostics of one item. */
export class Reporter {
  readonly diagnostics: Diagnostic<Location>[] = [];
  hasErrors = false;

  constructor(readonly item: ItemId) {}

  report(code: string, message: string, at: Anchor, details: Details = {}): void {
    const diagnostic = mapLocations(createDiagnostic(code, message, at, details), (anchor) =>
      "item" in anchor ? anchor : locate(this.item, anchor),
    );
    this.hasErrors ||= diagnostic.severity === "error";
    this.diagnostics.push(diagnostic);
  }

  insertBefore(span: Span, text: string, title: string): Fix<Anchor> {
    return { title, edits: [{ at: locate(this.item, span, "start"), text }] };
  }

  insertAfter(span: Span, text: string, title: string): Fix<Anchor> {
    return { title, edits: [{ at: locate(this.item, span, "end"), text }] };
  }

  surround(span: Span, before: string, after: string, title: string): Fix<Anchor> {
    const edits = [
      { at: locate(this.item, span, "start"), text: before },
      { at: locate(this.item, span, "end"), text: after },
    ];
    return { title, edits };
  }
}

export function replaceWith(at: Anchor, text: string): Fix<Anchor> {
  return { title: `Change to \`${text}\``, edits: [{ at, text }] };
}

export function didYouMean(at: Anchor, suggestion: string | null | undefined): Details {
  if (!suggestion) return {};
  return { label: `did you mean \`${suggestion}\`?`, fixes: [replaceWith(at, suggestion)] };
}

export function nearMiss(name: Span & { text: string }, candidates: Iterable<string>): Details {
  return didYouMean(name, closestName(name.text, candidates));
}

export function tokenAt(token: number): Span {
  return { from: token, to: token + 1 };
}
