import { showType } from "../types/show.ts";
import { isVoid, substitute, type Type } from "../types/type.ts";
import { showTrait, substituteBound } from "./bounds.ts";
import type { FunctionSignature, Generics } from "./signature.ts";

/** `async fn load<T: Show>(self, id: Int) -> T`, with `typeArguments` put in. */
export function showFunction(
  name: string,
  signature: FunctionSignature,
  typeArguments: readonly Type[] = signature.generics.parameters,
): string {
  const show = (type: Type): string => showType(substitute(type, typeArguments));
  const parameters = signature.parameters.map((parameter, index) => {
    const type = signature.hasReceiver && index === 0 ? "" : `: ${show(parameter.type)}`;
    return `${parameter.isVar ? "var " : ""}${parameter.name}${type}`;
  });
  const arrow = isVoid(signature.returnType) ? "" : ` -> ${show(signature.returnType)}`;
  const generics = showGenerics(signature.generics, typeArguments);
  return `${signature.isAsync ? "async " : ""}fn ${name}${generics}(${parameters.join(", ")})${arrow}`;
}

function showGenerics(generics: Generics, typeArguments: readonly Type[]): string {
  const own = generics.parameters.slice(generics.inherited).map((parameter) => {
    const bounds = generics.bounds.filter((bound) => bound.subject.key === parameter.key);
    const traits = bounds.map((bound) => showTrait(substituteBound(bound, typeArguments)));
    return traits.length > 0 ? `${parameter.name}: ${traits.join(" + ")}` : parameter.name;
  });
  return own.length > 0 ? `<${own.join(", ")}>` : "";
}
