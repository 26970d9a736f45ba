import { emitUnit, PROGRAM_ENTRY } from "@nexacore/codegen";
import { locateProject } from "@nexacore/project";
import { hasErrors, hashOf } from "@nexacore/system";
import { createFolder, manifest, writeFiles } from "@nexacore/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Session } from "../src/session.ts";
import { profileNamed } from "../src/toolchain/profiles.ts";
import { reachableUnits } from "../src/units.ts";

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
  ending: fc.constantFrom("carry on", "restart", "restart", "crash"),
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

const open = (folder) => Session.open(locateProject(folder), { profile: profileNamed("debug") });

/** A warm session is asked for the hashes that choose its objects, and a cold one for the C itself. */
async function observe(session, isCold) {
  const { db, location } = session.workspace;
  const reports = await session.checkProgram();
  const canBuild = !hasErrors(reports) && !session.isLibrary;
  const units = [...(canBuild ? reachableUnits(db, PROGRAM_ENTRY) : [])].map(([unit, summary]) => [
    unit,
    isCold ? hashOf(emitUnit(db, unit).code) : summary.codeHash,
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
    for (const { file, choices, damage, ending } of steps) {
      texts[file] = render(file, choices);
      const current = {
        ...texts,
        [file]: damaged(texts[file], file === "nexa.toml" ? null : damage),
      };
      writeFiles(folder, current);
      if (ending === "restart") await session.save();
      if (ending === "carry on") await session.workspace.refresh();
      else session = await open(folder);

      const present = Object.entries(current).filter(([, text]) => text !== null);
      const cold = await observe(await open(createFolder(Object.fromEntries(present))), true);
      expect(await observe(session, false)).toEqual(cold);
      seen[cold.units.length > 0 ? "builds" : "failures"]++;
    }
  });
  const { SEED = "2026", RUNS = "4" } = process.env;
  await fc.assert(property, { seed: Number(SEED), numRuns: Number(RUNS), endOnFailure: true });
  expect(seen.builds).toBeGreaterThan(seen.failures);
  expect(seen.failures).toBeGreaterThan(0);
});
