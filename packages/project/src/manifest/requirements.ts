import lte from "semver/functions/lte.js";
import satisfies from "semver/functions/satisfies.js";
import minVersion from "semver/ranges/min-version.js";
import validRange from "semver/ranges/valid.js";

export function isRequirement(text: string): boolean {
  return text.trim() !== "" && validRange(asRange(text)) !== null;
}

export function meetsRequirement(version: string, requirement: string): boolean {
  return satisfies(version, asRange(requirement));
}

/** Whether any version from `oldest` to `newest`, both included, meets the requirement. */
export function isMetBetween(oldest: string, newest: string, requirement: string): boolean {
  const alternatives = validRange(asRange(requirement))?.split("||") ?? [];
  return alternatives.some((alternative) => {
    const lowest = minVersion(`${alternative} >=${oldest}`);
    return lowest !== null && lte(lowest, newest);
  });
}

/** A bare `1.2` means "1.2 or anything compatible", and a comma means "and". */
function asRange(requirement: string): string {
  const parts = requirement.split(",").map((part) => part.trim());
  return parts
    .map((part) => (/^\d+(?:\.\d+)*(?:[-+]\S+)?$/.test(part) ? `^${part}` : part))
    .join(" ");
}
