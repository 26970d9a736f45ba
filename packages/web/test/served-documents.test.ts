import { readFileSync } from "node:fs";
import { buildPath, createPackage, execute, nexacore } from "@nexacore/testkit";
import { expect, test } from "vitest";

const PROGRAM = `use core.env
use web.http.{App, HttpError, Next, Request, Response}
use web.testing.Client

/// Ping.
fn ping() -> Int:
    1

/// Pong.
fn pong() -> Int:
    2

async fn guard(request: Request, next: Next) -> Response:
    if request.header("key").is_some(): return HttpError.new(418, "no").to_response()
    await next.run(request)

fn base() -> App:
    App.new().docs("/docs")

fn one(handler: fn() -> Int) -> App:
    base().get("/x", handler)

fn at(path: String) -> App:
    base().get(path, ping)

fn branching() -> App:
    var app = base()
    if env.get("MORE").is_some(): app = app.get("/m1", ping).get("/m2", ping).get("/m3", ping)
    app

async fn show(name: String, app: App):
    let text = await Client.new(app).get("/docs/openapi.json").text()
    let words = ["/admin", "/catalog", "/x", "/m1", "/in-test", "Ping", "Pong", "418", "several"]
    print("{name}: {words.filter(fn(word) => word in text).join(" ")}")

async fn main():
    await show("admin", App.new().docs("/docs").get("/admin", ping))
    await show("public", App.new().docs("/docs").get("/catalog", ping))
    await show("first", base().get("/x", ping))
    await show("second", base().get("/x", pong))
    await show("open", at("/admin"))
    await show("guarded", at("/admin").use(guard))
    await show("other path", at("/catalog"))
    await show("branching", branching())
    await show("with a gap", base().get("/catalog", pong).get(env.get("WHERE").or("/w"), ping))
    await show("mounted", base().mount("/catalog", App.new().get("/", pong)))
    await show("alike", one(ping))
    await show("alike", one(pong))

test "a test's App has the test's routes":
    let client = Client.new(at("/admin").get("/in-test", ping))
    assert("/in-test" in await client.get("/docs/openapi.json").text())
`;

const folder = createPackage({ "src/main.nx": PROGRAM });
const binary = await buildPath(folder);

test.each([{}, { MORE: "1" }])(
  "each App serves its own document, or none, with %j",
  async (env) => {
    expect((await execute(binary, [], { env })).stdout.split("\n")).toEqual([
      "admin: /admin Ping",
      "public: /catalog Ping",
      "first: /x Ping",
      "second: /x Pong",
      "open: /admin Ping",
      "guarded: /admin Ping 418",
      "other path: /catalog Ping",
      "branching: /m1 Ping",
      "with a gap: /catalog Pong",
      "mounted: /catalog Pong",
      "alike: several",
      "alike: several",
      "",
    ]);
  },
);

test("a test's routes are in the test's document, and nowhere in the program's", async () => {
  expect(readFileSync(binary).includes('"/in-test"')).toBe(false);
  expect(readFileSync(binary).includes('"/catalog"')).toBe(true);
  const { status, stdout, stderr } = await nexacore(["test", folder]);
  expect(status, stdout + stderr).toBe(0);
});
