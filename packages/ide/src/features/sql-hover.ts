import type { Database } from "@nexacore/query";
import {
  type Column,
  descriptionOf,
  fieldTypeFor,
  naturalType,
  type Parameter,
} from "@nexacore/sql";
import { literalAt } from "../source/sql-literal.ts";
import type { FilePosition } from "../source/tokens.ts";
import type { Hover } from "./hover.ts";

/** A line of code, and the comment after it. */
type Line = readonly [string, string];

/** Inside a query: what it takes and gives, in NexaCore's types and in PostgreSQL's. */
export function hoverOnSql(db: Database, position: FilePosition): Hover | null {
  const found = literalAt(db, position);
  const description = found && descriptionOf(db, found.literal.text);
  if (!found || description?.kind !== "accepted") return null;
  const { parameters, columns } = description;
  const sections = [
    parameters.length > 0
      ? section("Parameters", parameters.map(parameterLine))
      : "// No parameters",
    columns ? section("Columns", columns.map(columnLine)) : "// No rows",
  ];
  return {
    range: { module: position.module, ...found.map.content },
    code: sections.join("\n"),
    documentation: "",
  };
}

function parameterLine({ type, column }: Parameter, index: number): Line {
  return [
    `$${index + 1}: ${naturalType(type).text}`,
    column === null ? type.name : `${type.name}, for ${column}`,
  ];
}

function columnLine(column: Column): Line {
  const { name, type, nullability } = column;
  const declaration = `${name}: ${fieldTypeFor(column).text}`;
  switch (nullability.kind) {
    case "never":
      return [declaration, type.name];
    case "possible":
      return [declaration, `${type.name}; ${nullability.reason}`];
    case "withParameters":
      return [
        declaration,
        `${type.name}; NULL when ${nullability.numbers.map((each) => `$${each}`).join(" or ")} is`,
      ];
    case "unknown":
      return [declaration, `${type.name}; not proved to have a value, so Option is up to you`];
  }
}

function section(title: string, lines: readonly Line[]): string {
  const width = Math.max(...lines.map(([code]) => code.length));
  return [
    `// ${title}`,
    ...lines.map(([code, comment]) => `${code.padEnd(width)}  // ${comment}`),
  ].join("\n");
}
