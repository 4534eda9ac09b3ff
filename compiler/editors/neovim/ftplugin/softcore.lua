vim.bo.commentstring = "-- %s"
vim.lsp.inlay_hint.enable(true, { bufnr = 0 })
