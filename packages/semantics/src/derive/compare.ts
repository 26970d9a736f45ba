/** Eq, Ord and Hash go by the variant first, then by each field in turn. */
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { known } from "../known.ts";
import { BOOL, INT, namedType, type Type, VOID } from "../types/type.ts";
import type { Derivation, DerivedSubject } from "./parts.ts";
import { derivedBody, NOWHERE, takeApart } from "./parts.ts";

const ORDERING = namedType(known.ordering);
const EQUAL = 1;

export const derivedEq: Derivation = (name, subject) =>
  name !== known.equals.name
    ? null
    : pairwise(subject, BOOL, {
        same: () => build.bool(true, NOWHERE),
        fields: (_, left, right) =>
          build.when(
            build.compare("!=", left, right, NOWHERE),
            build.returning(build.bool(false, NOWHERE), NOWHERE),
          ),
        variants: () => build.bool(false, NOWHERE),
      });

export const derivedOrd: Derivation = (name, subject) =>
  name !== known.compare.name
    ? null
    : pairwise(subject, ORDERING, {
        same: () => build.construct(ORDERING, EQUAL, [], NOWHERE),
        fields: (locals, left, right) => {
          const order = locals.temporary(ORDERING, NOWHERE);
          const arms = [
            build.arm(build.variantPattern(EQUAL, []), build.voidValue(NOWHERE)),
            build.arm(build.bind(order), build.returning(build.use(order), NOWHERE)),
          ];
          return build.match(compareValues(left, right), arms, VOID, NOWHERE);
        },
        variants: (left, right) =>
          compareValues(variantNumber(subject, left), variantNumber(subject, right)),
      });

export const derivedHash: Derivation = (name, { type, variants }) => {
  if (name !== known.hashOf.name) return null;
  const locals = new build.Locals();
  const self = locals.declare("self", type, false, NOWHERE);
  const arms = variants.map((variant, index) => {
    const { pattern, values } = takeApart(locals, variant, index);
    const statements: hir.Statement[] = [];
    let hash: hir.Expression = build.int(index, NOWHERE);
    for (const value of values) {
      const part = build.call(known.hashOf, [value.type], [value], INT, NOWHERE);
      hash = locals.hold(
        build.call(known.combineHashes, [], [hash, part], INT, NOWHERE),
        statements,
      );
    }
    return build.arm(pattern, build.block(statements, hash, NOWHERE));
  });
  return derivedBody([self], INT, build.match(build.use(self), arms, INT, NOWHERE));
};

interface Pairwise {
  /** The result when no field differs. */
  same(): hir.Expression;
  /** Returns early if the two differ. */
  fields(locals: build.Locals, left: hir.Expression, right: hir.Expression): hir.Statement;
  /** The result for values of different variants. */
  variants(left: hir.Expression, right: hir.Expression): hir.Expression;
}

function pairwise(subject: DerivedSubject, returnType: Type, rules: Pairwise): hir.Body {
  const locals = new build.Locals();
  const self = locals.declare("self", subject.type, false, NOWHERE);
  const other = locals.declare("other", subject.type, false, NOWHERE);
  const arms = subject.variants.map((variant, index) => {
    const left = takeApart(locals, variant, index);
    const right = takeApart(locals, variant, index);
    const steps = left.values.map((value, field) =>
      rules.fields(locals, value, right.values[field] ?? value),
    );
    const finish = build.returning(rules.same(), NOWHERE);
    const body = build.block([...steps, finish], null, NOWHERE);
    return build.arm(left.pattern, build.when(build.use(other), body, null, right.pattern));
  });
  const sameVariant = build.match(build.use(self), arms, VOID, NOWHERE);
  const value = build.block(
    [sameVariant],
    rules.variants(build.use(self), build.use(other)),
    NOWHERE,
  );
  return derivedBody([self, other], returnType, value);
}

function compareValues(left: hir.Expression, right: hir.Expression): hir.Expression {
  return build.call(known.compare, [left.type], [left, right], ORDERING, NOWHERE);
}

function variantNumber(subject: DerivedSubject, value: hir.Expression): hir.Expression {
  const arms = subject.variants.map((variant, index) => {
    const fields = variant.fields.map(() => build.WILDCARD);
    return build.arm(build.variantPattern(index, fields), build.int(index, NOWHERE));
  });
  return build.match(value, arms, INT, NOWHERE);
}
