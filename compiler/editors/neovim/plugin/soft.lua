vim.filetype.add({ extension = { soft = "soft", core = "softcore" } })
vim.lsp.config("soft", { cmd = { "soft", "lsp" }, filetypes = { "soft", "softcore" }, root_markers = { ".git" } })
vim.lsp.enable("soft")
