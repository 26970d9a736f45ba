// `PROGRAMS=5000 SEED=1 npx vitest run differential` tries many more.
import { writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DEBUGGER_PROFILE, profileNamed, Session, withSanitizers } from "@nexacore/build";
import { locateProject } from "@nexacore/project";
import { hasErrors } from "@nexacore/system";
import { createPackage, execute } from "@nexacore/testkit";
import { describe, expect, test } from "vitest";
import { HELPERS } from "./model.ts";
import { generateProgram, type Program } from "./programs.ts";

const COUNT = Number(process.env.PROGRAMS ?? 8);
const BATCH = 100;
const PROFILES = {
  tcc: profileNamed("debug"),
  sanitizers: withSanitizers(profileNamed("debug")),
  release: profileNamed("release"),
  "no ownership optimisations": DEBUGGER_PROFILE,
};

const batches: Program[][] = [];
for (let seed = Number(process.env.SEED ?? 1), count = 0; count < COUNT; seed++) {
  const program = generateProgram(seed);
  if (!program) continue;
  if (count++ % BATCH === 0) batches.push([]);
  batches.at(-1)?.push(program);
}

/** One module holds a batch, so that it shares its generics. The argument chooses the program. */
function packageOf(programs: Program[]) {
  const arms = programs.map(({ seed }) => `        "${seed}" => await run_${seed}()\n`);
  const main = `async fn main():
    match env.args()[0]:
${arms.join("")}        _ => panic("no such program")
`;
  const sources = programs.map(({ source }) => source);
  return createPackage({ "src/main.nx": ["use core.env", HELPERS, ...sources, main].join("\n") });
}

describe.each(batches.map((programs) => ({ programs, first: programs[0].seed })))(
  "programs from seed $first",
  ({ programs }) => {
    test.each(Object.entries(PROFILES))(
      "do what the model does, with %s",
      async (_, profile) => {
        const session = await Session.open(locateProject(packageOf(programs)), { profile });
        const errors = (await session.checkProgram()).filter((report) => hasErrors([report]));
        const describeError = ({ message, primary: { at } }) =>
          `${at.document.path}: ${message}: ${at.document.text.slice(at.start, at.end)}`;
        expect(errors.map(describeError)).toEqual([]);
        const { path } = await session.buildProgram();
        for (const { seed, source, stdout, status } of programs) {
          const actual = await execute(path, [`${seed}`]);
          const kept = join(tmpdir(), `nexacore-program-${seed}.nx`);
          if (actual.stdout !== stdout || actual.status !== status) writeFileSync(kept, source);
          expect
            .soft({ stdout: actual.stdout, status: actual.status }, `${kept}\n${actual.stderr}`)
            .toEqual({ stdout, status });
        }
      },
      1_800_000,
    );
  },
);
