import type { Database } from "@nexacore/query";
import type { Span } from "@nexacore/syntax";
import { Locals } from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { type ItemId, isStandard } from "../ids.ts";
import type { Resolver } from "../items/resolver.ts";
import type { Bound } from "../items/signature.ts";
import { isSameModule } from "../source/interactive.ts";
import type { Anchor, Details } from "../source/reporter.ts";
import type { TraitContext } from "../traits/select.ts";
import { ERROR, type Type, type TypeVariable, typeVariable } from "../types/type.ts";
import { Unifier } from "../types/unify.ts";
import { hasInvalidDynType } from "../validate/dyn-types.ts";
import type { OpenLiteral } from "./elements.ts";
import type { CheckedLine } from "./interactive-line.ts";
import type { Obligation } from "./obligations.ts";
import { Scopes } from "./scopes.ts";

/** The function or closure whose body is being checked. */
export interface Frame {
  readonly parent: Frame | null;
  readonly returnType: Type;
  readonly isAsync: boolean;
  /** The `fn` token, where a fix inserts `async`. Null for a default, a constant or a clause. */
  readonly keyword: number | null;
  /** Written in the source, and so worth pointing to in an error. */
  readonly returnAnnotation: Span | null;
  /** `main`, which gives 0 when it ends without a value. */
  readonly givesExitStatus: boolean;
  readonly captures: hir.Local[];
  readonly awaits: { readonly keyword: number; readonly coversTo: number; isUsed: boolean }[];
  loop: { hasBreak: boolean } | null;
  isInDefer: boolean;
  /** A `defer` comes before the code that is being checked. */
  hasDefer: boolean;
}

export interface PendingVariable {
  readonly variable: TypeVariable;
  readonly at: Span;
  /** The type that the variable takes if inference leaves it unknown. */
  fallback: (() => Type) | null;
}

/** The state of checking one item. The rules themselves are functions in the files beside this. */
export class Checker implements TraitContext {
  readonly db: Database;
  readonly unifier = new Unifier();
  readonly seesDetachedImpls: boolean;
  readonly locals = new Locals();
  readonly scopes: Scopes;
  frame: Frame = createFrame({ returnType: ERROR });

  readonly variables: PendingVariable[] = [];
  /** From integer literals. Each becomes Int when its statement ends, unless it is a Float by then. */
  readonly numerics: TypeVariable[] = [];
  obligations: Obligation[] = [];
  /** Checks that must wait until all types are known. */
  readonly deferred: (() => void)[] = [];

  /** Types that were incomplete where they were declared, by the token of the declaration. */
  readonly lateTypes = new Map<number, Type>();
  /**
   * The right return types of closures that were guessed wrong, as when a `?` follows `return 1`.
   * `lateTypes` may derive from the wrong guess, so a retry ignores those when there are any here.
   */
  readonly correctedReturnTypes = new Map<number, Type>();
  /** A type was needed before it was known, so checking again with `lateTypes` may succeed. */
  neededUnknownType = false;
  /** Also counts the errors that the parser or another item has reported. */
  errorCount = 0;
  /** The list or map literal whose element is being checked, if nothing gives its type. */
  openLiteral: OpenLiteral | null = null;
  closureCount = 0;
  deferDepth = 0;
  isConstant = false;
  callsExtern = false;
  /** Set when the item is the statements of a REPL input. */
  line: CheckedLine | null = null;

  constructor(
    readonly resolver: Resolver,
    readonly assumptions: readonly Bound[],
    /** The `lateTypes` that an earlier attempt worked out. */
    readonly presetTypes: ReadonlyMap<number, Type>,
    /** The parser skipped something, so errors about what is missing would mislead. */
    readonly isDamaged: boolean,
  ) {
    this.db = resolver.db;
    this.seesDetachedImpls = !isStandard(resolver.item.module);
    this.scopes = new Scopes(resolver);
  }

  get hasErrors(): boolean {
    const { resolver } = this;
    return (
      this.errorCount > 0 || this.isDamaged || resolver.hasErrors || hasInvalidDynType(resolver)
    );
  }

  /** A mistake, here or in another item, may be why a type is unknown. */
  get isTainted(): boolean {
    return this.hasErrors || this.unifier.hasMetError;
  }

  fresh(at: Span, fallback: (() => Type) | null = null): TypeVariable {
    const variable = typeVariable(false);
    this.variables.push({ variable, at, fallback });
    return variable;
  }

  error(code: string, message: string, at: Anchor, details: Details = {}): hir.Invalid {
    this.resolver.report(code, message, at, details);
    return this.invalid(at);
  }

  warn(code: string, message: string, at: Anchor, details: Details = {}): void {
    if (!this.isDamaged) this.resolver.report(code, message, at, details);
  }

  /** Stands for an expression whose error has been reported. */
  invalid(at: Span): hir.Invalid {
    this.errorCount++;
    return { kind: "invalid", type: ERROR, at: at.from };
  }

  /** `priv` members are for their own module; the library's modules share theirs. */
  seesPrivateOf(owner: ItemId): boolean {
    const { module } = this.resolver.item;
    return isSameModule(owner.module, module) || (isStandard(owner.module) && isStandard(module));
  }
}

export function createFrame(settings: Partial<Frame> & { returnType: Type }): Frame {
  return {
    parent: settings.parent ?? null,
    returnType: settings.returnType,
    isAsync: settings.isAsync ?? false,
    keyword: settings.keyword ?? null,
    returnAnnotation: settings.returnAnnotation ?? null,
    givesExitStatus: settings.givesExitStatus ?? false,
    captures: [],
    awaits: [],
    loop: null,
    isInDefer: false,
    hasDefer: false,
  };
}
