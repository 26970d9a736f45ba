/** The errors for a name that is no value, and what was probably meant. */
import type { Name, Span } from "@nexacore/syntax";
import { VALUE_HABITS } from "../habits.ts";
import type * as hir from "../hir/hir.ts";
import { structOf } from "../items/lookup.ts";
import type { StructSignature } from "../items/signature.ts";
import { known } from "../known.ts";
import {
  type Definition,
  describeDefinition,
  moduleDefinitions,
  UNKNOWN,
  variantNames,
} from "../modules/definitions.ts";
import { didYouMean, replaceWith, tokenAt } from "../source/reporter.ts";
import { listNames } from "../spelling.ts";
import { inherentMethods } from "../traits/impls.ts";
import { showType } from "../types/show.ts";
import { isNamed, type Type } from "../types/type.ts";
import type { Checker } from "./checker.ts";
import type { Path } from "./names.ts";

/** Reports the name, and returns the definition that was meant if there is no doubt of it. */
export function reportUnknownValue(checker: Checker, name: Name, hint: Type | null): Definition {
  const { resolver, scopes } = checker;
  checker.errorCount++;
  const ours = VALUE_HABITS.get(name.text);
  if (ours) {
    reportValueHabit(checker, name, ours);
    return resolver.lookUp(ours) ?? UNKNOWN;
  }
  if (checker.isDamaged) return UNKNOWN;
  if (name.text === "self") {
    checker.error("E0201", "there is no `self` here", name, {
      notes: ["A method names it as its first parameter: `fn label(self)`."],
    });
    return UNKNOWN;
  }
  const message = `there is no value called \`${name.text}\` here`;
  const ended = [...scopes.bindings.values()].findLast(({ local }) => local.name === name.text);
  if (ended && !checker.line) {
    checker.error("E0201", message, name, {
      secondary: [{ at: tokenAt(ended.local.at), text: "this one ends with its block" }],
      notes: ["Declare it before the block, or let the block give it: `let x = if c: a else: b`."],
    });
    return UNKNOWN;
  }
  const qualified = qualify(checker, name.text, hint);
  if (!qualified) return resolver.reportUnknown(name, "value", scopes.names());
  checker.error("E0201", message, name, didYouMean(name, qualified));
  return UNKNOWN;
}

export function reportValueHabit(checker: Checker, name: Name, ours: string): void {
  const fixes = [replaceWith(name, ours)];
  checker.error("E0202", `NexaCore spells this \`${ours}\``, name, { fixes });
}

/** `self.count` for a field, and `Light.red` for a variant. */
function qualify(
  { db, resolver, scopes }: Checker,
  name: string,
  hint: Type | null,
): string | null {
  const self = scopes.find("self") && resolver.selfType;
  if (self && structOf(db, self)?.fields.some((field) => field.name === name))
    return `self.${name}`;
  const own = [...moduleDefinitions(db, resolver.item.module).values()];
  const candidates = [
    ...(hint?.kind === "named" ? [hint.item] : []),
    ...own.filter(({ kind }) => kind === "enum").map(({ item }) => item),
  ];
  const owner = candidates.find((item) => variantNames(db, item).includes(name));
  return owner ? `${owner.name}.${name}` : null;
}

export function reportNotValue(checker: Checker, path: Path, node: Span): hir.Invalid {
  if (path.kind === "type" && path.type.kind !== "error") {
    const name = path.type.kind === "named" ? path.type.item.name : showType(path.type);
    const struct = structOf(checker.db, path.type);
    const notes = struct ? adviseConstruction(checker, path.type, name, struct) : [];
    return checker.error("E0205", `\`${name}\` is a type, not a value`, node, { notes });
  }
  if (path.kind !== "definition" || path.definition.kind === "unknown")
    return checker.invalid(node);
  const message = `this is ${describeDefinition(path.definition)}, not a value`;
  return checker.error("E0205", message, node);
}

function adviseConstruction(
  checker: Checker,
  type: Type,
  name: string,
  struct: StructSignature,
): string[] {
  if ([known.int, known.float, known.string].some((each) => isNamed(type, each)))
    return [`Convert a value with \`.to_${name.toLowerCase()}()\`.`];
  if (type.kind !== "named") return [];
  const isOpen =
    checker.seesPrivateOf(type.item) || struct.fields.every((field) => !field.isPrivate);
  if (struct.semantics === "value" && isOpen)
    return [`Build one with \`${name} { field: value }\`.`];
  const own = inherentMethods(checker.db, type.item);
  const makers = ["new", "from", "parse"].filter((maker) => own.has(maker));
  return makers.length > 0
    ? [`It has ${listNames(makers.map((maker) => `${name}.${maker}`))}.`]
    : [];
}
