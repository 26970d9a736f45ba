/** Turns the examples in a module's doc comments into test modules, each on its original lines. */

export interface Example {
  /** Of its opening fence, counted from 1. */
  readonly line: number;
  readonly source: string;
}

const DOC_LINE = /^(\s*\/\/\/(?!\/) ?)(.*?)\r?$/;
const DECLARATION =
  /^(?:@|(?:pub|use|struct|enum|trait|impl|test|type)\s|(?:async\s+)?fn\s+[^\s(])/;

export function findExamples(text: string): Example[] {
  if (!text.includes("```")) return [];
  const examples: Example[] = [];
  let open: { line: number; isCode: boolean; lines: DocLine[] } | null = null;
  for (const [index, line] of text.split("\n").entries()) {
    const [, margin, code] = DOC_LINE.exec(line) ?? [];
    if (margin === undefined || code === undefined) open = null;
    else if (!code.startsWith("```")) open?.lines.push({ margin: margin.length, code });
    else if (!open) open = { line: index + 1, isCode: /^```(?:nx)?\s*$/.test(code), lines: [] };
    else {
      if (open.isCode)
        examples.push({ line: open.line, source: asTestModule(open.line, open.lines) });
      open = null;
    }
  }
  return examples;
}

interface DocLine {
  readonly margin: number;
  readonly code: string;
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
  // The header takes the place of the fence or of an empty line, so that no line moves.
  if (start >= 0 && output.at(-1) === "") output.pop();
  output.push(`test "the example at line ${fenceLine}":`);
  if (start < 0) output.push("    return");
  else for (const { margin, code } of lines.slice(start)) output.push(" ".repeat(margin) + code);
  return `${output.join("\n")}\n`;
}
