import { sourceFiles } from "@nexacore/testkit";
import { gapEdits, respace } from "@nexacore/testkit/respace";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { format } from "../src/format/index.ts";
import {
  type Declaration,
  dumpTree,
  forEachChild,
  KEYWORDS,
  parse,
  parseBody,
  parseHeaders,
  type SourceFile,
  type Span,
  type SyntaxNode,
} from "../src/index.ts";
import { expectHashesSound } from "./hash-soundness.ts";
import { untidyProgram } from "./programs.ts";
import { applyFix, hashesOf, messagesOf } from "./support.ts";

const SETTINGS = { seed: 20240301, numRuns: 300 };

const fragment = fc.constantFrom(
  ...KEYWORDS.keys(),
  ...`( ) [ ] { } < > >> , : . .. ..= -> => ? @ = += + - * ** | || & && ! ; :: := ++ # /* */ //
    " """ ' r" f" \\ \\u{ x test type where def elif lambda from import pass case 0 0x 1.5 é`.split(
    /\s+/,
  ),
  ...[" ", " ", "\n", "\n    ", "\n        ", "\n\t", "\r\n", "\u00a0", "\ud83d"],
);
const soup = fc.array(fragment, { maxLength: 60, size: "max" }).map((parts) => parts.join(""));
const example = fc.constantFrom(...sourceFiles(["stdlib", "examples"]).map(({ text }) => text));
const damage = fc.tuple(fc.nat(), fc.nat(12), fc.oneof(fc.constant(""), fragment));
const damaged = fc
  .tuple(fc.oneof(example, untidyProgram), fc.array(damage, { minLength: 1, maxLength: 4 }))
  .map(([text, edits]) =>
    edits.reduce((result, [position, length, inserted]) => {
      const at = position % (result.length + 1);
      return result.slice(0, at) + inserted + result.slice(at + length);
    }, text),
  );

/** What later passes rely on, whatever the text. */
function faultsIn(file: SourceFile): string[] {
  const faults: string[] = [];
  const { starts, ends, count } = file.tokens;
  for (let token = 1; token < count; token++) {
    if (starts[token] < ends[token - 1]) faults.push(`token ${token} overlaps the last`);
  }
  for (const { code, primary, secondary, fixes } of file.diagnostics) {
    for (const { at } of [primary, ...secondary, ...fixes.flatMap((fix) => fix.edits)]) {
      const isInside = at.start >= 0 && at.start <= at.end && at.end <= file.text.length;
      if (!isInside) faults.push(`${code} points outside the text`);
    }
  }
  const visit = (node: SyntaxNode, parent: Span): void => {
    const isEmpty = node.from === node.to;
    const isInside =
      isEmpty || (parent.from <= node.from && node.from < node.to && node.to <= parent.to);
    if (!isInside) faults.push(`a ${node.kind} lies outside its parent`);
    if (node.kind === "error" && file.diagnostics.length === 0) faults.push("a silent error node");
    forEachChild(node, (child) => visit(child, node));
  };
  const visitDeclaration = ({ body, members, firstToken, endToken, isDamaged }: Declaration) => {
    if (isDamaged && file.diagnostics.length === 0) faults.push("silent damage");
    if (body) visit(body, { from: 0, to: endToken - firstToken });
    members.forEach(visitDeclaration);
  };
  file.declarations.forEach(visitDeclaration);
  return faults;
}

function expectSameWhenDeferred(whole: SourceFile): void {
  const file = parseHeaders(whole.text);
  let hidesErrors = false;
  const completed = (declaration: Declaration): Declaration => {
    const parsed = parseBody(file, declaration);
    hidesErrors ||= parsed.hidesErrors;
    return { ...declaration, body: parsed.body, members: declaration.members.map(completed) };
  };
  const declarations = file.declarations.map(completed);
  if (hidesErrors) {
    expect(whole.diagnostics).not.toEqual([]);
    return;
  }
  expect(file.diagnostics).toEqual(whole.diagnostics);
  expect(dumpTree({ ...file, declarations })).toBe(dumpTree(whole));
}

describe("parsing", () => {
  test.each([
    ["any characters", fc.string({ unit: "binary" })],
    ["any tokens", soup],
    ["any tokens in a function", soup.map((text) => `fn main():\n    ${text}`)],
    ["damaged programs", damaged],
  ])("%s give a sound tree", (_, texts) => {
    const isSound = (text: string) => {
      const file = parse(text);
      expect(faultsIn(file)).toEqual([]);
      expectSameWhenDeferred(file);
      for (const fix of file.diagnostics.slice(0, 2).flatMap((each) => each.fixes)) {
        expect(applyFix(text, fix)).not.toBe(text);
      }
    };
    fc.assert(fc.property(texts, isSound), SETTINGS);
  });

  test("untidy programs have no errors", () => {
    fc.assert(
      fc.property(untidyProgram, (text) => void expect(messagesOf(parse(text))).toEqual([])),
      SETTINGS,
    );
  });

  test.each<[string, (text: string) => string]>([
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["a missing last newline", (text) => text.trimEnd()],
    ["a declaration above", (text) => `use a.b\n${text}`],
    [
      "comments and blank lines",
      (text) => text.replace(/\/\/ note.*/g, "// changed\n\n  // twice"),
    ],
  ])("%s changes no hash and no tree", (_, change) => {
    const isUnchanged = (text: string) => {
      const before = parse(text);
      const after = parse(change(text));
      const count = before.declarations.length;
      const trees = (file: SourceFile) =>
        file.declarations.slice(-count).map(({ header, body }) => [header, body]);
      expect(hashesOf(after).slice(-count)).toEqual(hashesOf(before));
      expect(trees(after)).toEqual(trees(before));
    };
    fc.assert(fc.property(untidyProgram, isUnchanged), { ...SETTINGS, numRuns: 40 });
  });
});

describe("hashes", () => {
  const statement = fc
    .array(fc.constantFrom(..."a a 1 ? ? : , ; ( ) [ ] ! is if".split(" "), '"s"'), {
      maxLength: 8,
    })
    .map((tokens) => tokens.join(" "));
  const declaration = fc
    .tuple(
      fc.constantFrom("fn f():\n    a§", "fn g(): [§]", "let N = [a§]", "struct S:\n    a: A = §"),
      statement,
    )
    .map(([frame, code]) => frame.replace("§", code));

  test.each([
    ["untidy programs", untidyProgram, 40],
    ["damaged programs", damaged, 40],
    [
      "short mistakes",
      fc.array(declaration, { minLength: 1, maxLength: 3 }).map((all) => all.join("\n")),
      300,
    ],
  ])("that outlive a change of spacing in %s mean equal trees and errors", (_, texts, numRuns) => {
    let compared = 0;
    const isSound = (text: string, changes: [number, string][][]) => {
      compared += expectHashesSound(
        text,
        changes.map((edits) => respace(text, edits)),
      );
    };
    const changes = fc.array(gapEdits, { minLength: 5, maxLength: 5 });
    fc.assert(fc.property(texts, changes, isSound), { ...SETTINGS, numRuns });
    expect(compared).toBeGreaterThan(numRuns);
  });

  test("of tokens are enough for valid code, whose parse reads no context", () => {
    const expectNoContext = (text: string) => {
      const { diagnostics, contextDependent } = parse(text);
      if (diagnostics.length === 0) expect([...contextDependent]).toEqual([]);
    };
    for (const { text } of sourceFiles()) expectNoContext(text);
    fc.assert(fc.property(untidyProgram, expectNoContext), { ...SETTINGS, numRuns: 40 });
  });
});

describe("formatting", () => {
  function expectFaithful(text: string): void {
    const result = format(text);
    expect(result).toMatchObject({ kind: "formatted" });
    const [before, after] = [parse(text), parse(result.text)];
    const comments = (file: SourceFile) =>
      file.comments.map(({ start, end }) => file.text.slice(start, end).trimEnd());
    expect(dumpTree(after)).toBe(dumpTree(before));
    expect(comments(after)).toEqual(comments(before));
    expect(format(result.text)).toEqual(result);
  }

  test("untidy programs, with comments anywhere, keep their tree and comments, and settle", () => {
    const gap = fc.constantFrom("\n", "\n      ", " // a note\n", "\n   // a note\n         ");
    const insert = (text: string, [position, inserted]: [number, string]) => {
      const { starts, count } = parse(text).tokens;
      const at = starts[position % count];
      const changed = text.slice(0, at) + inserted + text.slice(at);
      return parse(changed).diagnostics.length === 0 ? changed : text;
    };
    const gaps = fc.array(fc.tuple(fc.nat(), gap), { minLength: 8 });
    const interrupted = fc
      .tuple(untidyProgram, gaps)
      .map(([text, all]) => all.reduce(insert, text));
    fc.assert(fc.property(interrupted, expectFaithful), { ...SETTINGS, numRuns: 150 });
  });

  test("a damaged program is refused exactly when it has errors", () => {
    const isRefusedOrFaithful = (text: string) => {
      if (parse(text).diagnostics.length === 0) expectFaithful(text);
      else expect(format(text)).toMatchObject({ reason: "it has syntax errors" });
    };
    fc.assert(fc.property(damaged, isRefusedOrFaithful), SETTINGS);
  });

  test("every file in the repository keeps its tree and comments, and settles", () => {
    const valid = sourceFiles().filter(({ text }) => parse(text).diagnostics.length === 0);
    expect(valid.length).toBeGreaterThan(20);
    for (const { text } of valid) expectFaithful(text);
  });
});
