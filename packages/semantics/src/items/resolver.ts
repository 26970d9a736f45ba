import type { Database } from "@nexacore/query";
import type { Name, Span } from "@nexacore/syntax";
import type { ItemId, ModuleId } from "../ids.ts";
import {
  type Definition,
  findVariant,
  isIncomplete,
  UNKNOWN,
  variantNames,
} from "../modules/definitions.ts";
import { moduleMember } from "../modules/imports.ts";
import { importPath } from "../modules/paths.ts";
import { moduleScope, namesInScope, resolveEntry, type ScopeEntry } from "../modules/scope.ts";
import { reportPrivateItem, suggestImport, suggestMember } from "../modules/suggestions.ts";
import { isDamaged } from "../source/item-syntax.ts";
import { nearMiss, Reporter } from "../source/reporter.ts";
import type { ParameterType, Type } from "../types/type.ts";
import type { ItemFacts, Referent } from "./facts.ts";

/** Gives meaning to the names in one item, other than its locals. */
export class Resolver extends Reporter {
  typeParameters: readonly ParameterType[] = [];
  selfType: Type | null = null;
  readonly usedImports: string[] = [];
  /** For `validateDynTypes`, which reads the signatures of methods, as lowering a type must not. */
  readonly uncheckedDynTypes: { readonly trait: ItemId; readonly at: Span }[] = [];
  private readonly scope: ReadonlyMap<string, ScopeEntry>;

  /**
   * `signature` resolves a header without `reportsErrors`, and `checkItem` again with it. That
   * keeps positions and the search for suggestions out of what other items depend on.
   */
  constructor(
    readonly db: Database,
    item: ItemId,
    readonly reportsErrors: boolean,
    readonly facts: ItemFacts | null = null,
  ) {
    super(item);
    this.scope = moduleScope(db, item.module);
  }

  lookUp(name: string): Definition | null {
    const entry = this.scope.get(name);
    if (entry?.kind === "import" && entry.from === this.item.module) this.useImport(name);
    return entry ? resolveEntry(this.db, entry) : null;
  }

  /** Like `lookUp`, for a name that may turn out to mean something else. */
  peek(name: string): Definition | null {
    const entry = this.scope.get(name);
    return entry ? resolveEntry(this.db, entry) : null;
  }

  useImport(name: string): void {
    if (!this.usedImports.includes(name)) this.usedImports.push(name);
  }

  /** `Self`, or a type parameter. */
  genericType(name: string): Type | null {
    if (name === "Self") return this.selfType;
    const { typeParameters } = this;
    for (let index = typeParameters.length - 1; index >= 0; index--) {
      const parameter = typeParameters[index];
      if (parameter?.name === name) return parameter;
    }
    return null;
  }

  refer(at: Span, referent: Referent): void {
    this.facts?.references.push({ at, referent });
  }

  /** Resolves `a.b.C`. `noun` says what is wanted, for the error. */
  resolvePath(path: readonly Name[], noun: string): Definition {
    const first = path[0];
    if (!first) return UNKNOWN;
    let definition = this.lookUp(first.text) ?? this.reportUnknown(first, noun);
    this.refer(first, definition);
    if (path.length === 1) return definition;
    for (const name of path.slice(1)) {
      if (name.text === "") return UNKNOWN;
      if (definition.kind === "module") definition = this.moduleMember(definition.module, name);
      else if (definition.kind === "enum") definition = this.variant(definition.item, name);
      else if (definition.kind !== "unknown") {
        this.report("E0203", `there is no ${noun} \`${name.text}\` here`, name);
        return UNKNOWN;
      }
    }
    return definition;
  }

  /** Like `moduleMember`, but reports and records nothing. */
  peekMember(module: ModuleId, name: string): Definition | null {
    return moduleMember(this.db, module, name);
  }

  moduleMember(module: ModuleId, name: Name): Definition {
    const { db } = this;
    const definition = moduleMember(db, module, name.text);
    if (definition) this.refer(name, definition);
    if (!this.reportsErrors || name.text === "") return definition ?? UNKNOWN;
    if (definition && "isPublic" in definition && !definition.isPublic) {
      if (module !== this.item.module) reportPrivateItem(db, this, name, definition.item);
    } else if (!definition && !isIncomplete(db, module)) {
      const message = `the module \`${importPath(db, module, this.item.module)}\` has no \`${name.text}\``;
      this.report("E0203", message, name, suggestMember(db, this.item.module, module, name));
    }
    return definition ?? UNKNOWN;
  }

  variant(item: ItemId, name: Name): Definition {
    const variant = findVariant(this.db, item, name.text);
    if (variant) this.refer(name, variant);
    else if (this.reportsErrors && name.text !== "" && !isDamaged(this.db, item)) {
      const details = nearMiss(name, variantNames(this.db, item));
      this.report("E0311", `\`${item.name}\` has no variant \`${name.text}\``, name, details);
    }
    return variant ?? UNKNOWN;
  }

  reportUnknown(name: Name, noun: string, locals: Iterable<string> = []): Definition {
    const { db } = this;
    const { module } = this.item;
    if (!this.reportsErrors || name.text === "" || isIncomplete(db, module)) return UNKNOWN;
    const generic = this.typeParameters.map((parameter) => parameter.name);
    const nearby = [...locals];
    // A typo of a variable is likelier than a missing import, but both fixes are offered.
    const typo = nearMiss(name, nearby);
    const offer = suggestImport(db, module, name.text);
    const details = offer
      ? { ...offer, ...typo, fixes: [...(typo.fixes ?? []), ...(offer.fixes ?? [])] }
      : nearMiss(name, [...nearby, ...generic, ...namesInScope(db, module)]);
    this.report("E0201", `there is no ${noun} called \`${name.text}\` here`, name, details);
    return UNKNOWN;
  }
}
