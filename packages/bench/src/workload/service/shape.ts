/** How one language spells the service. `r` numbers a resource: a table, its queries and routes. */
export interface ServiceLanguage {
  readonly folder: string;
  storePath(r: number): string;
  store(r: number, queries: Queries): string;
  handlersPath(r: number): string;
  /** A new salt changes one body, no signature, and the answer to `GET /salt`. */
  handlers(r: number, salt: number): string;
  otherFiles(resources: readonly number[]): Readonly<Record<string, string>>;
}

export type Queries = Readonly<
  Record<"list" | "find" | "insert" | "take" | "give" | "remove", string>
>;

export function queriesOf(r: number): Queries {
  return {
    list: `select * from things${r} where id > $1 order by id limit $2`,
    find: `select * from things${r} where id = $1`,
    insert: `insert into things${r} (name, note, stock, tags) values ($1, $2, $3, $4) returning *`,
    take: `update things${r} set stock = stock - $2 where id = $1 and stock >= $2`,
    give: `update things${r} set stock = stock + $2 where id = $1`,
    remove: `delete from things${r} where id = $1`,
  };
}
