import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createFolder, createPackage, nexacore } from "@nexacore/testkit";
import { beforeAll, describe, expect, test } from "vitest";

const fence = "```";
const MONEY = `use core.time.Timestamp

/// An amount <script>alert(1)</script> in [cents](javascript:alert(1)).
pub struct Money:
    /// Never negative.
    cents: Int = 0 where cents >= 0
    priv secret_mark: Int = 0

impl Money:
    /// Adds two amounts.
    ///
    /// ${fence}nx
    /// let two = Money { cents: 2 }
    /// assert(two.plus(two).cents == 4)
    /// ${fence}
    fn plus(self, other: Money) -> Money:
        Money { cents: self.cents + other.cents }

    priv fn secret_method(self):
        print(self)

/// ${fence}
/// use core.time
///
/// assert(prices.at(time.now()).is_some())
/// ${fence}
///
/// ${fence}text
/// not code
/// ${fence}
pub fn at(when: Timestamp) -> Option<Money>:
    if when.unix_seconds() > 0: none else: some(Money {})

fn secret_function():
    print("hidden")
`;

describe("the site", () => {
  let site: string;
  const read = (file: string) => readFileSync(join(site, file), "utf8");

  beforeAll(async () => {
    const folder = createPackage({ "src/shop/prices.nx": MONEY, "src/lib.nx": "" });
    expect(await nexacore(["doc", folder])).toMatchObject({ status: 0 });
    site = join(folder, "target/doc");
  });

  const pricesPage = () =>
    read(/href="([^"#]*shop\.prices\.html)"/.exec(read("index.html"))?.[1] ?? "");

  test("shows signatures as written, with links, and nothing private", () => {
    const page = pricesPage();
    const text = page.replace(/<[^>]*>/g, "");
    expect(text).toContain("cents: Int = 0 where cents &gt;= 0Never negative.");
    expect(text).toContain("fn plus(self, other: Money) -&gt; MoneyAdds two amounts.");
    expect(page).toContain('<a href="../std/core.time.html#Timestamp">Timestamp</a>');
    expect(page).toContain('<a href="../std/prelude.html#Option">Option</a>');
    expect(page + read("search-index.js")).not.toContain("secret_");
  });

  test("keeps a doc comment's text as text", () => {
    expect(pricesPage()).toContain("&lt;script&gt;alert(1)");
    expect(pricesPage()).not.toContain('href="javascript:');
  });

  test("has no link or search result that leads nowhere", () => {
    const pages = readdirSync(site, { recursive: true, encoding: "utf8" }).filter((file) =>
      file.endsWith(".html"),
    );
    const places = new Set(pages);
    const links: string[] = [];
    for (const page of pages) {
      const html = read(page);
      for (const [, id] of html.matchAll(/ id="([^"]*)"/g)) places.add(`${page}#${id}`);
      for (const [, address] of html.matchAll(/<a href="([^":]*)"/g)) {
        links.push(address.startsWith("#") ? page + address : join(dirname(page), address));
      }
    }
    const index = JSON.parse(read("search-index.js").replace(/^.*?= |;\n$/g, ""));
    links.push(...index.map(([, , address]) => address));
    expect(links).toContain("std/prelude.html#List.sort_by");
    expect(links.filter((link) => !places.has(link))).toEqual([]);
  });
});

test("a lone file's site does not replace another tool's", async () => {
  const cwd = createFolder({ "a.nx": "", "target/doc/index.html": "theirs" });
  expect((await nexacore(["doc", "a.nx"], { cwd })).stderr).toContain("so it is left alone");
  expect(readFileSync(join(cwd, "target/doc/index.html"), "utf8")).toBe("theirs");
});

describe("examples in doc comments", () => {
  test("run as tests, and fail at their own line", async () => {
    const folder = createPackage({ "src/shop/prices.nx": MONEY });
    const { stdout, stderr, status } = await nexacore(["test", folder]);
    expect(stdout + stderr).toMatch(/ok +the example at line 12/);
    expect(stdout + stderr).toContain("at src/shop/prices.nx:25:5");
    expect(stdout + stderr).toContain("1 passed, 1 failed");
    expect(status).toBe(1);
  });

  test("that are broken stop `test`, but not a build", async () => {
    const main = `/// ${fence}\n/// mian()\n/// ${fence}\nfn main():\n    print(1)\n`;
    const cwd = createPackage({ "src/main.nx": main });
    expect((await nexacore(["test"], { cwd })).stderr).toContain("--> src/main.nx:2:5");
    expect(await nexacore(["run"], { cwd })).toMatchObject({ stdout: "1\n", status: 0 });
  });
});
