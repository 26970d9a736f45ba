/** Turns the examples in a module's doc comments into test modules, each on its original lines. */
import { parse } from "@nexacore/syntax";

export interface Example {
  /** Of its opening fence, counted from 1. */
  readonly line: number;
  readonly source: string;
}

interface DocLine {
  /** The width of what stands before `code`. */
  readonly margin: number;
  readonly code: string;
}

interface FencedBlock {
  readonly line: number;
  readonly indent: number;
  readonly fence: string;
  readonly language: string;
  readonly lines: DocLine[];
}

const DOC_LINE = /^(\s*\/\/\/(?!\/) ?)(.*)/s;
const FENCE = /^( *)(`{3,}(?!.*`)|~{3,})\s*(\S*)/;
const DECLARATION =
  /^(?:@|(?:pub|extern|use|struct|enum|trait|impl|test|type)\s|(?:async\s+)?fn\s+[^\s(])/;

export function findExamples(text: string): Example[] {
  if (!text.includes("```") && !text.includes("~~~")) return [];
  return fencedBlocks(docLinesOf(text))
    .filter(({ language }) => language === "" || language === "nx")
    .map(({ line, lines }) => ({ line, source: asTestModule(line, lines) }));
}

/** One for each line of the file, and null where that is no doc comment. */
function docLinesOf(text: string): (DocLine | null)[] {
  // Only inside a string of several lines can a line look like a comment and be none.
  const starts = text.includes('"""')
    ? new Set(parse(text).comments.map(({ start }) => start))
    : null;
  return [...text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)].map(({ index, 1: line = "" }) => {
    const [, margin, code = ""] = DOC_LINE.exec(line) ?? [];
    if (margin === undefined || starts?.has(index + margin.indexOf("/")) === false) return null;
    return { margin: margin.length, code };
  });
}

/** As in Markdown, a block ends at a fence at least as long as its own, or with its comment. */
function fencedBlocks(lines: readonly (DocLine | null)[]): FencedBlock[] {
  const blocks: FencedBlock[] = [];
  let open: FencedBlock | null = null;
  for (const [index, line] of lines.entries()) {
    const [, spaces = "", fence = "", language = ""] = FENCE.exec(line?.code ?? "") ?? [];
    if (!line || (open && fence.startsWith(open.fence) && language === "")) open = null;
    else if (open) open.lines.push(dedented(line, open.indent));
    else if (fence) {
      open = { line: index + 1, indent: spaces.length, fence, language, lines: [] };
      blocks.push(open);
    }
  }
  return blocks;
}

function dedented({ margin, code }: DocLine, most: number): DocLine {
  const width = Math.min(most, code.search(/[^ ]|$/));
  return { margin: margin + width, code: code.slice(width) };
}

/** Declarations come first, and what follows them is the body of a test. */
function asTestModule(fenceLine: number, lines: readonly DocLine[]): string {
  const start = lines.findIndex(
    ({ code }) => /^[^\s)\]}]/.test(code) && !code.startsWith("//") && !DECLARATION.test(code),
  );
  const output = [
    ...new Array<string>(fenceLine).fill(""),
    ...(start < 0 ? lines : lines.slice(0, start)).map(({ code }) => code),
  ];
  // The header takes the room of an empty line, or else of the fence, so that no statement moves.
  if (start >= 0) output.splice(output.at(-1) === "" ? -1 : 0, 1);
  output.push(`test "the example at line ${fenceLine}":`);
  if (start < 0) output.push("    return");
  else for (const { margin, code } of lines.slice(start)) output.push(" ".repeat(margin) + code);
  return `${output.join("\n")}\n`;
}
