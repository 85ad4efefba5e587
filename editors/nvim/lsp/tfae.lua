---@brief
--- A language server for TFAE, its relatives, and Flang. See `:help tfae`.

---@type vim.lsp.Config
return {
  cmd = { 'tfae', 'lsp' },
  filetypes = { 'tfae', 'trfae', 'tafae', 'stfae', 'ptfae', 'tifae', 'flang', 'tfae-derivation' },
  root_markers = { '.git' },
}
