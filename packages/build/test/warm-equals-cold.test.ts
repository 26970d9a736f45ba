import { PROGRAM_ENTRY } from "@nexacore/codegen";
import { locateProject } from "@nexacore/project";
import { hasErrors, hashOf } from "@nexacore/system";
import { createFolder, manifest, writeFiles } from "@nexacore/testkit";
import { gapEdits, gapsOf, respace } from "@nexacore/testkit/respace";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LibraryIndex, Planner } from "../src/index.ts";
import { Session } from "../src/session.ts";
import { profileNamed } from "../src/toolchain/profiles.ts";

// `«a¦b»` is a choice. Any mix of choices compiles, so that most steps get as far as C.
const TEMPLATES = {
  "nexa.toml": manifest("«app¦shop»", 'money = { path = "«money¦fork»" }'),
  "money/nexa.toml": manifest("money"),
  "money/src/lib.nx": "pub let RATE: Int = «3¦4 + 1»\n",
  "fork/nexa.toml": manifest("money"),
  "fork/src/lib.nx": "pub let RATE: Int = 7\n",
  "src/shapes.nx": `«¦// A comment.\n»pub struct Box:
«¦    label: String = "box"\n¦    tags: List<Int> = [1]\n»    size: Int = «1¦2»

pub enum Kind:
    small
    large(«Int¦Float»)
«¦\nimpl Show for Box:\n    fn to_string(self) -> String:\n        "a box"\n»
pub trait Weighed:
    fn weight(self) -> Int:
        «1¦10 / 2»

impl Weighed for Box:
    fn weight(self) -> Int:
        self.size«¦ * 2»
`,
  "src/maker.nx": `use money
use shapes.{Box, Kind}

pub fn make(«size: Int = 1¦size: Int = 5, _extra: Bool = true») -> Box:
«¦    let unused = 0\n¦\n\n»    Box { size: size * money.RATE }

pub fn kind() -> Kind:
    «Kind.small¦Kind.large(2)»

pub fn first<T>(items: List<T>) -> T:
«¦    // The front.\n»    items[«0¦items.len() - 1»]
`,
  "src/main.nx": `use maker
use shapes.Weighed

fn main():
    let box = maker.make()
    let weighed: dyn Weighed = box
    print(maker.first([«box¦box.size¦"text"»]))
    print("{maker.kind()} {weighed.weight()}")
«¦    print([1, 2].map(fn(n) => n + box.size))\n»`,
};

const CHOICE = /«([^»]*)»/g;
const FILES = Object.keys(TEMPLATES);

const step = fc.record({
  file: fc.constantFrom(...FILES, "src/shapes.nx", "src/maker.nx", "src/main.nx"),
  choices: fc.array(fc.nat(5), { minLength: 6, maxLength: 6 }),
  /** Undone at the next step. */
  damage: fc.oneof(
    { weight: 5, arbitrary: fc.constant(null) },
    { weight: 1, arbitrary: fc.constant("delete") },
    { weight: 2, arbitrary: fc.nat(400) },
  ),
  /** Undone at the next step too. */
  spacing: fc.oneof({ weight: 2, arbitrary: fc.constant([]) }, { weight: 1, arbitrary: gapEdits }),
  ending: fc.constantFrom("carry on", "restart", "restart", "crash"),
  /** Of the next process. All profiles share one saved graph. */
  profile: fc.constantFrom("debug", "debug", "release"),
});

function render(file, choices = []) {
  let index = 0;
  return TEMPLATES[file].replace(CHOICE, (_, body) => {
    const options = body.split("¦");
    return options[(choices[index++] ?? 0) % options.length];
  });
}

function damaged(text, damage) {
  if (damage === null || damage === "delete") return damage === null ? text : null;
  const at = damage % text.length;
  return text.slice(0, at) + text.slice(at + 3);
}

const open = (folder, name = "debug") =>
  Session.open(locateProject(folder), { profile: profileNamed(name) });

/** A warm session is asked for the hashes that choose its objects, and a cold one for the C itself. */
async function observe(session, isCold) {
  const { db, location } = session.workspace;
  const reports = await session.checkProgram();
  const canBuild = !hasErrors(reports) && !session.isLibrary;
  const index = isCold ? new LibraryIndex(db, null) : LibraryIndex.shared(session.workspace);
  const planned = canBuild ? [...new Planner(db, index).allUnits(PROGRAM_ENTRY)] : [];
  index.save();
  const units = planned.map(({ title, code, codeHash }) => [
    title,
    isCold ? hashOf(code()) : codeHash,
  ]);
  const json = JSON.stringify(reports, (key, value) => (key === "document" ? value.path : value));
  return { diagnostics: json.replaceAll(location.folder, ""), units };
}

test("after any edits, crashes and restarts, warm equals cold", async () => {
  const seen = { builds: 0, failures: 0 };
  const history = fc.array(step, { minLength: 15, maxLength: 15 });
  const property = fc.asyncProperty(history, async (steps) => {
    const texts = Object.fromEntries(FILES.map((file) => [file, render(file)]));
    const folder = createFolder(texts);
    let session = await open(folder);
    for (const { file, choices, damage, spacing, ending, profile } of steps) {
      texts[file] = render(file, choices);
      const current = {
        ...texts,
        [file]:
          file === "nexa.toml"
            ? texts[file]
            : damaged(respace(texts[file], file.endsWith(".nx") ? spacing : []), damage),
      };
      writeFiles(folder, current);
      if (ending === "restart") await session.save();
      if (ending === "carry on") await session.workspace.refresh();
      else session = await open(folder, profile);

      const present = Object.entries(current).filter(([, text]) => text !== null);
      const cold = await observe(
        await open(createFolder(Object.fromEntries(present)), session.profile.name),
        true,
      );
      expect(await observe(session, false)).toEqual(cold);
      seen[cold.units.length > 0 ? "builds" : "failures"]++;
    }
  });
  const { SEED = "2026", RUNS = "4" } = process.env;
  await fc.assert(property, { seed: Number(SEED), numRuns: Number(RUNS), endOnFailure: true });
  expect(seen.builds).toBeGreaterThan(seen.failures);
  expect(seen.failures).toBeGreaterThan(0);
});

/** Broken code and other languages' habits, where the parser looks at more than tokens. */
const MISTAKES = [
  "fn main():\n    let ready = true\n    let n = ready? 1 : 2\n    print(n);\n",
  "let N = true ? 1 : 2\nfn main():\n    print(N is 1, !true)\n",
  "fn f(a: Int b: Int): print([a b])\nfn main():\n    f(1, b=2)\n",
  "fn main():\n    var n = 1\n    n++\n        print([n m])\n",
];

test.each(MISTAKES)("after any change of spacing in %j, warm equals cold", async (text) => {
  const files = (main) => ({ "nexa.toml": manifest("app"), "src/main.nx": main });
  const folder = createFolder(files(text));
  let session = await open(folder);
  const cold = new Map();
  const expectCold = async (main, restarts) => {
    writeFiles(folder, files(main));
    if (restarts) {
      await session.save();
      session = await open(folder);
    } else await session.workspace.refresh();
    if (!cold.has(main)) cold.set(main, await observe(await open(createFolder(files(main))), true));
    expect(await observe(session, false), main).toEqual(cold.get(main));
  };
  await expectCold(text, false);
  const toggles = gapsOf(text).flatMap(({ start, end }, gap) =>
    /[?!+=]/.test(text.charAt(end)) ? [[[gap, start < end ? "" : " "]]] : [],
  );
  const random = fc.sample(gapEdits, { seed: Number(process.env.SEED ?? 2026), numRuns: 10 });
  for (const [index, edits] of [...toggles, ...random].entries()) {
    await expectCold(respace(text, edits), index % 3 === 2);
    await expectCold(text, false);
  }
});
