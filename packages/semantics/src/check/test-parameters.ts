import type { TestHeader } from "@nexacore/syntax";
import type { FunctionSignature } from "../items/signature.ts";
import { known } from "../known.ts";
import type { Checker } from "./checker.ts";
import { isPlausible, requireBound } from "./obligations.ts";

/** A test's parameters are generated, and shown when it fails. */
export function checkTestParameters(
  checker: Checker,
  header: TestHeader,
  signature: FunctionSignature,
): void {
  header.parameters.forEach((parameter, index) => {
    const subject = signature.parameters[index]?.type;
    if (parameter.isVar || parameter.defaultValue || !parameter.type || !subject) {
      checker.error("E0212", "a test's parameter is just a name and a type", parameter);
      return;
    }
    const lacking = [known.generate, known.show].find(
      (trait) => !isPlausible(checker, { subject, trait, args: [] }),
    );
    if (lacking)
      requireBound(
        checker,
        { subject, trait: lacking, args: [] },
        parameter.type,
        "a test's parameter",
      );
  });
}
