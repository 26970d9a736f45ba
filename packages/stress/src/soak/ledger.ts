import type { Cluster } from "@nexacore/testkit/postgres";

export const PRODUCTS = 200;
export const FIRST_STOCK = 100_000_000;

export interface OrderLine {
  readonly sku: string;
  readonly quantity: number;
}

/** Each counts rows that no sequence of whole transactions could have left. */
const IMPOSSIBLE_ROWS: Readonly<Record<string, string>> = {
  "orders that a panic should have rolled back":
    "select count(*) from orders where email = 'panic@example.com'",
  "orders with no lines":
    "select count(*) from orders where not exists (select from order_lines where order_id = id)",
  "orders that are neither confirmed nor queued": `
    select count(*) from (
      select id::text from orders where status = 'placed'
      except select payload->>'order_id' from nexacore_jobs where failed_at is null
    ) as forgotten`,
  "products whose stock does not match their orders": `
    select count(*) from products where stock <> ${FIRST_STOCK} - (
      select coalesce(sum(quantity), 0) from order_lines join orders on id = order_id
      where order_lines.sku = products.sku and status <> 'cancelled'
    )`,
};

const STORED_ORDERS = `
  select id, status, string_agg(sku || '*' || quantity, ' ' order by sku)
  from orders join order_lines on id = order_id group by id`;

/** The writes that the service has acknowledged. */
export class Ledger {
  private readonly placed = new Map<string, string>();
  private readonly cancelled = new Set<string>();

  get size(): number {
    return this.placed.size + this.cancelled.size;
  }

  notePlaced(id: string, lines: readonly OrderLine[]): void {
    const sorted = lines.toSorted((left, right) => (left.sku < right.sku ? -1 : 1));
    this.placed.set(id, sorted.map(({ sku, quantity }) => `${sku}*${quantity}`).join(" "));
  }

  noteCancelled(id: string): void {
    this.cancelled.add(id);
  }

  /** Compares the acknowledged writes with the database, and gives what is wrong. */
  audit(cluster: Cluster): string[] {
    const rows = cluster.psql(STORED_ORDERS).split("\n");
    const stored = new Map(rows.map((row) => row.split("|")).map(([id, ...rest]) => [id, rest]));
    const lost = [
      ...[...this.placed].filter(([id, lines]) => stored.get(id)?.[1] !== lines),
      ...[...this.cancelled].filter((id) => stored.get(id)?.[0] !== "cancelled"),
    ];
    const counts = Object.entries(IMPOSSIBLE_ROWS).map(
      ([what, query]) => [what, Number(cluster.psql(query))] as const,
    );
    return [["acknowledged writes were lost", lost.length] as const, ...counts]
      .filter(([, count]) => count !== 0)
      .map(([what, count]) => `${count} ${what}`);
  }
}
