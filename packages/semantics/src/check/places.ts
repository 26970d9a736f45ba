/** Which expressions can be changed. */
import type { Span } from "@nexacore/syntax";
import type * as hir from "../hir/hir.ts";
import { structOf } from "../items/lookup.ts";
import { type Details, tokenAt } from "../source/reporter.ts";
import { shallow } from "../types/unify.ts";
import type { Checker } from "./checker.ts";
import type { Binding } from "./scopes.ts";

export type Projection = hir.FieldAccess | hir.ListElement | hir.MapValue;

export function isProjection(node: hir.Expression): node is Projection {
  return node.kind === "field" || node.kind === "element" || node.kind === "mapValue";
}

/** The expression that a place starts from, and the steps from there, outermost value first. */
export function decompose(place: hir.Expression): { root: hir.Expression; steps: Projection[] } {
  const steps: Projection[] = [];
  let root = place;
  for (; isProjection(root); root = root.target) steps.unshift(root);
  return { root, steps };
}

/** A value that no variable holds, so that nobody would see a change to it. */
export function isTemporary(checker: Checker, place: hir.Expression): boolean {
  const { root, steps } = decompose(place);
  return (
    root.kind !== "local" &&
    root.kind !== "constant" &&
    !steps.some((step) => isSharedField(checker, step))
  );
}

/** `method` names the method that would do the changing, if one would. */
export function requireMutable(
  checker: Checker,
  place: hir.Expression,
  at: Span,
  method: string | null = null,
): void {
  const { root, steps } = decompose(place);
  if (root.kind === "invalid" || steps.some((step) => isSharedField(checker, step))) return;
  const label = method ? `\`${method}\` changes this` : "";
  if (root.kind === "constant") {
    checker.error("E0401", `the constant \`${root.item.name}\` cannot be changed`, at, { label });
    return;
  }
  if (root.kind !== "local") {
    checker.error("E0402", "this is a copy, so changing it would have no effect", at, {
      label,
      notes: [
        "Change the place itself, as in `map[key].push(x)`, or keep the value in a `var` first.",
      ],
    });
    return;
  }
  const binding = checker.scopes.bindings.get(root.local.id);
  if (!binding) return;
  const { name, isMutable } = binding.local;
  if (binding.frame !== checker.frame) {
    checker.error("E0405", `a closure cannot change \`${name}\`, since it holds a copy`, at, {
      label,
      notes: ["Return the new value, use a `for` loop, or share one cell with `Shared.new(...)`."],
    });
  } else if (!isMutable) {
    checker.error("E0401", `\`${name}\` cannot be changed, since it is not a \`var\``, at, {
      label,
      ...adviseVar(checker, binding),
    });
  }
}

/** Whether one of two places may be a part of the other. */
export function overlap(left: hir.Expression, right: hir.Expression): boolean {
  const first = decompose(left);
  const second = decompose(right);
  if (
    first.root.kind !== "local" ||
    second.root.kind !== "local" ||
    first.root.local !== second.root.local
  )
    return false;
  for (const [index, step] of first.steps.entries()) {
    const other = second.steps[index];
    if (step.kind !== "field" || other?.kind !== "field") return true;
    if (step.index !== other.index) return false;
  }
  return true;
}

function isSharedField(checker: Checker, step: Projection): boolean {
  return (
    step.kind === "field" && structOf(checker.db, shallow(step.target.type))?.semantics === "shared"
  );
}

function adviseVar(checker: Checker, { local, origin }: Binding): Details {
  const declared = tokenAt(local.at);
  const secondary = [{ at: declared, text: "declared here" }];
  const title = `Make \`${local.name}\` a \`var\``;
  switch (origin.kind) {
    case "let":
      return {
        secondary,
        fixes: [{ title, edits: [{ at: tokenAt(origin.keyword), text: "var" }] }],
      };
    case "parameter": {
      const copy = `To change a copy, write \`var ${local.name} = ${local.name}\` first.`;
      const notes =
        local.name === "self" ? [] : [`A \`var\` parameter changes the caller's variable. ${copy}`];
      return { secondary, notes, fixes: [checker.resolver.insertBefore(declared, "var ", title)] };
    }
    case "loop":
      return {
        secondary,
        notes: [
          "A loop gives copies. To change a list's elements, loop over `0..xs.len()` and use `xs[i]`.",
        ],
      };
    case "earlier line":
      return { notes: [`Declare it again: \`var ${local.name} = ${local.name}\`.`] };
    case "pattern":
      return {
        secondary,
        notes: [
          `A pattern gives copies. To change one, write \`var ${local.name} = ${local.name}\` first.`,
        ],
      };
  }
}
