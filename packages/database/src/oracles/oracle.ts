import type { AppliedSchema, Description } from "@nexacore/sql";

/** A PostgreSQL with the project's schema in it. It starts when it is first asked. */
export interface Oracle {
  schema(): Promise<AppliedSchema>;
  /** In the order of `texts`. It need not wait for `schema`, but fails if that is broken. */
  describe(texts: readonly string[]): Promise<Description[]>;
  /** Nothing more will be asked for now. */
  rest(): void;
  close(): void;
}
