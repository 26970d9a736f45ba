import type { AppliedSchema, Description } from "@nexacore/sql";

/** A PostgreSQL with the project's schema in it. It starts when it is first asked, one call at a time. */
export interface Oracle {
  schema(): Promise<AppliedSchema>;
  /** In the order of `texts`. Only for a schema that is ready. */
  describe(texts: readonly string[]): Promise<Description[]>;
  /** Nothing more will be asked for now. */
  rest(): void;
  close(): void;
}
