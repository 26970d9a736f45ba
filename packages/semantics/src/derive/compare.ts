/** Eq, Ord and Hash go by the variant first, then by each field in turn. */
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import { known } from "../known.ts";
import { BOOL, INT, namedType, type Type, VOID } from "../types/type.ts";
import type { Derivation, DerivedSubject } from "./parts.ts";
import { derivedBody, destructure, NO_POSITION } from "./parts.ts";

const ORDERING = namedType(known.ordering);
const EQUAL = 1;

export const derivedEq: Derivation = (name, subject) =>
  name !== known.equals.name
    ? null
    : pairwise(subject, BOOL, {
        same: () => build.bool(true, NO_POSITION),
        fields: (_, left, right) =>
          build.when(
            build.compare("!=", left, right, NO_POSITION),
            build.returning(build.bool(false, NO_POSITION), NO_POSITION),
          ),
        variants: () => build.bool(false, NO_POSITION),
      });

export const derivedOrd: Derivation = (name, subject) =>
  name !== known.compare.name
    ? null
    : pairwise(subject, ORDERING, {
        same: () => build.construct(ORDERING, EQUAL, [], NO_POSITION),
        fields: (locals, left, right) => {
          const order = locals.temporary(ORDERING, NO_POSITION);
          const arms = [
            build.arm(build.variantPattern(EQUAL, []), build.voidValue(NO_POSITION)),
            build.arm(build.bind(order), build.returning(build.use(order), NO_POSITION)),
          ];
          return build.match(compareValues(left, right), arms, VOID, NO_POSITION);
        },
        variants: (left, right) =>
          compareValues(variantNumber(subject, left), variantNumber(subject, right)),
      });

export const derivedHash: Derivation = (name, { type, variants }) => {
  if (name !== known.hashOf.name) return null;
  const locals = new build.Locals();
  const self = locals.declare("self", type, false, NO_POSITION);
  const arms = variants.map((variant, index) => {
    const { pattern, values } = destructure(locals, variant, index);
    const statements: hir.Statement[] = [];
    let hash: hir.Expression = build.int(index, NO_POSITION);
    for (const value of values) {
      const part = build.call(known.hashOf, [value.type], [value], INT, NO_POSITION);
      hash = locals.hold(
        build.call(known.combineHashes, [], [hash, part], INT, NO_POSITION),
        statements,
      );
    }
    return build.arm(pattern, build.block(statements, hash, NO_POSITION));
  });
  return derivedBody([self], INT, build.match(build.use(self), arms, INT, NO_POSITION));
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
  const self = locals.declare("self", subject.type, false, NO_POSITION);
  const other = locals.declare("other", subject.type, false, NO_POSITION);
  const arms = subject.variants.map((variant, index) => {
    const left = destructure(locals, variant, index);
    const right = destructure(locals, variant, index);
    const steps = left.values.map((value, field) =>
      rules.fields(locals, value, right.values[field] ?? value),
    );
    const finish = build.returning(rules.same(), NO_POSITION);
    const body = build.block([...steps, finish], null, NO_POSITION);
    return build.arm(left.pattern, build.when(build.use(other), body, null, right.pattern));
  });
  const sameVariant = build.match(build.use(self), arms, VOID, NO_POSITION);
  const value = build.block(
    [sameVariant],
    rules.variants(build.use(self), build.use(other)),
    NO_POSITION,
  );
  return derivedBody([self, other], returnType, value);
}

function compareValues(left: hir.Expression, right: hir.Expression): hir.Expression {
  return build.call(known.compare, [left.type], [left, right], ORDERING, NO_POSITION);
}

function variantNumber(subject: DerivedSubject, value: hir.Expression): hir.Expression {
  const arms = subject.variants.map((variant, index) => {
    const fields = variant.fields.map(() => build.WILDCARD);
    return build.arm(build.variantPattern(index, fields), build.int(index, NO_POSITION));
  });
  return build.match(value, arms, INT, NO_POSITION);
}
