import { restoreSnapshot, takeSnapshot } from "@nexacore/query";
import { Program } from "@nexacore/testkit/program";
import { describe, expect, test } from "vitest";

const MAIN = "src/main.nx";

/** `«a¦b»` is the text before and after the edit. It changes no token of the item at fault. */
const CASES = [
  [
    "a space before `?` in a body",
    "fn main():\n    let ready = true\n    let n = ready«¦ »? 1 : 2\n    print(n)\n",
  ],
  [
    "a line break before `?` in brackets",
    "fn main():\n    let ready = true\n    print(ready«¦\n        »? 1 : 2)\n",
  ],
  ["a space before `?` in a constant", "let N = true«¦ »? 1 : 2\n\nfn main():\n    print(N)\n"],
  [
    "a space before `?` in a default",
    "fn f(n: Int = true«¦ »? 1 : 2):\n    print(n)\n\nfn main():\n    f()\n",
  ],
  [
    "a space before `?` in a `where` clause",
    "struct A:\n    n: Int where n«¦ »? 1 : 2\n\nfn main():\n    print(A { n: 1 })\n",
  ],
  [
    "a foreign comment, which stops bodies from being deferred",
    "«#¦//» A comment.\nfn main():\n    print(1);\n",
  ],
  [
    "a mistake in an earlier header, which does so too",
    "«def¦fn» f():\n    print(2)\n\nfn main():\n    f();\n",
  ],
  [
    "a stray indent, which suppresses the errors of its line",
    "use core.env\n«¦  »fn f(a: Int b: Missing): print(a)\nfn main():\n    f(1, 2)\n",
  ],
  [
    "a tab elsewhere, which excuses a stray indent",
    "# No body is deferred.\nfn f():\n«    ¦\t»print(1)\n\nfn main():\n    f()\n        print([1 true])\n",
  ],
];

const versionsOf = (template: string) =>
  ["$1", "$2"].map((side) => template.replace(/«(.*?)¦(.*?)»/gs, side));

describe.each(CASES)("warm equals cold after %s", (_, template) => {
  const [first, second] = versionsOf(template);

  test.each([
    ["forwards", first, second],
    ["backwards", second, first],
  ])("%s", (_, before, after) => {
    const cold = new Program({ [MAIN]: after }).diagnostics();
    const warm = new Program({ [MAIN]: before });
    expect(warm.diagnostics()).not.toEqual(cold);
    const restarted = new Program({ [MAIN]: after });
    restoreSnapshot(restarted.db, JSON.parse(JSON.stringify(takeSnapshot(warm.db))));
    warm.edit(MAIN, () => after);
    expect(warm.diagnostics()).toEqual(cold);
    expect(restarted.diagnostics()).toEqual(cold);
  });
});

test.each([
  ["spacing in valid code", "fn main():\n    print(«f()?¦ f( ) ?\n    »)\n", []],
  ["spacing in a broken body", "fn main():\n    print(«1 2¦1\n        2»)\n", []],
  ["spacing in a broken header", "fn main(«a b¦ a  b »):\n    print(1)\n", []],
  ["a foreign comment", "«//¦#» A comment.\nfn main():\n    print(1)\n", []],
  ["an unclosed bracket", "fn main():\n    print(1«)¦»\n", ["main"]],
  ["a space that changes the tree", "fn main():\n    print(f()«¦ »? 1 : 2)\n", ["main"]],
])("%s re-checks no more than it must", (_, template, expected) => {
  const [before, after] = versionsOf(`${template}\nfn f() -> Option<Int>:\n    some(1)\n`);
  const program = new Program({ [MAIN]: before });
  program.diagnostics();
  program.edit(MAIN, () => after);
  const ran: string[] = [];
  program.db.observer = {
    willExecute: (query, key) => query === "checkItem" && ran.push(key.split("::")[1]),
    didReuse: () => {},
  };
  program.diagnostics();
  expect(ran).toEqual(expected);
});
