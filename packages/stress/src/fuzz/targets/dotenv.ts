import { deepStrictEqual, ok } from "node:assert";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadEnvFile } from "@nexacore/project";
import { SourceFiles } from "@nexacore/system";
import { post, startParsers } from "./parsers.ts";
import { type Target, utf8 } from "./target.ts";

interface Reading {
  readonly values?: readonly (string | null)[];
  readonly error?: string;
}

const BAD_ENCODING = "E0910";

/** `nexacore run` and `env.load_dotenv` each have a parser, and a file must mean the same to both. */
export const dotenv: Target = {
  originals: [
    "A=1\nexport B = two words \n\n  # note\nC=\nD.e-f=p#ss=w$rd # note\n",
    '\ufeffA="one\\ntwo \\"2\\" C:\\\\d" # note\r\nB=\'it "is" \\n\'\r\nC=#fff\r\n',
    'KEY="first\nsécond"\nA=1\nA=2\nexport=it\'s\nB=`a "b"`',
  ].map(utf8),
  pieces: [
    ...['"', "'", "`", "\\", "\\$", "#", " #", "=", "export ", "\r\n", "\n", "1", "_", "\f", "\v"],
    ...["\ufeff", "\u00a0", "\u0085", "\u2028", "é", "__proto__=1\n"].map(utf8),
  ],
  defaultCount: 80_000,
  start: (folder) =>
    startParsers(folder, async (input, service) => {
      writeFileSync(join(folder, ".env"), input);
      const { variables, problems } = loadEnvFile(folder, new SourceFiles());
      const names = Buffer.from(JSON.stringify(Object.keys(variables)));
      const headers = { "content-type": "application/json" };
      const { values, error } = await post<Reading>(service, "/dotenv", [names], headers);
      const [problem] = problems;
      if (problem?.code === BAD_ENCODING) return "not text";
      if (problem) ok(error, `only the command refuses it: ${problem.message}`);
      else deepStrictEqual(error ?? values, Object.values(variables));
      return problem ? "refused" : "accepted";
    }),
};
