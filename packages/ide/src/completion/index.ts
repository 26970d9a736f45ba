import type { Database } from "@nexacore/query";
import { headOf, sourceText, type Type } from "@nexacore/semantics";
import { tokenStart } from "@nexacore/syntax";
import type { FilePosition } from "../source/tokens.ts";
import { type Candidate, type Completions, Nearness } from "./completion.ts";
import { declarationKeywords, expressionKeywords, methodStarts } from "./declarations.ts";
import { type Draft, draftAt } from "./draft.ts";
import { importSegments, unimportedNames } from "./imports.ts";
import { fieldsOf, membersOfQualifier, membersOfValue, variantsIn } from "./members.ts";
import { argumentLabels, localsInScope, namesOfModule, typeNames } from "./names.ts";
import { type Site, siteOf } from "./site.ts";
import { completeInSql } from "./sql.ts";

export function complete(db: Database, position: FilePosition): Completions | null {
  const draft = draftAt(db, position);
  const site = draft && siteOf(db, draft);
  if (!draft || !site) return completeInSql(db, position);
  const { module, offset: end } = position;
  const start = tokenStart(draft.file, draft.word);
  const text = sourceText(db, module) ?? "";
  const expected = site.kind === "expression" ? site.expected : null;
  const isCalledAlready = /^[\p{ID_Continue}]*\(/u.test(text.slice(end));
  const wantsCalls = !isCalledAlready && site.kind !== "import" && expected?.kind !== "function";
  const items = rank(candidatesAt(db, draft, site, text.slice(start, end)), expected).map(
    (item): Candidate => (wantsCalls ? item : { ...item, parentheses: "none" }),
  );
  const isIncomplete = site.kind === "expression" || site.kind === "type";
  return { range: { module, start, end }, items, isIncomplete };
}

function candidatesAt(db: Database, draft: Draft, site: Site, typed: string): Candidate[] {
  const { module } = draft;
  switch (site.kind) {
    case "declaration":
      return declarationKeywords();
    case "method":
      return methodStarts(db, site.owner, site.typed);
    case "import":
      return importSegments(db, module, site.path).filter(
        ({ label }) => !site.given.includes(label),
      );
    case "member":
      return membersOfValue(db, draft, site.type);
    case "qualified":
      return membersOfQualifier(db, draft, site.qualifier, site.wants);
    case "field":
      return fieldsOf(db, module, site.type).filter(({ label }) => !site.given.includes(label));
    case "pattern":
      return variantsIn(db, site.type, "");
    case "type":
      return [
        ...typeNames(db, draft, site.wants),
        ...unimportedNames(db, module, typed, site.wants),
      ];
    case "expression":
      return [
        ...argumentLabels(db, draft, site.call),
        ...localsInScope(draft),
        ...namesOfModule(db, draft, site.expected),
        ...expressionKeywords(site.startsStatement),
        ...unimportedNames(db, module, typed, "anything"),
      ];
  }
}

/**
 * Candidates of the expected type come first, then the nearest. Only the first of a name is kept.
 */
function rank(candidates: readonly Candidate[], expected: Type | null): Candidate[] {
  const seen = new Set<string>();
  const fits = ({ type, nearness }: Candidate): number =>
    Number(
      nearness !== Nearness.NotImported &&
        type !== null &&
        expected !== null &&
        hasSameHead(type, expected),
    );
  return candidates
    .filter((each) => {
      const key = `${each.label} ${each.parentheses} ${each.import?.path}`;
      return !seen.has(key) && seen.add(key);
    })
    .sort((left, right) => fits(right) - fits(left) || left.nearness - right.nearness);
}

/** Type arguments are left out: a declaration's are still parameters, and the expected may be unknown. */
function hasSameHead(type: Type, expected: Type): boolean {
  const head = headOf(expected);
  return head
    ? headOf(type)?.key === head.key
    : type.kind === "function" && expected.kind === "function";
}
