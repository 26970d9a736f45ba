import { ENTITIES, each, type Language, parentOf } from "./shape.ts";

export const nexacore: Language = {
  folder: "nexa",
  modulePath: (m) => `src/m${m}.nx`,
  module: (m, salt) => `${m > 0 ? `use m${parentOf(m)}\n\n` : ""}pub fn salt() -> Int:
    ${salt}
${each(ENTITIES, (k) => entity(m, k))}
pub fn run(seed: Int) -> Int:
    var value = seed + salt()${m > 0 ? ` + m${parentOf(m)}.salt()` : ""}
${each(ENTITIES, (k) => `    value = step${k}(value)\n`)}    value
`,
  otherFiles: (modules) => ({
    "nexa.toml": '[package]\nname = "big"\nversion = "0.1.0"\nedition = "2026"\n',
    "src/main.nx": `${each(modules, (m) => `use m${m}\n`)}
fn main():
    var value = 1
${each(modules, (m) => `    value = m${m}.run(value)\n`)}    print(value)
`,
  }),
};

function entity(m: number, k: number): string {
  return `
pub struct Item${k}:
    id: Int
    name: String
    tags: List<String>

enum State${k}:
    fresh
    held(Int)
    done(String)

impl Item${k}:
    fn label(self) -> String:
        "{self.id}:{self.name}"

fn parse${k}(raw: String) -> Result<Int, AppError>:
    let value = raw.to_int()?
    if value > 900000:
        fail AppError.new("too large: {value}")
    value + ${m + k}

fn weigh${k}(state: State${k}) -> Int:
    match state:
        fresh => 1
        held(n) if n > ${k + 10} => n % 97
        held(_) => 2
        done(text) => text.len()

fn step${k}(seed: Int) -> Int:
    var items: List<Item${k}> = []
    for i in 0..4:
        items.push(Item${k} { id: seed + i, name: "n{i}", tags: ["a", "b${m}"] })
    var total = seed * ${k + 3}
    for item in items:
        total += item.label().len() + item.tags.len()
    total += parse${k}("{seed}").or(7)
    total += weigh${k}(State${k}.held(seed)) + weigh${k}(State${k}.fresh)
    total += weigh${k}(State${k}.done(items[0].name))
    total % 1000003
`;
}
