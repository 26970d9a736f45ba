import { hashText, type ItemId, type ModuleId, type Type } from "@nexacore/semantics";

const LONGEST_STEM = 48;

/**
 * A C name. The stem is for people reading a backtrace; the hash of `key` is what keeps it apart
 * from every other name, the runtime's included.
 */
export function symbolFor(stem: string, key: string): string {
  return `nx_${stem.replace(/[^A-Za-z0-9]+/g, "_").slice(0, LONGEST_STEM)}_${hashText(key)}`;
}

/** `users_User.label` for that method in `src/api/users.nx`. */
export function itemStem(item: ItemId): string {
  const { module } = item;
  const start = Math.max(module.lastIndexOf("/"), module.indexOf(":")) + 1;
  return `${module.slice(start, module.lastIndexOf("."))}_${item.path}`;
}

export function typeStem(type: Type): string {
  let stem = type.kind === "named" || type.kind === "dyn" ? type.item.name : type.kind;
  for (const argument of type.args) {
    if (stem.length >= LONGEST_STEM) break;
    stem += `_${typeStem(argument)}`;
  }
  return stem;
}

/** Stands for a module's path, and is the same in every build. */
export function moduleToken(module: ModuleId): string {
  return `@${hashText(module)}`;
}
