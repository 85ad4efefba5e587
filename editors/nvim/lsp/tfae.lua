---@brief
--- A language server for TFAE, its relatives, and Flang. See `:help tfae`.

---@type vim.lsp.Config
return {
  cmd = { 'tfae', 'lsp' },
  filetypes = { 'tfae', 'trfae', 'tafae', 'stfae', 'ptfae', 'tifae', 'flang' },
  root_markers = { '.git' },
  -- Live values are inlay hints, which Neovim hides unless asked.
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
}
