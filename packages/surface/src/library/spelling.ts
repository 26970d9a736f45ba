import {
  type Bound,
  type Generics,
  type ImplSignature,
  type ItemId,
  isVoid,
  parametersOf,
  returnTypeOf,
  type Type,
  withSupertraits,
} from "@nexacore/semantics";
import type { Names } from "./names.ts";

/**
 * Spells the types of one declaration. Renaming a type parameter breaks nobody, so each goes by its
 * place: `T1` and `T2` belong to a type, a trait or an impl, and `U1` and `U2` to a function.
 */
export class Spelling {
  static ofType(names: Names, { parameters }: Generics): Spelling {
    return new Spelling(names, numbered("T", parameters.length));
  }

  static ofTrait(names: Names, { parameters }: Generics): Spelling {
    return new Spelling(names, ["Self", ...numbered("T", parameters.length - 1)]);
  }

  /** Its parameters are numbered as its header mentions them, whatever order declares them. */
  static ofImpl(names: Names, { generics, target, implemented }: ImplSignature): Spelling {
    const indices = (type: Type): number[] =>
      type.kind === "parameter" ? [type.index] : type.args.flatMap(indices);
    const header = [target, ...(implemented?.args ?? []), ...generics.parameters];
    const order = [...new Set(header.flatMap(indices))];
    const parameters = generics.parameters.map(({ index }) => `T${order.indexOf(index) + 1}`);
    return new Spelling(names, parameters);
  }

  constructor(
    readonly names: Names,
    /** By `ParameterType.index`. */
    private readonly parameters: readonly string[] = [],
  ) {}

  /** For a function that is declared here. */
  inside({ parameters, inherited }: Generics): Spelling {
    const own = numbered("U", parameters.length - inherited);
    return new Spelling(this.names, [...this.parameters, ...own]);
  }

  type(type: Type): string {
    switch (type.kind) {
      case "named":
        return this.applied(type.item, type.args);
      case "dyn":
        return `dyn ${this.applied(type.item, type.args)}`;
      case "tuple":
        return isVoid(type) ? "Void" : `(${this.list(type.args)})`;
      case "function": {
        const parameters = parametersOf(type).map(
          (parameter, index) => `${type.varParameters[index] ? "var " : ""}${this.type(parameter)}`,
        );
        const returned = this.type(returnTypeOf(type));
        return `${type.isAsync ? "async " : ""}fn(${parameters.join(", ")}) -> ${returned}`;
      }
      case "parameter":
        return this.parameters[type.index] ?? type.name;
      case "never":
        return "Never";
      case "error":
      case "variable":
        return "_";
    }
  }

  trait({ trait, args }: Bound): string {
    return this.applied(trait, args);
  }

  /** `T1 is Ord`, and also `T1 is Eq`, so that a weaker bound is a subset of a stronger one. */
  bounds(bounds: readonly Bound[]): string[] {
    return withSupertraits(this.names.db, bounds)
      .map((bound) => `${this.type(bound.subject)} is ${this.trait(bound)}`)
      .sort();
  }

  private applied(item: ItemId, args: readonly Type[]): string {
    return args.length === 0 ? this.names.of(item) : `${this.names.of(item)}<${this.list(args)}>`;
  }

  private list(types: readonly Type[]): string {
    return types.map((type) => this.type(type)).join(", ");
  }
}

function numbered(letter: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${letter}${index + 1}`);
}
