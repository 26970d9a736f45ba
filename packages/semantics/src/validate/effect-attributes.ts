/** That `@effect` and `@masks` are well formed, and that every `@runtime` function has an `@effect`. */
import type { FunctionHeader } from "@nexacore/syntax";
import {
  CAPABILITIES,
  declaredEffect,
  EFFECTS,
  maskedCapabilities,
  NO_CAPABILITY,
} from "../items/effect-attributes.ts";
import type { Resolver } from "../items/resolver.ts";
import type { FunctionSignature } from "../items/signature.ts";
import { listNames } from "../spelling.ts";

const EFFECT_NOTES = [
  `Write \`@effect("pure")\` or \`@effect("io", capability: "net")\`. The effects are ${listNames(EFFECTS, Infinity)}.`,
  `\`io\` needs a capability, and the others may have one: ${listNames([...CAPABILITIES, NO_CAPABILITY], Infinity)}.`,
];

/** For a function of the standard library. */
export function validateEffectAttributes(
  resolver: Resolver,
  header: FunctionHeader,
  { attributes, implementation }: FunctionSignature,
): void {
  const [effect, ...moreEffects] = header.attributes.filter(({ name }) => name.text === "effect");
  const [masks, ...moreMasks] = header.attributes.filter(({ name }) => name.text === "masks");
  for (const { name } of [...moreEffects, ...moreMasks])
    resolver.report("E0214", `\`@${name.text}\` is given twice`, name);

  if (!effect && implementation === "runtime") {
    const message = `the \`@runtime\` function \`${header.name.text}\` has no \`@effect\``;
    resolver.report("E0214", message, header.name, { notes: EFFECT_NOTES });
  } else if (effect && !declaredEffect(attributes)) {
    resolver.report("E0214", "this `@effect` is malformed", effect, { notes: EFFECT_NOTES });
  } else if (effect && implementation === "required") {
    const message = "`@effect` belongs on each impl's method, and not on the trait's";
    resolver.report("E0214", message, effect);
  }

  const masked = maskedCapabilities(attributes);
  if (masks && (masked.length === 0 || masked.length < masks.args.length)) {
    resolver.report("E0214", "this `@masks` is malformed", masks, {
      notes: [
        `Write \`@masks("env")\`. The capabilities are ${listNames(CAPABILITIES, Infinity)}.`,
      ],
    });
  }
}
