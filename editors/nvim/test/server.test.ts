import { join } from "node:path";
import { createPackage, NEXACORE } from "@nexacore/testkit";
import { expect, test } from "vitest";
import { runNeovim } from "./neovim.ts";

test("the plugin starts the server, which gives a diagnostic, a hover and a definition", async () => {
  const folder = createPackage({
    "src/main.nx": 'use prices\n\nfn main():\n    print("é😀" + prices.label(1).nope)\n',
    "src/prices.nx": '/// For a receipt.\npub fn label(cents: Int) -> String:\n    "{cents}"\n',
  });
  const seen = await runNeovim(
    `
    local function await(what, condition)
      assert(vim.wait(60000, condition, 10), "no " .. what)
    end
    vim.g.nexacore_command = input.command
    vim.cmd("edit src/main.nx")
    await("diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
    local diagnostic = vim.diagnostic.get(0)[1]
    local line = vim.fn.getline(diagnostic.lnum + 1)

    vim.cmd([[%s/\\.nope//]])
    await("end to the diagnostic", function() return #vim.diagnostic.get(0) == 0 end)

    vim.fn.search("label")
    vim.lsp.buf.hover()
    await("hover", function() return #vim.api.nvim_list_wins() > 1 end)
    local popup = vim.api.nvim_win_get_buf(vim.api.nvim_list_wins()[2])
    local hover = table.concat(vim.api.nvim_buf_get_lines(popup, 0, -1, false), "\\n")

    vim.lsp.buf.definition()
    await("definition", function() return vim.fn.expand("%:t") == "prices.nx" end)
    return {
      message = diagnostic.message,
      underlined = line:sub(diagnostic.col + 1, diagnostic.end_col),
      hover = hover,
      definition = { vim.fn.expand("%:p"), vim.fn.line("."), vim.fn.expand("<cword>") },
    }`,
    { cwd: folder, input: { command: NEXACORE } },
  );
  expect(seen).toEqual({
    message: expect.stringContaining("`String` has no field `nope`"),
    underlined: "nope",
    hover: expect.stringMatching(/pub fn label\(cents: Int\) -> String.*For a receipt\./s),
    definition: [join(folder, "src/prices.nx"), 2, "label"],
  });
});
