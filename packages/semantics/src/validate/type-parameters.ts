/** What a type parameter may say depends on what declares it. */
import type { Header } from "@nexacore/syntax";
import type { Resolver } from "../items/resolver.ts";
import { reportRepeats } from "./repeats.ts";

export function validateTypeParameters(
  resolver: Resolver,
  { kind, typeParameters }: Extract<Header, { typeParameters: unknown }>,
): void {
  reportRepeats(resolver, typeParameters, "type parameter");
  const inherited = resolver.typeParameters.slice(0, -typeParameters.length);
  for (const { name, bounds, defaultType } of typeParameters) {
    if (kind === "function" && inherited.some((outer) => outer.name === name.text)) {
      const message = `the impl or trait around this already has a \`${name.text}\``;
      resolver.report("E0207", message, name, { notes: ["Leave it out here, or rename it."] });
    }
    if (defaultType && (kind === "function" || kind === "impl")) {
      const message = "only the parameter of a type or a trait can have a default";
      resolver.report("E0212", message, defaultType);
    }
    if (bounds[0] && kind === "alias") {
      resolver.report("E0212", "the parameter of an alias can have no bound", bounds[0], {
        notes: ["Put it on the functions that need it."],
      });
    }
  }
}
