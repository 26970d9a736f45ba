import { expect, test } from "vitest";
import { hover, references, semanticTokens } from "../src/index.ts";
import { db, load, whole } from "./fixture.ts";

/** The items that the checker went through for the editor's sake. */
function itemsCheckedBy(work) {
  const checked = [];
  db.observer = {
    willExecute: (name, key) => name === "itemFacts" && checked.push(key.split("::")[1]),
  };
  work();
  db.observer = null;
  return checked;
}

test("after an edit, colouring a file looks at the edited function alone", () => {
  const text = (n) =>
    `fn first():\n    print(${n})\nfn second(name: String):\n    print(name + "a")\n`;
  const { module } = load(text("1"));
  semanticTokens(db, whole(module));
  const position = load(text("1 + 1").replace('+ "a"', '$0+ "a"'));
  expect(itemsCheckedBy(() => semanticTokens(db, whole(module)))).toEqual(["first"]);
  expect(hover(db, position).code).toBe("String");
});

test("a search checks only the items that spell the name", () => {
  const position = load(
    "fn $0wanted():\n    ()\nfn caller():\n    wanted()\nfn bystander():\n    ()\n",
  );
  expect(itemsCheckedBy(() => references(db, position, true))).toEqual(["wanted", "caller"]);
});
