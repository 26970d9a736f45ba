import { ENTITIES, each, type Language, parentOf } from "./shape.ts";

const compilerOptions = {
  strict: true,
  target: "es2022",
  module: "nodenext",
  lib: ["es2022"],
  types: [],
  outDir: "out",
};

export const typescript: Language = {
  folder: "ts",
  modulePath: (m) => `m${m}.ts`,
  module: (m, salt) => `${m > 0 ? `${importOf(parentOf(m))}\n` : ""}export function salt(): number {
  return ${salt};
}
${each(ENTITIES, (k) => entity(m, k))}
export function run(seed: number): number {
  let value = seed + salt()${m > 0 ? ` + m${parentOf(m)}.salt()` : ""};
${each(ENTITIES, (k) => `  value = step${k}(value);\n`)}  return value;
}
`,
  otherFiles: (modules) => ({
    "package.json": '{ "type": "module" }\n',
    "tsconfig.json": `${JSON.stringify({ compilerOptions }, null, 2)}\n`,
    "main.ts": `${each(modules, importOf)}
declare const console: { log(value: number): void };

let value = 1;
${each(modules, (m) => `value = m${m}.run(value);\n`)}console.log(value);
`,
  }),
};

function importOf(m: number): string {
  return `import * as m${m} from "./m${m}.js";\n`;
}

function entity(m: number, k: number): string {
  return `
export class Item${k} {
  constructor(
    readonly id: number,
    readonly name: string,
    readonly tags: string[],
  ) {}
  label(): string {
    return \`\${this.id}:\${this.name}\`;
  }
}

type State${k} = { kind: "fresh" } | { kind: "held"; n: number } | { kind: "done"; text: string };

function parse${k}(raw: string): number | Error {
  const value = Number(raw);
  if (!Number.isInteger(value)) return new Error("not a number");
  if (value > 900000) return new Error(\`too large: \${value}\`);
  return value + ${m + k};
}

function weigh${k}(state: State${k}): number {
  switch (state.kind) {
    case "fresh":
      return 1;
    case "held":
      return state.n > ${k + 10} ? state.n % 97 : 2;
    case "done":
      return state.text.length;
  }
}

function step${k}(seed: number): number {
  const items: Item${k}[] = [];
  for (let i = 0; i < 4; i++) items.push(new Item${k}(seed + i, \`n\${i}\`, ["a", "b${m}"]));
  let total = seed * ${k + 3};
  for (const item of items) total += item.label().length + item.tags.length;
  const parsed = parse${k}(\`\${seed}\`);
  total += typeof parsed === "number" ? parsed : 7;
  total += weigh${k}({ kind: "held", n: seed }) + weigh${k}({ kind: "fresh" });
  total += weigh${k}({ kind: "done", text: items[0].name });
  return total % 1000003;
}
`;
}
