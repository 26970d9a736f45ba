/**
 * What a library function declares that it does, for the part that its body does not show:
 *
 *     @effect("pure")                     only computes
 *     @effect("io", capability: "net")    does I/O, and gives its caller `net`
 *     @masks("env")                       reads the environment for the library's own purposes
 */
import { findAttribute } from "./lower-signature.ts";
import type { AttributeValue } from "./signature.ts";

export const EFFECTS = ["pure", "io", "clock", "random", "tasks", "shared"] as const;
export type Effect = (typeof EFFECTS)[number];

export const CAPABILITIES = ["net", "fs", "env", "db", "process", "ffi", "unchecked-sql"] as const;
export type Capability = (typeof CAPABILITIES)[number];

/** `capability: "none"`, for I/O that is open to all, such as printing. */
export const NO_CAPABILITY = "none";

export interface DeclaredEffect {
  readonly effect: Effect;
  readonly capability: Capability | null;
}

/** Null when `@effect` is missing or malformed. */
export function declaredEffect(attributes: readonly AttributeValue[]): DeclaredEffect | null {
  const [first, second, ...rest] = findAttribute(attributes, "effect")?.args ?? [];
  const effect = EFFECTS.find((each) => first?.[0] === "" && first[1] === each);
  if (!effect || rest.length > 0) return null;
  // I/O must name its capability, so that forgetting one cannot leave it open to all.
  if (!second) return effect === "io" ? null : { effect, capability: null };
  const [label, name] = second;
  if (label !== "capability") return null;
  if (name === NO_CAPABILITY) return { effect, capability: null };
  const capability = CAPABILITIES.find((each) => each === name);
  return capability ? { effect, capability } : null;
}

/** The capabilities that `@masks` keeps from counting for the function's callers. */
export function maskedCapabilities(attributes: readonly AttributeValue[]): Capability[] {
  const args = findAttribute(attributes, "masks")?.args ?? [];
  return CAPABILITIES.filter((each) => args.some(([label, name]) => label === "" && name === each));
}
