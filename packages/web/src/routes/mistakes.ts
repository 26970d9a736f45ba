/** What the server would refuse to start with. */
import type { Database } from "@nexacore/query";
import type { Location } from "@nexacore/semantics";
import {
  dataVariants,
  hasFields,
  isHandWritten,
  isNamed,
  isOptional,
  known,
  parametersOf,
  quoted,
  type Type,
  typeArgument,
} from "@nexacore/semantics";
import { createDiagnostic, type Diagnostic } from "@nexacore/syntax";
import { parameterNames, patternMistake } from "./patterns.ts";
import type { Route } from "./values.ts";
import { web } from "./web.ts";

/** A `Path` of one of these types fits a route with any number of parameters. */
const COLLECTIONS = [known.list, known.set, known.map, known.json];

export function repeatedRoute(route: Route, earlier: Route): Diagnostic<Location> {
  const message = `the route ${show(route)} is declared twice`;
  const text =
    earlier.pattern === route.pattern ? "first here" : `${show(earlier)} matches the same`;
  return createDiagnostic("E0851", message, route.at, { secondary: [{ at: earlier.at, text }] });
}

/** For a route whose whole path is known, since a group's prefix may hold parameters too. */
export function routeMistake(db: Database, route: Route): Diagnostic<Location> | null {
  const { pattern, target, at } = route;
  const malformed = patternMistake(pattern);
  if (malformed) return createDiagnostic("E0852", `the route ${show(route)} ${malformed}`, at);
  if (target.kind !== "handler" || target.type.kind !== "function") return null;
  const names = parameterNames(pattern);
  for (const taken of parametersOf(target.type).filter((type) => isNamed(type, web.path))) {
    const requirement = unmetRequirement(db, typeArgument(taken, 0), names);
    if (!requirement) continue;
    const offered = names.map((name) => `\`:${name}\``).join(" and ") || "no parameters";
    const message = `the route ${show(route)} does not fit its handler's ${quoted(taken)}`;
    return createDiagnostic("E0850", message, at, {
      label: `this has ${offered}`,
      notes: [`${quoted(taken)} ${requirement}.`],
    });
  }
  return null;
}

function unmetRequirement(db: Database, type: Type, names: readonly string[]): string | null {
  if (type.kind === "tuple")
    return type.args.length === names.length ? null : `needs ${type.args.length} parameters`;
  const isOpen = COLLECTIONS.some((item) => isNamed(type, item)) || isNamed(type, known.option);
  if (type.kind !== "named" || isOpen || isHandWritten(db, type)) return null;
  if (hasFields(db, type)) {
    const fields = dataVariants(db, type)[0]?.fields ?? [];
    const missing = fields.find((field) => !isOptional(field) && !names.includes(field.jsonName));
    return missing ? `needs a parameter called \`:${missing.jsonName}\`` : null;
  }
  if (names.length === 1) return null;
  return names.length === 0 ? "needs one parameter" : "holds only one: take a tuple or a struct";
}

function show({ method, pattern }: Route): string {
  return `\`${method} ${pattern}\``;
}
