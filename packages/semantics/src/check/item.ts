import { type Database, neverEqual, query } from "@nexacore/query";
import {
  type Diagnostic,
  type Expression,
  type Header,
  type Parameter,
  shrinkToFit,
} from "@nexacore/syntax";
import type * as hir from "../hir/hir.ts";
import type { ItemId } from "../ids.ts";
import { withSupertraits } from "../items/bounds.ts";
import { emptyFacts, type ItemFacts } from "../items/facts.ts";
import { genericsOf } from "../items/lookup.ts";
import { lowerSignature } from "../items/lower-signature.ts";
import { Resolver } from "../items/resolver.ts";
import type { FunctionSignature, Signature } from "../items/signature.ts";
import { isLineFunction } from "../source/interactive.ts";
import { type ItemSyntax, itemSyntax, parseItem } from "../source/item-syntax.ts";
import type { Location } from "../source/locations.ts";
import { BOOL, ERROR, type Type } from "../types/type.ts";
import { validateDynTypes } from "../validate/dyn-types.ts";
import { validateItem } from "../validate/item.ts";
import { isMain } from "../validate/main.ts";
import { Checker, createFrame } from "./checker.ts";
import { checkFrameBody } from "./control.ts";
import { check, infer } from "./expressions.ts";
import { finish, typesForRetry } from "./finish.ts";
import { type CheckedLine, checkLine } from "./interactive-line.ts";
import { checkTestParameters } from "./test-parameters.ts";

export interface CheckedItem {
  /** Of a function, a test, a `where` clause or a constant. */
  readonly body: hir.Body | null;
  /** By parameter of a function, or by field of a struct. */
  readonly defaults: readonly (hir.Body | null)[];
  readonly diagnostics: readonly Diagnostic<Location>[];
  /** The imported names that the item uses. */
  readonly usedImports: readonly string[];
  /** The item's body has syntax errors, which `parseFile` does not list since it skips bodies. */
  readonly hidesErrors: boolean;
  /** Lets code generation find the calls of `extern` functions without searching every body. */
  readonly callsExtern: boolean;
  readonly line: CheckedLine | null;
}

/** A type learnt from a later line can reveal another, but such chains are short. */
const MAX_ATTEMPTS = 4;
const NO_TYPES_KNOWN: ReadonlyMap<number, Type> = new Map();
const NO_DEFAULTS: CheckedItem["defaults"] = [];

/** Types one item. Reads its neighbours' signatures, never their bodies. */
export const checkItem = query(
  "checkItem",
  (db: Database, item: ItemId): CheckedItem =>
    checkUntilSettled(db, parseItem(db, item), () => null).checked,
  { equals: neverEqual },
);

/** Checks the item again, to tell an editor about its source. */
export const itemFacts = query(
  "itemFacts",
  (db: Database, item: ItemId): ItemFacts => factsOfSyntax(db, itemSyntax(db, item)),
  { equals: neverEqual },
);

/** The syntax need not be the item's own: completion asks about text that is not typed yet. */
export function factsOfSyntax(db: Database, syntax: ItemSyntax | null): ItemFacts {
  return checkUntilSettled(db, syntax, emptyFacts).facts ?? emptyFacts();
}

function checkUntilSettled(
  db: Database,
  syntax: ItemSyntax | null,
  createFacts: () => ItemFacts | null,
): { checked: CheckedItem; facts: ItemFacts | null } {
  if (!syntax) return { checked: withoutCode([], []), facts: null };
  let presetTypes: ReadonlyMap<number, Type> = NO_TYPES_KNOWN;
  for (let attempt = 1; ; attempt++) {
    const resolver = new Resolver(db, syntax.id, true, createFacts());
    const signature = lowerSignature(resolver, syntax);
    validateDynTypes(resolver);
    validateItem(resolver, syntax, signature);
    const { diagnostics, usedImports, facts } = resolver;
    if (!hasCode(syntax)) return { checked: withoutCode(diagnostics, usedImports), facts };
    const assumptions = withSupertraits(db, genericsOf(signature).bounds);
    const checker = new Checker(resolver, assumptions, presetTypes, syntax.isDamaged);
    const defaults = checkDefaults(checker, syntax, signature);
    const body = checkBody(checker, syntax, signature);
    validateDynTypes(resolver);
    if (checker.neededUnknownType && attempt < MAX_ATTEMPTS) {
      const retryTypes = typesForRetry(checker);
      const hasNewTypes = retryTypes.size > presetTypes.size;
      presetTypes = retryTypes;
      if (hasNewTypes) continue;
    }
    finish(
      checker,
      [body, ...defaults].map((each) => each?.value ?? null),
    );
    const isInferred = signature.kind === "constant" && !signature.declaredType;
    const typed = body && isInferred ? { ...body, returnType: body.value.type } : body;
    const { hidesErrors } = syntax;
    const { callsExtern, line } = checker;
    const checked: CheckedItem = {
      body: typed,
      defaults,
      diagnostics: shrinkToFit(diagnostics),
      usedImports: shrinkToFit(usedImports),
      hidesErrors,
      callsExtern,
      line,
    };
    return { checked, facts };
  }
}

function withoutCode(
  diagnostics: CheckedItem["diagnostics"],
  usedImports: readonly string[],
): CheckedItem {
  return {
    body: null,
    defaults: NO_DEFAULTS,
    diagnostics: shrinkToFit(diagnostics),
    usedImports: shrinkToFit(usedImports),
    hidesErrors: false,
    callsExtern: false,
    line: null,
  };
}

function hasCode({ header, body, clause }: ItemSyntax): boolean {
  return (
    body !== null || clause !== null || header.kind === "constant" || defaultsOf(header).length > 0
  );
}

/** Empty when no parameter or field has one. */
function defaultsOf(header: Header): readonly { defaultValue: Expression | null }[] {
  const slots =
    header.kind === "function" ? header.parameters : header.kind === "struct" ? header.fields : [];
  return slots.some((slot) => slot.defaultValue) ? slots : [];
}

function checkDefaults(
  checker: Checker,
  { header }: ItemSyntax,
  signature: Signature,
): CheckedItem["defaults"] {
  const slots = defaultsOf(header);
  if (slots.length === 0 || (header.kind === "struct" && signature.kind !== "struct"))
    return NO_DEFAULTS;
  const declared =
    signature.kind === "function"
      ? signature.parameters
      : signature.kind === "struct"
        ? signature.fields
        : [];
  return slots.map(
    ({ defaultValue }, index) =>
      defaultValue && checkValue(checker, defaultValue, declared[index]?.type ?? ERROR),
  );
}

function checkBody(checker: Checker, syntax: ItemSyntax, signature: Signature): hir.Body | null {
  const { header, clause } = syntax;
  if (header.kind === "constant" && signature.kind === "constant") {
    checker.isConstant = true;
    return checkValue(checker, header.value, signature.declaredType);
  }
  if (signature.kind !== "function") return null;
  const { returnType, isAsync } = signature;
  if (header.kind === "struct") {
    const constraint = header.fields[clause?.field ?? 0]?.constraint;
    checker.frame = createFrame({ returnType });
    return constraint
      ? withParameters(checker, header.fields, signature, constraint, () =>
          check(checker, constraint, BOOL),
        )
      : null;
  }
  const { body } = syntax;
  if (!body || (header.kind !== "function" && header.kind !== "test")) return null;
  if (header.kind === "test") checkTestParameters(checker, header, signature);
  checker.frame =
    header.kind === "test"
      ? createFrame({ returnType, isAsync })
      : createFrame({
          returnType,
          isAsync,
          keyword: header.keyword,
          returnAnnotation: header.returnType,
          givesExitStatus: isMain(checker.db, syntax.id),
        });
  if (isLineFunction(syntax.id)) {
    checker.line = checkLine(checker, body);
    return { parameters: [], returnType, isAsync, value: checker.line.value };
  }
  return withParameters(checker, header.parameters, signature, body, () =>
    checkFrameBody(checker, body),
  );
}

function withParameters(
  checker: Checker,
  nodes: readonly Pick<Parameter, "name">[],
  signature: FunctionSignature,
  body: Expression,
  checkValue: () => hir.Expression,
): hir.Body {
  const mark = checker.scopes.enter();
  const parameters = signature.parameters.map(({ name, type, isVar }, index) => {
    const at = nodes[index]?.name ?? body;
    const local = checker.locals.declare(name, type, isVar, at.from);
    checker.scopes.add(local, checker.frame, { kind: "parameter" }, at.to);
    checker.resolver.refer(at, { kind: "local", local });
    return local;
  });
  const value = checkValue();
  checker.scopes.leave(mark, body);
  return { parameters, returnType: signature.returnType, isAsync: signature.isAsync, value };
}

/** A default or a constant: a body of one expression, with no parameters. */
function checkValue(checker: Checker, node: Expression, type: Type | null): hir.Body {
  const returnType = type ?? ERROR;
  checker.frame = createFrame({ returnType });
  const value = type ? check(checker, node, type) : infer(checker, node);
  return { parameters: [], returnType, isAsync: false, value };
}
