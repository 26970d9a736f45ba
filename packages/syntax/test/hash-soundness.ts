import { expect } from "vitest";
import {
  type Declaration,
  hashHeader,
  hashTokens,
  hashTree,
  parse,
  parseBody,
  parseHeaders,
  type SourceFile,
} from "../src/index.ts";

/** Each header and body, under the hash by which the compiler would reuse it. */
function treesByHash(text: string): Map<string, unknown> {
  const file = parseHeaders(text);
  const trees = new Map<string, unknown>();
  const add = (declaration: Declaration, owner: string): void => {
    const { header, members, headerEndToken, endToken, isDamaged } = declaration;
    const headerHash = `${owner} ${hashHeader(file, declaration)} ${declaration.body !== null}`;
    trees.set(headerHash, header);
    for (const member of members) add(member, headerHash);
    if (!declaration.body) return;
    const body = parseBody(file, declaration);
    const tree = body.dependsOnContext ? hashTree(body) : "";
    trees.set(
      `${headerHash} ${hashTokens(file, headerEndToken, endToken)} ${isDamaged} ${tree}`,
      body,
    );
  };
  for (const declaration of file.declarations) add(declaration, "");
  return trees;
}

/** The lexer's own errors are about the text between tokens, so they are left out. */
const LEXICAL = /^E00(0[1278]|1[02])/;

/** Each diagnostic with the first token that has text at or after it, in place of an offset. */
function diagnosticsByToken({ diagnostics, tokens }: SourceFile): string[] {
  return diagnostics
    .map(({ code, message, primary: { at } }) => {
      const token = tokens.starts.findIndex(
        (start, index) => start >= at.start && tokens.ends[index] > start,
      );
      return `${token} ${code} ${message}`;
    })
    .sort();
}

/** Equal hashes must mean equal trees. Returns how many of those there were to compare. */
export function expectHashesSound(before: string, afters: readonly string[]): number {
  const known = treesByHash(before);
  const whole = parse(before);
  const hashOf = (file: SourceFile) => hashTokens(file, 0, file.tokens.count);
  const isLexical = (file: SourceFile) => file.diagnostics.some(({ code }) => LEXICAL.test(code));
  let compared = 0;
  for (const after of afters) {
    const trees = treesByHash(after);
    const kept = [...trees.keys()].filter((hash) => known.has(hash));
    for (const hash of kept) expect(trees.get(hash), after).toEqual(known.get(hash));
    compared += kept.length;
    if (kept.length < trees.size) continue;
    const changed = parse(after);
    if (hashOf(changed) !== hashOf(whole) || isLexical(whole) || isLexical(changed)) continue;
    expect(diagnosticsByToken(changed), after).toEqual(diagnosticsByToken(whole));
  }
  return compared;
}
