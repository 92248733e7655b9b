return {
  cmd = { "cclsp", "serve" },
  filetypes = { "eq" },
  root_markers = { "cclsp.toml", ".git" },
  -- The hints give each claim's status, and the lenses its explanation.
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    vim.api.nvim_create_autocmd({ "DiagnosticChanged", "CursorHold" }, {
      buffer = buffer,
      group = vim.api.nvim_create_augroup("cclsp." .. buffer, {}),
      callback = function() vim.lsp.codelens.refresh({ bufnr = buffer }) end,
    })
    vim.keymap.set("n", "grx", vim.lsp.codelens.run, { buffer = buffer, desc = "Explain the claim" })
  end,
}
