/** What the analysis needs from the catalogs, by OID. */
export interface Facts {
  readonly relations: ReadonlyMap<number, RelationFacts>;
  readonly functions: ReadonlyMap<number, FunctionFacts>;
}

export interface RelationFacts {
  readonly name: string;
  /** A trigger may change a row on its way in. */
  readonly hasRowTriggers: boolean;
  /** By attribute number, so dropped columns are here too. */
  readonly columns: readonly ColumnFacts[];
}

export interface ColumnFacts {
  readonly name: string;
  /** `unknown` where a check, a policy, a generating expression or a stored view may rule them out. */
  readonly nulls: "refused" | "allowed" | "unknown";
}

export interface FunctionFacts {
  readonly name: string;
  readonly isBuiltIn: boolean;
  /** A NULL argument makes the result NULL. */
  readonly isStrict: boolean;
  readonly givesRows: boolean;
}
