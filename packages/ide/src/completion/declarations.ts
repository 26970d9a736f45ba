/** Keywords, and the methods that an impl still lacks. */
import type { Database } from "@nexacore/query";
import type { ItemId } from "@nexacore/semantics";
import { describe } from "../entities/describe.ts";
import { unwrittenMethods } from "../entities/traits.ts";
import { type Candidate, Nearness, plainCandidate } from "./completion.ts";

export function declarationKeywords(): Candidate[] {
  return keywords("fn struct enum trait impl use let type test pub async export extern");
}

export function expressionKeywords(startsStatement: boolean): Candidate[] {
  const inExpressions = keywords("if match true false not await spawn fn async");
  if (!startsStatement) return inExpressions;
  return [...keywords("let var for while else return fail break continue defer"), ...inExpressions];
}

/** `typed` is what stands before the word, which the header then leaves out. */
export function methodStarts(db: Database, owner: ItemId, typed: string): Candidate[] {
  const methods = unwrittenMethods(db, owner)
    .filter(({ header }) => header.startsWith(typed))
    .map(({ item, header, isRequired }) => ({
      ...plainCandidate(item.name, "method", isRequired ? Nearness.Own : Nearness.Inherited),
      text: `${header.slice(typed.length)}:`,
      detail: header,
      documentation: describe(db, { kind: "item", item })?.documentation ?? "",
    }));
  return typed.includes("fn") ? methods : [...methods, ...keywords("fn async priv")];
}

export function keywords(words: string): Candidate[] {
  return words.split(" ").map((word) => plainCandidate(word, "keyword", Nearness.Keyword));
}
