return {
  cmd = { "cclsp", "serve" },
  filetypes = { "eq" },
  root_markers = { "cclsp.toml", ".git" },
  -- The hints give each claim's status.
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
}
