/** Links into the program the text of each `json.schema<T>()`. */
import * as build from "../hir/build.ts";
import { printJson } from "../json/text.ts";
import { Schemas } from "../schema/schemas.ts";
import { STRING, typeArgument } from "../types/type.ts";
import type { Derivation } from "./parts.ts";
import { derivedBody, NO_POSITION } from "./parts.ts";

const DIALECT = "https://json-schema.org/draft/2020-12/schema";

/** Derives `HasSchema`, which the library requires of `SchemaOf<T>` alone. */
export const derivedSchema: Derivation = (_, { db, type }) => {
  const schemas = new Schemas(db, "#/$defs/");
  const root = schemas.asRoot(typeArgument(type, 0));
  const hasDefinitions = Object.keys(schemas.definitions).length > 0;
  const $defs = hasDefinitions ? schemas.definitions : undefined;
  const text = printJson({ $schema: DIALECT, ...root, $defs });
  return derivedBody([], STRING, build.text(text, NO_POSITION));
};
