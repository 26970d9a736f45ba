// The log and `env.load`, which the environment steers.

import { buildProgram, execute } from "@nexacore/testkit";
import { describe, expect, test } from "vitest";

const binary = await buildProgram(`
use core.env
use core.time.Duration
use log

enum Mode:
    fast
    safe

struct Database:
    url: String
    pool_size: Int = 4 where pool_size > 0

@json(case: "camel")
struct Config:
    database: Database
    replica: Option<Database>
    http_port: Int = 8080
    @json(skip)
    secret: String = ""
    hosts: List<String> = []
    weights: Map<String, Int> = {}
    mode: Mode = Mode.safe
    verbose: Bool = false
    timeout: Option<Duration>

struct Chain:
    next: Option<Chain>

fn main() -> Result<Void>:
    match env.args()[0]:
        "load" => print(env.load<Config>(prefix: "APP_")?)
        "endless" => print(env.load<Chain>(prefix: "APP_").is_ok())
        "scalar" => print(env.load<Int>()?)
        "odd" => log.info("a\\u{1b}[2J\\nINFO forged", {"level": 1, "who": "a b", "trace": "x\\ny"})
        _ =>
            log.debug("one")
            log.info("two", {"port": 8080, "tags": ["a"]})
            log.warn("three")
            log.error("four", "alone")
`);

const quiet = { LOG_LEVEL: undefined, LOG_FORMAT: undefined };
const run = (word, env = {}) => execute(binary, [word], { env: { ...quiet, ...env } });
const entries = ({ stderr }) =>
  stderr
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
const messages = async (env) => entries(await run("log", env)).map(({ message }) => message);

describe("log", () => {
  test("writes one JSON object a line to standard error, when that is no terminal", async () => {
    const finished = await run("log");
    const time = expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
    expect(finished.stdout).toBe("");
    expect(entries(finished)).toEqual([
      { time, level: "info", message: "two", port: 8080, tags: ["a"] },
      { time, level: "warn", message: "three" },
      { time, level: "error", message: "four", value: "alone" },
    ]);
  });

  test("is readable and coloured on a terminal", async () => {
    const env = { ...quiet, NO_COLOR: undefined, PROGRAM: binary };
    const { stdout } = await execute("script", ["-qec", '"$PROGRAM" log', "/dev/null"], { env });
    expect(stdout).toContain("\x1b[32mINFO \x1b[0m two");
  });

  test("obeys LOG_LEVEL, and complains once of a setting that it does not know", async () => {
    expect(await messages({ LOG_LEVEL: "DEBUG" })).toEqual(["one", "two", "three", "four"]);
    expect(await messages({ LOG_LEVEL: "error" })).toEqual(["four"]);
    expect(await messages({ LOG_LEVEL: "off" })).toEqual([]);
    expect(await messages({ LOG_LEVEL: "loud", LOG_FORMAT: "xml" })).toEqual([
      expect.stringContaining("LOG_FORMAT should be"),
      expect.stringContaining("LOG_LEVEL should be"),
      "two",
      "three",
      "four",
    ]);
  });

  test("lets no text forge an entry, replace a key or steer the terminal", async () => {
    expect(entries(await run("odd"))).toMatchObject([{ level: "info", "fields.level": 1 }]);
    const { stderr } = await run("odd", { LOG_FORMAT: "text" });
    expect(stderr.replace(/^\d\d:\d\d:\d\d\.\d{3} /, "")).toBe(
      'INFO  a\\u001b[2J\n    INFO forged level=1 who="a b"\n    trace: x\n    y\n',
    );
  });

  test("does not link the event loop into a synchronous program", async () => {
    const { stdout } = await execute("ldd", [binary]);
    expect(stdout).toContain("libc.so");
    expect(stdout).not.toContain("libuv");
  });
});

describe("env.load", () => {
  test("gives defaults for what is unset", async () => {
    expect((await run("load", { APP_DATABASE_URL: "db", APP_TIMEOUT: "" })).stdout).toBe(
      'Config { database: Database { url: "db", pool_size: 4 }, replica: none, http_port: 8080, secret: "", hosts: [], weights: {}, mode: safe, verbose: false, timeout: none }\n',
    );
  });

  test("reads every kind of field by its declared name", async () => {
    const { stdout } = await run("load", {
      APP_DATABASE: "not the struct's",
      APP_DATABASE_URL: "[db]",
      APP_REPLICA_URL: "other",
      APP_HTTP_PORT: "80",
      APP_SECRET: '{"a": 1}',
      APP_HOSTS: "a, b,",
      APP_WEIGHTS: '{"a": 1}',
      APP_MODE: "fast",
      APP_VERBOSE: "1",
      APP_TIMEOUT: "90s",
    });
    expect(stdout).toBe(
      'Config { database: Database { url: "[db]", pool_size: 4 }, replica: some(Database { url: "other", pool_size: 4 }), http_port: 80, secret: "{\\"a\\": 1}", hosts: ["a", "b"], weights: {"a": 1}, mode: fast, verbose: true, timeout: some(1m30s) }\n',
    );
  });

  test("reports every bad variable at once, and quotes no value", async () => {
    const { status, stderr } = await run("load", {
      APP_REPLICA_POOL_SIZE: "0",
      APP_HTTP_PORT: "hunter2",
      APP_MODE: "hunter2",
      APP_TIMEOUT: "hunter2",
    });
    expect(status).toBe(1);
    expect(stderr).not.toContain("hunter2");
    expect(stderr.trimEnd().split("\n")).toEqual([
      "error: bad environment variables:",
      "  APP_DATABASE_URL: is not set",
      "  APP_REPLICA_URL: is not set",
      "  APP_REPLICA_POOL_SIZE: must satisfy `pool_size > 0`",
      "  APP_HTTP_PORT: expected an integer",
      '  APP_MODE: expected one of "fast", "safe"',
      expect.stringContaining("APP_TIMEOUT: is not a duration"),
    ]);
  });

  test("ends on a struct that contains itself, and refuses what is no struct", async () => {
    expect((await run("endless")).stdout).toBe("true\n");
    expect((await run("scalar")).stderr).toContain("`env.load` needs a struct");
  });
});
