vim.filetype.add({ extension = { soft = "soft" } })
vim.lsp.config("soft", { cmd = { "soft", "lsp" }, filetypes = { "soft" }, root_markers = { ".git" } })
vim.lsp.enable("soft")
