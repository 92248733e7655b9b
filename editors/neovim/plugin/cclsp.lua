vim.filetype.add({ extension = { eq = "eq" } })
vim.lsp.enable("cclsp")
