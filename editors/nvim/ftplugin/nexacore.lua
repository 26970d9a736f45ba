if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = "// %s"
vim.bo.comments = ":///,://"
vim.bo.expandtab = true
vim.bo.shiftwidth = 4
vim.bo.softtabstop = 4
vim.bo.suffixesadd = ".nx"
vim.cmd("setlocal formatoptions-=t formatoptions+=croql")
vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< softtabstop<"
  .. " suffixesadd< formatoptions< omnifunc< tagfunc<"

if vim.g.nexacore_lsp ~= false and vim.g.nexacore_lsp ~= 0 then
  require("nexacore.lsp").attach(vim.api.nvim_get_current_buf())
end
