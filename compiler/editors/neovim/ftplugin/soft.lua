vim.bo.commentstring = "-- %s"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.lsp.inlay_hint.enable(true, { bufnr = 0 })

-- There are colours once the parser has been built.
if vim.treesitter.language.add("soft") then
  vim.treesitter.start()
end
