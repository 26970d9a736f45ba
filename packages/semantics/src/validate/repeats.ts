/** Names that are declared twice. */
import type { Name } from "@nexacore/syntax";
import { itemId } from "../ids.ts";
import type { Resolver } from "../items/resolver.ts";
import type { ItemSyntax } from "../source/item-syntax.ts";
import { nameLocation } from "../source/locations.ts";
import { itemSummary } from "../source/summaries.ts";

/** Methods of different impls may share a name; `validateImplMethod` decides whether they can. */
export function reportRedeclaration(
  resolver: Resolver,
  name: Name,
  { id, header, owner }: ItemSyntax,
): void {
  // The outline numbers an item whose path is taken: `parse#2`.
  const mark = id.path.lastIndexOf("#");
  if (mark < 0 || name.text === "") return;
  const { db } = resolver;
  const first = owner
    ? itemSummary(db, owner)?.members.find((member) => member.name === id.name)
    : itemSummary(db, itemId(id.module, id.path.slice(0, mark)))?.id;
  if (!first || first.key === id.key || first.name !== id.name) return;
  const message =
    header.kind === "test" ? "another test has this name" : `\`${name.text}\` is declared twice`;
  resolver.report("E0207", message, name, {
    secondary: [{ at: nameLocation(db, first), text: "first here" }],
  });
}

export function reportRepeats(
  resolver: Resolver,
  parts: readonly { readonly name: Name | null }[],
  noun: string,
): void {
  if (parts.length < 2) return;
  const seen = new Map<string, Name>();
  for (const { name } of parts) {
    if (!name || name.text === "" || name.text === "_") continue;
    const first = seen.get(name.text);
    if (!first) seen.set(name.text, name);
    else {
      resolver.report("E0207", `the ${noun} \`${name.text}\` is declared twice`, name, {
        secondary: [{ at: first, text: "first here" }],
      });
    }
  }
}
