/** The values that a call passes, against the statement's `$1`, `$2`. */
import type { Database } from "@nexacore/query";
import { counted, type hir, type ItemId, listNames, showType } from "@nexacore/semantics";
import { createDiagnostic, type Diagnostic } from "@nexacore/syntax";
import type { Accepted, Parameter } from "../description.ts";
import { inside, type SqlLocation } from "../source/positions.ts";
import type { Run } from "../source/sites.ts";
import { locateInList } from "../source/spans.ts";
import { type Placeholder, placeholdersOf } from "../text/placeholders.ts";
import { canSend, naturalType } from "./conversions.ts";
import { labelsOf, unknownLabels } from "./labels.ts";

/** Needs no schema. */
export function checkParameterCount(
  db: Database,
  item: ItemId,
  run: Run,
): Diagnostic<SqlLocation> | null {
  const { literal, parameters, runner } = run;
  const placeholders = placeholdersOf(literal.text);
  const wanted = placeholders.reduce((highest, each) => Math.max(highest, each.number), 0);
  if (!parameters || parameters.values.length === wanted) return null;

  const given = parameters.values.length;
  const message = `the statement takes ${counted(wanted, "parameter")}, but is given ${given}`;
  const list =
    parameters.at === null
      ? null
      : locateInList(db, item, parameters.at, given > wanted ? wanted : undefined);
  const unfilled = placeholders.find((each) => each.number > given);
  if (unfilled) {
    return createDiagnostic("E0803", message, inside(literal, unfilled), {
      label: "this has no value",
      secondary: list ? [{ at: list, text: counted(given, "value") }] : [],
      notes:
        runner === "script" ? ["A script takes no parameters. Use `exec` for one statement."] : [],
    });
  }
  const hasForeignMarks = wanted === 0 && /\?|%s|(?<!:):\w/.test(literal.text);
  return (
    list &&
    createDiagnostic("E0803", message, list, {
      label: `there is no \`$${wanted + 1}\``,
      notes: hasForeignMarks
        ? ["PostgreSQL's parameters are written `$1`, `$2`, with no quotes."]
        : [],
    })
  );
}

export function checkParameterTypes(
  db: Database,
  item: ItemId,
  { literal, parameters }: Run,
  description: Accepted,
): Diagnostic<SqlLocation>[] {
  if (!parameters || parameters.at === null) return [];
  const { at: bracket, values } = parameters;
  const placeholders = placeholdersOf(literal.text);
  return values.flatMap((value, index) => {
    const parameter = description.parameters[index];
    const uses = placeholders.filter((each) => each.number === index + 1);
    const mismatch = parameter && findMismatch(db, value, parameter, uses);
    if (!parameter || !mismatch) return [];
    const { type, column } = parameter;
    const message = `\`$${index + 1}\` is \`${type.name}\`, but ${mismatch}`;
    const labels = labelsOf(type);
    const meeting =
      column === null ? `\`${type.name}\`` : `\`${type.name}\`, like the column \`${column}\``;
    return createDiagnostic<SqlLocation>("E0804", message, locateInList(db, item, bracket, index), {
      label: labels
        ? `expected ${type.element ? "a List" : "one"} of ${labels.join(", ")}`
        : `expected \`${naturalType(type).text}\``,
      secondary: uses.slice(0, 1).map((use) => ({ at: inside(literal, use), text: meeting })),
    });
  });
}

/** Why the value does not fit, worded to follow "but" in the message. Null if it fits. */
function findMismatch(
  db: Database,
  value: hir.Expression,
  parameter: Parameter,
  uses: readonly Placeholder[],
): string | null {
  if (!fits(db, value, parameter, uses)) return `it is given \`${showType(value.type)}\``;
  const unknown = unknownLabels(db, value, parameter.type);
  return unknown.length > 0 ? `its labels do not include ${listNames(unknown)}` : null;
}

function fits(
  db: Database,
  value: hir.Expression,
  { type, column }: Parameter,
  uses: readonly Placeholder[],
): boolean {
  const isCast = uses.some((use) => use.isCast);
  const text = value.kind === "literal" && typeof value.value === "string" ? value.value : null;
  const isNoNumber = text !== null && type.kind === "integer" && !/^\s*[-+]?\d/.test(text);
  const isArrayLiteral = text !== null && type.kind === "array" && text.startsWith("{");
  // PostgreSQL calls a parameter `text` when it can tell nothing about it, and any value has a text.
  const textConversions = {
    parsesText: (isCast && !isNoNumber) || isArrayLiteral,
    takesAnyText: isCast || column === null,
  };
  return canSend(db, value.type, type, textConversions);
}
