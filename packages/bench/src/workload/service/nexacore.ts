import type { Queries, ServiceLanguage } from "./shape.ts";

export const nexacore: ServiceLanguage = {
  folder: "nexa",
  storePath: (r) => `src/store/things${r}.nx`,
  store,
  handlersPath: (r) => `src/api/things${r}.nx`,
  handlers,
  otherFiles: (resources) => ({
    "nexa.toml": MANIFEST,
    "migrations/0001_things.sql": resources.map(table).join(""),
    "src/paging.nx": PAGING,
    "src/main.nx": main(resources),
  }),
};

const MANIFEST = '[package]\nname = "service"\nversion = "0.1.0"\nedition = "2026"\n';

const PAGING = `pub struct Window:
    after: Int = 0
    limit: Int = 20 where limit in 1..=100

pub struct Page<T>:
    items: List<T>
    next: Option<Int>
`;

function table(r: number): string {
  return `create table things${r} (
    id bigint generated always as identity primary key,
    name text not null unique,
    note text,
    stock integer not null,
    tags text[] not null,
    created_at timestamptz not null default now()
);
`;
}

function main(resources: readonly number[]): string {
  return `${resources.map((r) => `use api.things${r}\n`).join("")}use core.env
use db.postgres.Pool
use web.http.App
use web.middleware

fn salt() -> Int:
    [${resources.map((r) => `things${r}.salt()`).join(", ")}].sum()

async fn main() -> Result<Void>:
    let pool = Pool.connect(env.require("DATABASE_URL"))?
    let app = App.new()
        .use(middleware.logging())
        .get("/salt", salt)
${resources.map((r) => `        .mount("/things${r}", things${r}.routes(pool))\n`).join("")}    await app.listen("127.0.0.1", env.require("PORT")?.to_int()?)?
`;
}

function store(r: number, queries: Queries): string {
  return `use core.time.Timestamp
use db.postgres.Pool

pub struct Thing${r}:
    id: Int
    name: String
    note: Option<String>
    stock: Int
    tags: List<String>
    created_at: Timestamp

pub struct NewThing${r}:
    name: String where name.len() in 1..=200
    note: Option<String>
    stock: Int where stock >= 0
    tags: List<String> = []

pub async fn list(pool: Pool, after: Int, limit: Int) -> Result<List<Thing${r}>, DbError>:
    await pool.query<Thing${r}>("${queries.list}", [after, limit])

pub async fn find(pool: Pool, id: Int) -> Result<Option<Thing${r}>, DbError>:
    await pool.query_optional<Thing${r}>("${queries.find}", [id])

pub async fn insert(pool: Pool, new: NewThing${r}) -> Result<Thing${r}, DbError>:
    await pool.query_one<Thing${r}>(
        "${queries.insert}",
        [new.name, new.note, new.stock, new.tags],
    )

pub async fn transfer(pool: Pool, from: Int, to: Int, count: Int) -> Result<Bool, DbError>:
    let tx = await pool.begin()?
    let taken = await tx.exec("${queries.take}", [from, count])?
    let given = await tx.exec("${queries.give}", [to, count])?
    if taken == 0 or given == 0: return false
    await tx.commit()?
    true

pub async fn remove(pool: Pool, id: Int) -> Result<Bool, DbError>:
    let removed = await pool.exec("${queries.remove}", [id])?
    removed > 0
`;
}

function handlers(r: number, salt: number): string {
  return `use db.postgres.Pool
use paging.{Page, Window}
use store.things${r}
use store.things${r}.{NewThing${r}, Thing${r}}
use web.http.{App, Body, HttpError, Path, Query, Response}

pub fn salt() -> Int:
    ${salt}

struct Transfer${r}:
    to: Int
    count: Int where count > 0

pub fn routes(pool: Pool) -> App<Pool>:
    App.new()
        .state(pool)
        .get("/", list)
        .post("/", create)
        .get("/:id", show)
        .post("/:id/transfer", transfer)
        .delete("/:id", remove)

async fn list(pool: Pool, window: Query<Window>) -> Result<Page<Thing${r}>, HttpError>:
    let items = await things${r}.list(pool, window.value.after, window.value.limit)?
    Page { next: items.last().map(fn(item) => item.id), items }

async fn show(pool: Pool, id: Path<Int>) -> Result<Thing${r}, HttpError>:
    await things${r}.find(pool, id.value)?.or_fail(HttpError.not_found("no such thing"))

async fn create(pool: Pool, new: Body<NewThing${r}>) -> Response:
    match await things${r}.insert(pool, new.value):
        ok(created) => Response.json(created, status: 201)
        err(error) if error.is_unique_violation() => fail HttpError.conflict("that name is taken")
        err(error) => fail error

async fn transfer(pool: Pool, id: Path<Int>, body: Body<Transfer${r}>) -> Result<Void, HttpError>:
    let moved = await things${r}.transfer(pool, id.value, body.value.to, body.value.count)?
    if not moved: fail HttpError.conflict("not enough in stock")

async fn remove(pool: Pool, id: Path<Int>) -> Result<Void, HttpError>:
    let removed = await things${r}.remove(pool, id.value)?
    if not removed: fail HttpError.not_found("no such thing")
`;
}
