import { library, Program } from "@nexacore/testkit/program";
import { expect, test } from "vitest";
import { moduleDiagnostics } from "../src/index.ts";

// A build reports nothing about the library, so this is where its mistakes show.
test("the standard library has no errors or warnings", () => {
  const program = new Program();
  const diagnostics = [...library.keys()].flatMap((module) =>
    moduleDiagnostics(program.db, module),
  );
  expect(program.report(diagnostics).join("\n")).toBe("");
});
