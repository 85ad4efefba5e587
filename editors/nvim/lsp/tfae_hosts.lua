---@brief
--- The client for programs inside Scala tests and Markdown. The plugin enables it with `tfae`.

---@type vim.lsp.Config
return {
  cmd = { 'tfae', 'lsp' },
  filetypes = { 'scala', 'markdown' },
  init_options = { hostsOnly = true },
  root_dir = function(buffer, start)
    if require('tfae.hosts').is_wanted(buffer) then
      start(nil)
    end
  end,
  on_init = function(client)
    -- Neovim mixes up the hints of two servers in one buffer, so `tfae.hints` draws ours.
    client.server_capabilities.inlayHintProvider = nil
  end,
}
