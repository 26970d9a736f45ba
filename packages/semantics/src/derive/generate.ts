/** Builds a random value for a test, field by field, until its `where` clauses hold. */
import type { Database } from "@nexacore/query";
import { checkItem } from "../check/item.ts";
import { constantValue } from "../constants/fold.ts";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { walk } from "../hir/walk.ts";
import { type ItemId, isStandard } from "../ids.ts";
import { structOf } from "../items/lookup.ts";
import type { Constraint, VariantSignature } from "../items/signature.ts";
import { known, NONE, SOME } from "../known.ts";
import { showType } from "../types/show.ts";
import { BOOL, FLOAT, INT, namedType, optionOf, STRING, type Type, VOID } from "../types/type.ts";
import type { Derivation, DerivedSubject } from "./parts.ts";
import { choose, derivedBody, NO_POSITION } from "./parts.ts";

/** How often fields that break their clauses are drawn again before the example is discarded. */
const MAX_REDRAWS = 200;

interface Generation extends DerivedSubject {
  readonly locals: build.Locals;
  readonly source: hir.Expression;
  readonly result: Type;
}

export const derivedGenerate: Derivation = (_, subject) => {
  const locals = new build.Locals();
  const source = locals.declare("source", namedType(known.testSource), true, NO_POSITION);
  const generation = {
    ...subject,
    locals,
    source: build.use(source),
    result: optionOf(subject.type),
  };
  const statements: hir.Statement[] = [
    build.when(build.not(callSource(generation, known.sourceEnter, [], BOOL)), giveUp(generation)),
    { kind: "defer", at: NO_POSITION, body: callSource(generation, known.sourceLeave, [], VOID) },
  ];
  return derivedBody(
    [source],
    generation.result,
    build.block(statements, chooseVariant(generation), NO_POSITION),
  );
};

/** A draw of 0 must give the simplest variant, so that examples shrink and recursion ends. */
function chooseVariant(generation: Generation): hir.Expression {
  const weigh = (type: Type): number =>
    type.args.reduce(
      (sum, part) => sum + weigh(part),
      type.kind === "named" && !isStandard(type.item.module) ? 100 : 1,
    );
  const choices = generation.variants
    .map((variant, index) => ({
      variant,
      index,
      weight: variant.fields.reduce((sum, field) => sum + weigh(field.type), 0),
    }))
    .sort((left, right) => left.weight - right.weight)
    .map(({ variant, index }) => generateVariant(generation, variant, index));
  if (choices.length <= 1) return choices[0] ?? giveUp(generation);
  const last = build.int(choices.length - 1, NO_POSITION);
  return choose(callSource(generation, known.sourceUpTo, [last], INT), choices, generation.result);
}

function generateVariant(
  generation: Generation,
  variant: VariantSignature,
  index: number,
): hir.Expression {
  const { db, type, locals, result } = generation;
  const constraints = structOf(db, type)?.constraints ?? [];
  const draw = (field: number, fieldType: Type): hir.Expression =>
    generateField(
      generation,
      fieldType,
      constraints.find((each) => each.field === field),
    );
  const statements: hir.Statement[] = [];
  const fields = variant.fields.map((field, position) =>
    locals.hold(draw(position, field.type), statements, true),
  );
  const value = build.construct(
    result,
    SOME,
    [build.construct(type, index, fields, NO_POSITION)],
    NO_POSITION,
  );
  if (constraints.length === 0) return build.block(statements, value, NO_POSITION);

  const onFirstBroken = (
    react: (constraint: Constraint, target: hir.Expression) => hir.Expression,
  ): hir.Expression => ({
    kind: "if",
    type: VOID,
    at: NO_POSITION,
    branches: constraints.flatMap((constraint): hir.Branch[] => {
      const target = fields[constraint.field];
      if (!target) return [];
      const condition = build.not(
        build.call(constraint.test, type.args, fields, BOOL, NO_POSITION),
      );
      return [{ pattern: null, condition, body: react(constraint, target) }];
    }),
    otherwise: build.returning(value, NO_POSITION),
  });
  statements.push(
    {
      kind: "forRange",
      type: VOID,
      at: NO_POSITION,
      pattern: build.WILDCARD,
      start: build.int(0, NO_POSITION),
      end: build.int(MAX_REDRAWS, NO_POSITION),
      isInclusive: false,
      body: onFirstBroken(({ field }, target) =>
        build.assign(target, draw(field, target.type), NO_POSITION),
      ),
    },
    onFirstBroken(({ text }) => {
      const names = [showType(type), text].map((name) => build.literal(name, STRING, NO_POSITION));
      return callSource(generation, known.sourceBlame, names, VOID);
    }),
  );
  return build.block(statements, build.construct(result, NONE, [], NO_POSITION), NO_POSITION);
}

function generateField(
  generation: Generation,
  type: Type,
  constraint: Constraint | undefined,
): hir.Expression {
  const { db, locals, source } = generation;
  const value = locals.temporary(type, NO_POSITION);
  const arms = [
    build.arm(build.variantPattern(SOME, [build.bind(value)]), build.use(value)),
    build.arm(build.WILDCARD, giveUp(generation)),
  ];
  const drawn = build.match(
    build.call(known.generateValue, [type], [source], optionOf(type), NO_POSITION),
    arms,
    type,
    NO_POSITION,
  );
  if (!constraint) return drawn;
  const statements: hir.Statement[] = [suggest(generation, literalsIn(db, constraint.test))];
  const held = locals.hold(drawn, statements);
  return build.block([...statements, suggest(generation, [])], held, NO_POSITION);
}

function suggest(generation: Generation, literals: readonly hir.Scalar[]): hir.Expression {
  const list = (type: Type, values: hir.Scalar[]): hir.Expression => {
    const elements = values.map((value) => build.literal(value, type, NO_POSITION));
    return build.list(type, elements, NO_POSITION);
  };
  const numbers = literals
    .filter((value) => typeof value === "bigint" || typeof value === "number")
    .map(Number);
  const texts = literals.filter((value) => typeof value === "string" && value !== "");
  return callSource(
    generation,
    known.sourceSuggest,
    [list(FLOAT, numbers.filter(Number.isFinite)), list(STRING, texts)],
    VOID,
  );
}

/** The literals in a clause, and in the user's functions and constants that the clause reaches. */
function literalsIn(db: Database, clause: ItemId): hir.Scalar[] {
  const literals = new Set<hir.Scalar>();
  const reached = new Map([[clause.key, clause]]);
  for (const item of reached.values()) {
    walk(checkItem(db, item).body?.value ?? null, (node) => {
      if (node.kind === "literal") literals.add(node.value);
      const next =
        node.kind === "call" ? node.callee.item : node.kind === "constant" ? node.item : null;
      if (node.kind === "constant") literals.add(constantValue(db, node.item) ?? null);
      if (next && !isStandard(next.module)) reached.set(next.key, next);
    });
  }
  return [...literals];
}

function callSource(
  { source }: Generation,
  method: ItemId,
  args: readonly hir.Expression[],
  type: Type,
): hir.Expression {
  return build.call(method, [], [source, ...args], type, NO_POSITION);
}

function giveUp({ result }: Generation): hir.Expression {
  return build.returning(build.construct(result, NONE, [], NO_POSITION), NO_POSITION);
}
