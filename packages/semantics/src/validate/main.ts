/** The function that starts a program. */
import { type Database, query, storedValue } from "@nexacore/query";
import type { FunctionHeader } from "@nexacore/syntax";
import type { ItemId } from "../ids.ts";
import { mainModule, PROGRAM } from "../inputs.ts";
import type { Resolver } from "../items/resolver.ts";
import type { FunctionSignature } from "../items/signature.ts";
import { known } from "../known.ts";
import { moduleDefinitions } from "../modules/definitions.ts";
import { concreteContext, mayHold } from "../traits/select.ts";
import { quoted } from "../types/show.ts";
import { isNamed, isVoid, typeArgument } from "../types/type.ts";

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
    const message = `the error of \`main\` gets printed, so ${quoted(error.subject)} needs \`Show\``;
    resolver.report("E0213", message, at);
  }
}
