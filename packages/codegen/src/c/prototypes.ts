/** The C side of a calling convention. Structs never travel by value: compilers disagree on how. */
import type { Convention } from "../specialise/convention.ts";
import type { Needs } from "./fragment.ts";
import { cType, declaration, pointerTo } from "./types.ts";

type Parameter = Convention["parameters"][number];

export const RESULT = "_result";

export function isPassedByAddress({ layout, access }: Parameter): boolean {
  return access === "mutate" || layout.representation === "inline";
}

/** Such a function's first C parameter says where its result goes. */
export function returnsByAddress({ result, isAsync }: Convention): boolean {
  return result.representation !== "unit" && (isAsync || result.representation === "inline");
}

export function returnsValue(convention: Convention): boolean {
  return convention.result.representation !== "unit" && !returnsByAddress(convention);
}

export function parameterType(needs: Needs, parameter: Parameter): string {
  const type = cType(needs, parameter.layout);
  return isPassedByAddress(parameter) ? pointerTo(type) : type;
}

/** With `(*)` for the name and no parameter names, this is the type of a pointer to it. */
export function prototype(
  needs: Needs,
  convention: Convention,
  name: string,
  parameterNames: readonly string[] | null = null,
): string {
  const declare = (type: string, parameter: string | undefined): string =>
    parameterNames && parameter ? declaration(type, parameter) : type;
  const parameters = convention.parameters.map((parameter, index) =>
    declare(parameterType(needs, parameter), parameterNames?.[index]),
  );
  if (returnsByAddress(convention)) {
    parameters.unshift(declare(pointerTo(cType(needs, convention.result)), RESULT));
  }
  const result = returnsValue(convention) ? cType(needs, convention.result) : "void";
  return declaration(result, `${name}(${parameters.join(", ") || "void"})`);
}
