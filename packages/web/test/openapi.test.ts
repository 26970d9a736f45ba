import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  buildPath,
  createFolder,
  createPackage,
  execute,
  nexacore,
  start,
  writeFiles,
} from "@nexacore/testkit";
import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";

const CHROMIUM = "/usr/bin/chromium";
const shop = createFolder();
cpSync(join(import.meta.dirname, "shop"), shop, { recursive: true });

const printed = await nexacore(["openapi", shop, "--app", "2"]);
if (printed.status !== 0) throw new Error(printed.stderr);
const document = JSON.parse(printed.stdout);
const binary = await buildPath(shop);
const url = await serve(binary);

const tea = { $ref: "#/components/schemas/Tea" };
const statuses = (path, method) => Object.keys(document.paths[path][method].responses);

async function serve(program, env = {}) {
  const [, address] = await start(program, [], { env }).waitFor(/serving on ([^\s"]+)/, "stderr");
  return address;
}

describe("nexacore openapi", () => {
  test("prints a document that a published validator accepts", async () => {
    const validator = new Validator();
    expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
    expect(validator.version).toBe("3.1");
    expect((await validator.validate({ ...document, info: {} })).valid).toBe(false);
    expect(document.info).toEqual({ title: "tea-shop", version: "1.2.3" });
  });

  test("follows functions, groups, constants, loops, branches and `?`", () => {
    const routes = Object.entries(document.paths).map(
      ([path, methods]) => `${Object.keys(methods)} ${path}`,
    );
    expect(routes).toEqual([
      "get,post /v1/teas",
      "get,delete /v1/teas/{id}",
      "post /v1/shops/{shop}/rows/{row}",
      "get /ping",
      "get /health",
      "put /admin/flush",
    ]);
    expect(document.paths["/health"].get.operationId).toBe("ping_2");
  });

  test("names the route that it cannot follow", () => {
    expect(printed.status).toBe(0);
    expect(printed.stderr).toMatch(/W0850.*path of this GET route is not a constant.*main.nx:20/s);
  });

  test("describes parameters, with their comments, defaults and clauses", () => {
    expect(document.paths["/v1/teas"].get).toMatchObject({
      operationId: "teas_list",
      tags: ["teas"],
      summary: "Lists the teas.",
      description: "The cheapest come first.",
      parameters: [
        { name: "limit", in: "query", required: false, schema: { default: 20, maximum: 100 } },
        { name: "kind", required: false, schema: { $ref: "#/components/schemas/Kind" } },
      ],
    });
    expect(document.paths["/v1/shops/{shop}/rows/{row}"].post).toMatchObject({
      parameters: [
        { name: "shop", in: "path", required: true, schema: { type: "string" } },
        { name: "row", in: "path", required: true, schema: { type: "integer" } },
      ],
      requestBody: { content: { "application/x-www-form-urlencoded": {} } },
    });
  });

  test("finds statuses in handlers, their callees, extractors and middleware", () => {
    expect(statuses("/v1/teas", "post")).toEqual(["201", "400", "422", "default"]);
    expect(statuses("/v1/teas/{id}", "delete")).toEqual(["204", "400", "403", "422", "default"]);
    expect(statuses("/admin/flush", "put")).toEqual(["204", "401", "default"]);
    expect(statuses("/ping", "get")).toEqual(["200", "default"]);
    expect(document.paths["/v1/teas/{id}"].get.responses).toMatchObject({
      200: { content: { "application/json": { schema: tea } } },
      404: { description: "Not Found: no such tea" },
    });
    expect(document.paths["/v1/shops/{shop}/rows/{row}"].post.responses[200].content).toMatchObject(
      { "application/json": { schema: { properties: { shop: { type: "string" }, first: tea } } } },
    );
  });

  test("asks which App is meant, and says when there is none", async () => {
    const several = await nexacore(["openapi", shop]);
    expect(several).toMatchObject({ status: 1, stdout: "" });
    expect(several.stderr).toContain("`--app 2` is the one at src/main.nx:25");
    const none = await nexacore(["openapi", createPackage({ "src/main.nx": "fn main(): return" })]);
    expect(none.stderr).toContain("`app` has no App");
  });
});

describe("the running service", () => {
  const valid = { name: "Assam", priceCents: 1 };

  test.each([
    [valid, 201],
    [{ ...valid, kind: "green", batch: null, blendOf: [valid], unknown: 1 }, 201],
    [{ ...valid, name: "" }, 422],
    [{ ...valid, name: "é".repeat(40) }, 201],
    [{ ...valid, name: "é".repeat(41) }, 422],
    [{ ...valid, blendOf: [{ ...valid, priceCents: 0 }] }, 422],
    [{ ...valid, kind: "white" }, 422],
    [{ name: "Assam" }, 422],
  ])("agrees with the document about %j", async (body, status) => {
    const ajv = new Ajv2020({ strict: false, validateFormats: false });
    const fits = (schema, value) =>
      ajv.validate({ ...schema, components: document.components }, value);
    const { requestBody, responses } = document.paths["/v1/teas"].post;
    const headers = { "content-type": "application/json" };
    const reply = await fetch(`${url}/v1/teas`, {
      method: "POST",
      headers,
      body: JSON.stringify(body),
    });
    expect(reply.status).toBe(status);
    expect(fits(requestBody.content["application/json"].schema, body)).toBe(status === 201);
    const { schema } = responses[status].content[reply.headers.get("content-type")];
    expect(fits(schema, await reply.json())).toBe(true);
  });

  test("serves each App its own document", async () => {
    expect(await (await fetch(`${url}/docs/openapi.json`)).json()).toEqual(document);
    const other = await fetch(`${await serve(binary, { OTHER: "1" })}/docs/openapi.json`);
    expect(Object.keys((await other.json()).paths)).toEqual(["/metrics"]);
  });

  test("serves a page that may load nothing from elsewhere", async () => {
    const page = await fetch(`${url}/docs`);
    expect(page.headers.get("content-security-policy")).toContain("default-src 'none'");
    expect(await page.text()).not.toMatch(/https?:/);
  });

  test.skipIf(!existsSync(CHROMIUM))(
    "draws that page in Chromium, with comments as text",
    async () => {
      const flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"];
      const profile = `--user-data-dir=${createFolder()}`;
      const { stdout } = await execute(CHROMIUM, [
        ...flags,
        profile,
        "--virtual-time-budget=9000",
        `${url}/docs`,
      ]);
      const drawn = stdout.slice(stdout.indexOf("<main>"));
      expect(drawn).toContain("<h1>tea-shop</h1>");
      expect(drawn).toContain("<code>/v1/teas/{id}</code>");
      expect(drawn).toContain("A tea that is for &lt;b&gt;sale&lt;/b&gt;.");
    },
  );

  test("has a new document after an edit to a comment alone", async () => {
    const source = readFileSync(join(shop, "src/api/teas.nx"), "utf8");
    writeFiles(shop, { "src/api/teas.nx": source.replace("Shows one tea", "Shows one leaf") });
    const edited = await fetch(`${await serve(await buildPath(shop))}/docs/openapi.json`);
    expect((await edited.json()).paths["/v1/teas/{id}"].get.summary).toBe("Shows one leaf.");
  });
});
