/** The function that starts a program, and the code that turns its result into an exit status. */
import { type Database, query, storedValue } from "@nexacore/query";
import type { FunctionHeader } from "@nexacore/syntax";
import * as build from "../hir/build.ts";
import type * as hir from "../hir/hir.ts";
import type { ItemId } from "../ids.ts";
import { mainModule, PROGRAM } from "../inputs.ts";
import { functionSignature } from "../items/lookup.ts";
import type { Resolver } from "../items/resolver.ts";
import type { FunctionSignature } from "../items/signature.ts";
import { ERR, known, OK } from "../known.ts";
import { moduleDefinitions } from "../modules/definitions.ts";
import { nameLocation } from "../source/locations.ts";
import { concreteContext, mayHold } from "../traits/select.ts";
import { quoted } from "../types/show.ts";
import { functionType, INT, isNamed, isVoid, type Type, typeArgument } from "../types/type.ts";

/** By `PROGRAM`. */
export const mainFunction = query(
  "mainFunction",
  (db: Database, program: string): ItemId | null => {
    const module = mainModule(db, program);
    const definition = module === null ? undefined : moduleDefinitions(db, module).get("main");
    return definition?.kind === "function" ? definition.item : null;
  },
  { persist: storedValue() },
);

export function isMain(db: Database, item: ItemId): boolean {
  return item.path === "main" && item.module === mainModule(db, PROGRAM);
}

export function validateMain(
  resolver: Resolver,
  header: FunctionHeader,
  { returnType }: FunctionSignature,
): void {
  const extra = header.parameters[0] ?? header.typeParameters[0]?.name;
  if (extra) {
    resolver.report("E0213", "`main` takes no parameters", extra, {
      notes: ["The command line is `env.args()`, in `core.env`."],
    });
  }
  const isResult = isNamed(returnType, known.result);
  const value = isResult ? typeArgument(returnType, 0) : returnType;
  const error = { subject: typeArgument(returnType, 1), trait: known.show, args: [] };
  const at = header.returnType ?? header.name;
  if (!isVoid(value) && !isNamed(value, known.int) && value.kind !== "error") {
    resolver.report("E0213", `\`main\` cannot return ${quoted(returnType)}`, at, {
      notes: ["It returns Void, Int, or a Result of either."],
    });
  } else if (isResult && !mayHold(concreteContext(resolver.db), [error])) {
    resolver.report(
      "E0213",
      `the error of \`main\` gets printed, so ${quoted(error.subject)} needs \`Show\``,
      at,
    );
  }
}

/** Runs `main` or a test, and gives the exit status. Its positions are the item's. */
export function entryBody(db: Database, item: ItemId): hir.Body {
  const { returnType, isAsync } = functionSignature(db, item);
  const at = nameLocation(db, item).from;
  const locals = new build.Locals();
  const statusOf = (value: hir.Expression, type: Type): hir.Expression => {
    if (isNamed(type, known.int)) return value;
    if (!isNamed(type, known.result)) return build.block([value], build.int(0, at), at);
    const success = locals.temporary(typeArgument(type, 0), at);
    const error = locals.temporary(typeArgument(type, 1), at);
    const arms = [
      build.arm(
        build.variantPattern(OK, [build.bind(success)]),
        statusOf(build.use(success), success.type),
      ),
      build.arm(
        build.variantPattern(ERR, [build.bind(error)]),
        build.call(known.reportFailure, [error.type], [build.use(error)], INT, at),
      ),
    ];
    return build.match(value, arms, INT, at);
  };
  let value = statusOf(build.call(item, [], [], returnType, at), returnType);
  if (isAsync) {
    const closure: hir.Closure = {
      kind: "closure",
      type: functionType([], [], INT, true),
      at,
      id: 0,
      captures: [],
      parameters: [],
      value,
    };
    value = build.call(known.runMain, [], [closure], INT, at);
  }
  return { parameters: [], returnType: INT, isAsync: false, value };
}
