-- A user's whole init.lua, as docs/editors.md gives it.
vim.opt.runtimepath:append(vim.fs.abspath("editors/neovim"))
