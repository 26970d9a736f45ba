import type { Database } from "@nexacore/query";
import type { Diagnostic, Fix, Name } from "@nexacore/syntax";
import { isStandard, type ModuleId } from "../ids.ts";
import { moduleImpls } from "../items/lookup.ts";
import { Resolver } from "../items/resolver.ts";
import { describeDefinition, isIncomplete, moduleDefinitions } from "../modules/definitions.ts";
import { type Import, importsOf, resolveImport, spellPath } from "../modules/imports.ts";
import { importableModules, importPath, isInternal, PRELUDE } from "../modules/paths.ts";
import { reportPrivateItem } from "../modules/suggestions.ts";
import { isDamaged } from "../source/item-syntax.ts";
import { type Location, locate, nameLocation } from "../source/locations.ts";
import { type Anchor, didYouMean } from "../source/reporter.ts";
import { closestName } from "../spelling.ts";

export function validateImports(
  db: Database,
  module: ModuleId,
  used: ReadonlySet<string>,
): Diagnostic<Location>[] {
  const earlier = new Map<string, Import>();
  const broken = new Set<string>();
  return importsOf(db, module).flatMap((each) => {
    const { item, binding, path } = each;
    if (path.some((segment) => segment.text === "") || broken.has(item.key) || isDamaged(db, item))
      return [];
    const resolver = new Resolver(db, item, true);
    const own = moduleDefinitions(db, module).get(binding.text);
    const first = earlier.get(binding.text);
    earlier.set(binding.text, first ?? each);
    const outcome = validatePath(resolver, path);
    if (outcome === "no module") broken.add(item.key);
    if (outcome !== "found" && outcome !== "found for its impls") return resolver.diagnostics;

    if (own || first) {
      const at = own
        ? nameLocation(db, own.item)
        : locate(first?.item ?? item, first?.binding ?? binding);
      const message = `\`${binding.text}\` already names something in this module`;
      resolver.report("E0207", message, binding, {
        secondary: [{ at, text: own ? "declared here" : "imported here" }],
        notes: [`Give the import another name with \`as\`.`],
      });
    } else if (
      outcome === "found" &&
      !used.has(binding.text) &&
      !each.header.isPublic &&
      module !== PRELUDE &&
      !isIncomplete(db, module)
    ) {
      resolver.report("W0202", `\`${binding.text}\` is imported but never used`, binding, {
        fixes: [removeImport(each)],
      });
    }
    return resolver.diagnostics;
  });
}

function validatePath(
  resolver: Resolver,
  path: readonly Name[],
): "found" | "found for its impls" | "no module" | "failed" {
  const { db } = resolver;
  const from = resolver.item.module;
  const { definition, module, length } = resolveImport(db, from, spellPath(path));
  const whole = { from: path[0]?.from ?? 0, to: path.at(-1)?.to ?? 0 };
  if (!definition || !module) {
    reportMissingModule(resolver, path);
    return "no module";
  }
  if (isInternal(module) && !isStandard(from)) {
    const message = `only the standard library may import \`${importPath(db, module)}\``;
    resolver.report("E0204", message, whole);
    return "no module";
  }
  const next = path[length];
  if (next) {
    if (definition.kind === "module") resolver.moduleMember(module, next);
    else if (definition.kind === "enum") resolver.variant(definition.item, next);
    else
      resolver.report(
        "E0203",
        `\`${path[length - 1]?.text}\` is ${describeDefinition(definition)}, which has nothing to import`,
        next,
      );
    return "failed";
  }
  const name = path.at(definition.kind === "variant" ? -2 : -1);
  const named =
    definition.kind === "variant"
      ? moduleDefinitions(db, definition.item.module).get(definition.item.name)
      : definition;
  if (name && named && "isPublic" in named && !named.isPublic && named.item.module !== from) {
    reportPrivateItem(db, resolver, name, named.item);
    return "failed";
  }
  const isForImpls =
    definition.kind === "module" && isStandard(from) && moduleImpls(db, module).length > 0;
  return isForImpls ? "found for its impls" : "found";
}

function reportMissingModule(resolver: Resolver, path: readonly Name[]): void {
  const { db } = resolver;
  const from = resolver.item.module;
  const known = importableModules(db, from).map((module) => importPath(db, module, from));
  const endsInItem = path.length > 1 && /^[A-Z]/.test(path.at(-1)?.text ?? "");
  const guesses = (endsInItem ? [path.slice(0, -1)] : [path, path.slice(0, -1)]).filter(
    (guess) => guess.length > 0,
  );
  const suggestionFor = (guess: readonly Name[]): string | null => {
    const text = spellPath(guess).join(".");
    return closestName(text, known) ?? known.find((each) => each.endsWith(`.${text}`)) ?? null;
  };
  const guess = guesses.find(suggestionFor) ?? guesses[0] ?? path;
  const at = { from: guess[0]?.from ?? 0, to: guess.at(-1)?.to ?? 0 };
  const suggestion = suggestionFor(guess);
  const notes = suggestion
    ? []
    : [
        `It would be the file \`${spellPath(guess).join("/")}.nx\` among the package's sources, or a dependency in \`nexa.toml\`.`,
      ];
  resolver.report("E0210", `there is no module \`${spellPath(guess).join(".")}\``, at, {
    notes,
    ...didYouMean(at, suggestion),
  });
}

function removeImport({ item, header, binding }: Import): Fix<Anchor> {
  const group = header.group ?? [];
  const index = group.findIndex((entry) => (entry.alias ?? entry.name) === binding);
  const [previous, entry, next] = [group[index - 1], group[index], group[index + 1]];
  let at: Anchor = locate(item, header, "lines");
  if (entry && previous) at = { from: (previous.alias ?? previous.name).to, to: binding.to };
  else if (entry && next)
    at = locate(item, { from: entry.name.from, to: binding.to + 1 }, "padded");
  return { title: "Remove the import", edits: [{ at, text: "" }] };
}
