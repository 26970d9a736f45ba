import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createContext, Script } from "node:vm";
import { sourceText } from "@nexacore/semantics";
import { dumpTree, KEYWORDS, parse, type SourceFile } from "@nexacore/syntax";
import { format } from "@nexacore/syntax/format";
import { INSTALLATION_FOLDER } from "@nexacore/system";
import { Program } from "@nexacore/testkit/program";
import { HANG_MILLISECONDS, type Target, utf8 } from "./target.ts";

const MAIN = "src/main.nx";
const LARGEST_ORIGINAL = 4000;

/** No text makes the parser, the checker or the formatter throw, hang or lose anything. */
export const source: Target = {
  originals: ["fixtures/run", "examples", "packages/bench/servers", "stdlib/test/web/service"]
    .flatMap(sourcesUnder)
    .map((text) => utf8(text))
    .filter((text) => text.length <= LARGEST_ORIGINAL),
  pieces: [
    ...[...KEYWORDS.keys()].map((keyword) => ` ${keyword} `),
    ...String.raw`( ) [ ] { } < > , : . .. ..= -> => ? @ = += - * | _ // /// " """ r" \ \u{ () [] {}
      0 0x 1.5 9223372036854775808 Self Int List< fn(x)=> .len() some( <T> where`.split(/\s+/),
    ...["\n", "\n    ", "\r\n", " // note\n", "\n\n", utf8("é")],
  ],
  defaultCount: 10_000,
  start: async () => {
    const checkTypes = createChecker();
    // Only a script's time limit can interrupt a loop that never ends.
    const script = new Script("check()");
    const context = createContext();
    return {
      check: async (input) => {
        const text = new TextDecoder().decode(input);
        context.check = (): string => {
          const isWellTyped = checkTypes(text);
          if (!checkFormatting(text)) return "syntax errors";
          return isWellTyped ? "accepted" : "other errors";
        };
        return script.runInContext(context, { timeout: HANG_MILLISECONDS });
      },
      finish: async () => {},
    };
  },
};

/** Gives a function that tells whether a text has no errors. */
function createChecker(): (text: string) => boolean {
  const program = new Program({ [MAIN]: "" });
  return (text) => {
    program.edit(MAIN, () => text);
    const diagnostics = program.diagnostics();
    for (const { code, primary, secondary, fixes } of diagnostics) {
      for (const { at } of [primary, ...secondary, ...fixes.flatMap((fix) => fix.edits)]) {
        const length = sourceText(program.db, at.module)?.length ?? -1;
        ok(at.start >= 0 && at.start <= at.end && at.end <= length, `${code} points nowhere`);
      }
    }
    return diagnostics.every(({ code }) => code.startsWith("W"));
  };
}

/** Tells whether the text could be formatted. */
function checkFormatting(text: string): boolean {
  const [before, result] = [parse(text), format(text)];
  strictEqual(result.kind === "formatted", before.diagnostics.length === 0, JSON.stringify(result));
  if (result.kind !== "formatted") return false;
  const after = parse(result.text);
  strictEqual(dumpTree(after), dumpTree(before));
  deepStrictEqual(commentsOf(after), commentsOf(before));
  deepStrictEqual(format(result.text), result);
  return true;
}

function commentsOf({ comments, text }: SourceFile): string[] {
  return comments.map(({ start, end }) => text.slice(start, end).trimEnd());
}

function sourcesUnder(folder: string): string[] {
  const root = join(INSTALLATION_FOLDER, folder);
  return readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".nx"))
    .sort()
    .map((file) => readFileSync(join(root, file), "utf8"));
}
