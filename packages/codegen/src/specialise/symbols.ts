import type { ItemId, ModuleId, Type } from "@nexacore/semantics";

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

/** Sixty bits from two multiplicative hashes, as twelve characters. */
export function hashText(text: string): string {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    low = Math.imul(low ^ unit, 0x85ebca6b);
    low ^= low >>> 15;
    high = Math.imul(high ^ unit, 0xc2b2ae35);
    high ^= high >>> 13;
  }
  return digits(low) + digits(high);
}

function digits(hash: number): string {
  return (hash >>> 2).toString(32).padStart(6, "0");
}
