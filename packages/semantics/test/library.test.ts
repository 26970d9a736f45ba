import { library, Program } from "@nexacore/testkit/program";
import { expect, test } from "vitest";
import { candidateImpls, lookUpName, moduleDiagnostics, namesInScope } from "../src/index.ts";
import { implSignature, moduleImpls } from "../src/items/lookup.ts";
import { traitsInScope } from "../src/modules/scope.ts";

// A build reports nothing about the library, so this is where its mistakes show.
test("the standard library has no errors or warnings", () => {
  const program = new Program();
  const diagnostics = [...library.keys()].flatMap((module) =>
    moduleDiagnostics(program.db, module),
  );
  expect(program.report(diagnostics).join("\n")).toBe("");
});

// Modules and impls are ruled out by their text, which an alias or a wrapped header would defeat.
test("every impl of a trait in the library is found", () => {
  const { db } = new Program();
  const impls = [...library.keys()].flatMap((module) => moduleImpls(db, module));
  const lost = impls.filter((impl) => {
    const { implemented } = implSignature(db, impl);
    return implemented && !candidateImpls(db, implemented, false).includes(impl);
  });
  expect(lost.map((impl) => impl.key)).toEqual([]);
});

test("every trait that a module of the library can name is in its scope", () => {
  const { db } = new Program();
  for (const module of library.keys()) {
    const names = namesInScope(db, module);
    expect(traitsInScope(db, module).map(({ name }) => name)).toEqual(
      names.filter((name) => lookUpName(db, module, name)?.kind === "trait"),
    );
  }
});
