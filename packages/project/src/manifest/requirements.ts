import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";

export function isRequirement(text: string): boolean {
  return text.trim() !== "" && validRange(asRange(text)) !== null;
}

export function meetsRequirement(version: string, requirement: string): boolean {
  return satisfies(version, asRange(requirement));
}

/** A bare `1.2` means "1.2 or anything compatible", and a comma means "and". */
function asRange(requirement: string): string {
  const parts = requirement.split(",").map((part) => part.trim());
  return parts
    .map((part) => (/^\d+(?:\.\d+)*(?:[-+]\S+)?$/.test(part) ? `^${part}` : part))
    .join(" ");
}
