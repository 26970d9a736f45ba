import { KEYWORDS } from "@nexacore/syntax";
import { createPackage } from "@nexacore/testkit";
import { describe, expect, test } from "vitest";
import { runNeovim } from "./neovim.ts";

/** Runs `lua` once for each input, as `case`, in a new `.nx` buffer. */
function forEachCase(input: unknown[], lua: string) {
  const script = `
    vim.g.nexacore_lsp = false
    return vim.tbl_map(function(case)
      vim.cmd("edit " .. vim.fn.tempname() .. ".nx")
      ${lua}
    end, input)`;
  return runNeovim(script, { input });
}

const BUFFER_TEXT = 'return table.concat(vim.fn.getline(1, "$"), "\\n")';

describe("highlighting", () => {
  /** The group of the character after each text's `‸`. */
  function groupsAt(texts: string[]): Promise<string[]> {
    return forEachCase(
      texts,
      `local before = vim.split(case:match("(.*)‸"), "\\n")
       vim.fn.setline(1, vim.split(case:gsub("‸", ""), "\\n", { plain = true }))
       local id = vim.fn.synID(#before, #before[#before] + 1, false)
       return (vim.fn.synIDattr(id, "name"):gsub("^nexacore", ""))`,
    );
  }

  test("of each kind of token", async () => {
    const cases = [
      ["/// ‸Docs", "DocComment"],
      ['a // ‸"b', "Comment"],
      ['"http:/‸/a"', "String"],
      ['"‸{{"', "Escape"],
      ['"‸\\u{41}"', "Escape"],
      ['"\\"‸a"', "String"],
      ['"‸\\d"', "BadEscape"],
      ['r"‸\\d{2}"', "String"],
      ['"""\n"a" ‸if\n"""', "LongString"],
      ['"{a + ‸1}"', "Number"],
      ['"{price:‸>8.2}"', "Format"],
      ['"{join("‸,")} b"', "String"],
      ['"{User { id: 1 }.‸id}"', "Member"],
      ['"open {a\n‸let', "Keyword"],
      ["fn ‸or(self)", "Function"],
      ["port.‸or(80)", "Call"],
      ["json.‸decode<User>(a)", "Call"],
      ["use ‸async.task", "Path"],
      ["pub ‸type Id = Int", "Keyword"],
      ["let ‸type = 1", ""],
      ['‸test "adds":', "Keyword"],
      ["    age: Int ‸where age > 0", "Keyword"],
      ["    if ‸where in places:", ""],
      ["@‸json(skip)", "Attribute"],
      ["Int.‸MAX", "Constant"],
      ["a: ‸User", "Type"],
      ["1_0.‸5e-3", "Float"],
      ["0..‸self.end", "Self"],
      ["pair.0.‸1", "Member"],
    ];
    const groups = await groupsAt(cases.map(([text]) => text));
    expect(cases.map(([text], index) => [text, groups[index]])).toEqual(cases);
  });

  test("of every keyword", async () => {
    const keywords = [...KEYWORDS.keys()];
    const groups = await groupsAt(keywords.map((keyword) => `‸${keyword}`));
    expect(keywords.filter((_, index) => groups[index] === "")).toEqual([]);
  });
});

describe("indentation", () => {
  const PROGRAM = `fn pick(
    users: List<User>,
    limit: Int,
) -> List<User>:
    let url = "http://a:" // note:
    if limit < 0 and
            users.is_empty():
        log("(")
    else if limit == 0:
        return []
    let total = first +
        second +
        third
    let names = users
        .filter(fn(user):
            user.is_active
        )
        .sorted()
    let all: List<Int> = join(a,
        b)
    match names:
        [] =>
            if ready:
                go()
            else:
                wait()`;

  test("follows the typing", async () => {
    const [typed] = await forEachCase(
      [PROGRAM.replace(/^ +/gm, "")],
      `vim.cmd("setlocal formatoptions-=r")
       vim.api.nvim_feedkeys("i" .. case .. "\\27", "ntx", false)
       ${BUFFER_TEXT}`,
    );
    expect(typed).toBe(PROGRAM);
  });

  test("`=` keeps the ends of blocks, and strings", async () => {
    const text = `${PROGRAM}
        _ => stop()
    let sql = """
      select (
         a:
      """
    if a:
        if b: c
    else:
        d
    done()

fn next():
    ()`;
    const cases = [text, "fn f():\ngo(\na,\n        )\n          b"];
    expect(
      await forEachCase(
        cases,
        `vim.fn.setline(1, vim.split(case, "\\n")); vim.cmd("normal! gg=G"); ${BUFFER_TEXT}`,
      ),
    ).toEqual([text, "fn f():\n    go(\n        a,\n    )\n    b"]);
  });
});

describe("the language server", () => {
  test("is started once for a package, at its root", async () => {
    const cwd = createPackage({ "src/main.nx": "", "src/api/users.nx": "" });
    const clients = await runNeovim(
      `vim.g.nexacore_command = { "sh", "-c", "cat > /dev/null", "nexacore" }
       local started = {}
       require("nexacore.lsp").options.before_init = function(_, config)
         table.insert(started, { root = config.root_dir, words = { unpack(config.cmd, 5) } })
       end
       vim.cmd("edit src/api/users.nx")
       vim.cmd("edit src/main.nx")
       return started`,
      { cwd },
    );
    expect(clients).toEqual([{ root: cwd, words: ["lsp", "--stdio"] }]);
  });

  test("is missed once, with advice", async () => {
    const messages = await runNeovim(`
      vim.g.nexacore_command = "no-such-nexacore"
      local messages = {}
      vim.notify = function(message) table.insert(messages, message) end
      vim.cmd("edit a.nx")
      vim.cmd("edit b.nx")
      return messages`);
    expect(messages).toEqual([expect.stringMatching(/no-such-nexacore.*nexacore_command/)]);
  });
});
