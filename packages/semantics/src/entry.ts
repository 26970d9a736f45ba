/** The code that runs `main` or a test, and turns its result into an exit status. */
import type { Database } from "@nexacore/query";
import * as build from "./hir/build.ts";
import type * as hir from "./hir/hir.ts";
import type { ItemId } from "./ids.ts";
import { functionSignature } from "./items/lookup.ts";
import type { FunctionSignature } from "./items/signature.ts";
import { ERR, known, OK } from "./known.ts";
import { nameLocation } from "./source/locations.ts";
import { functionType, INT, isNamed, STRING, tupleType, typeArgument } from "./types/type.ts";

interface Entry {
  readonly item: ItemId;
  readonly signature: FunctionSignature;
  readonly locals: build.Locals;
  readonly at: number;
  closureCount: number;
}

/** The body's token positions count from `item`, so that a panic points there. */
export function entryBody(db: Database, item: ItemId): hir.Body {
  const signature = functionSignature(db, item);
  const at = nameLocation(db, item).from;
  const entry: Entry = { item, signature, locals: new build.Locals(), at, closureCount: 0 };
  const isProperty = signature.parameters.length > 0;
  let value = isProperty
    ? checkProperty(entry)
    : statusOf(entry, build.call(item, [], [], signature.returnType, at));
  if (signature.isAsync || isProperty) {
    value = build.call(known.runMain, [], [closure(entry, [], value, true)], INT, at);
  }
  return { parameters: [], returnType: INT, isAsync: false, value };
}

function statusOf(entry: Entry, value: hir.Expression): hir.Expression {
  const { locals, at } = entry;
  const { type } = value;
  if (isNamed(type, known.int)) return value;
  if (!isNamed(type, known.result)) return build.block([value], build.int(0, at), at);
  const success = locals.temporary(typeArgument(type, 0), at);
  const error = locals.temporary(typeArgument(type, 1), at);
  const report = build.call(known.reportFailure, [error.type], [build.use(error)], INT, at);
  const arms = [
    build.arm(build.variantPattern(OK, [build.bind(success)]), statusOf(entry, build.use(success))),
    build.arm(build.variantPattern(ERR, [build.bind(error)]), report),
  ];
  return build.match(value, arms, INT, at);
}

/** The library generates the parameters as one tuple, and is told how to run and show it. */
function checkProperty(entry: Entry): hir.Expression {
  const { item, signature, locals, at } = entry;
  const { parameters, returnType } = signature;
  const example = tupleType(parameters.map((parameter) => parameter.type));
  const onExample = (
    isAsync: boolean,
    body: (values: hir.Expression[]) => hir.Expression,
  ): hir.Closure => {
    const tuple = locals.temporary(example, at);
    const values = example.args.map((type, index) => build.field(build.use(tuple), index, type));
    return closure(entry, [tuple], body(values), isAsync);
  };
  const run = onExample(true, (values) => build.call(item, [], values, returnType, at));
  const describe = onExample(false, (values) => {
    const parts = values.flatMap((value, index) => [
      `${index > 0 ? ", " : ""}${parameters[index]?.name} = `,
      build.call(known.repr, [value.type], [value], STRING, at),
    ]);
    return { kind: "interpolate", type: STRING, at, parts };
  });
  return build.call(known.checkProperty, [example], [run, describe], INT, at);
}

function closure(
  entry: Entry,
  parameters: readonly hir.Local[],
  value: hir.Expression,
  isAsync: boolean,
): hir.Closure {
  const types = parameters.map((parameter) => parameter.type);
  const type = functionType(
    types,
    types.map(() => false),
    value.type,
    isAsync,
  );
  return {
    kind: "closure",
    type,
    at: entry.at,
    id: entry.closureCount++,
    captures: [],
    parameters,
    value,
  };
}
