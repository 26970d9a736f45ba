import type { Database } from "@nexacore/query";
import {
  type ItemId,
  implSignature,
  isInternal,
  moduleImpls,
  signature,
} from "@nexacore/semantics";
import { type Fact, fact } from "../facts.ts";
import { MODULE, REEXPORT } from "../moves.ts";
import { derivedFacts, implFacts, isReachableImpl } from "./impls.ts";
import { itemFacts } from "./items.ts";
import { modulePath, modulesOf, Names } from "./names.ts";

/** All that other packages can use of the root package or the standard library. It must compile. */
export function listPackage(db: Database, packageName: string): Fact[] {
  const names = new Names(db, packageName);
  const modules = modulesOf(db, packageName);
  const facts = modules
    .filter((module) => !isInternal(module))
    .map((module) => fact("use", MODULE, modulePath(db, module)));
  const listItem = (item: ItemId): void => {
    facts.push(...itemFacts(names, item), ...derivedFacts(names, item));
  };
  for (const { path, definition } of names.paths) {
    const name = names.ofDefinition(definition);
    if (name !== path) facts.push(fact(path, REEXPORT, "", name));
    else if ("item" in definition) listItem(definition.item);
  }

  // A signature may mention an item that has no path, whose impls may then mention another.
  const impls = new Set(
    modules.flatMap((module) => moduleImpls(db, module)).map((impl) => implSignature(db, impl)),
  );
  let listedCount = 0;
  do {
    const unlisted = [...names.unexported.values()].slice(listedCount);
    listedCount += unlisted.length;
    // Users cannot implement a trait that they cannot name, so only its impls matter to them.
    for (const item of unlisted) if (signature(db, item).kind !== "trait") listItem(item);
    for (const impl of impls) {
      if (!isReachableImpl(names, impl)) continue;
      impls.delete(impl);
      facts.push(...implFacts(names, impl));
    }
  } while (listedCount < names.unexported.size);
  return facts;
}
