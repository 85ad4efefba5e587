local M = {}

function M.set_options()
  vim.bo.commentstring = '// %s'
  vim.bo.comments = 's1:/*,mb:*,ex:*/,://'
  vim.bo.expandtab = true
  vim.bo.shiftwidth = 2
  vim.b.undo_ftplugin = 'setlocal commentstring< comments< expandtab< shiftwidth<'
  require('tfae.server').warn_if_missing()
end

--- Neovim shows neither hints nor lenses unless it is asked to.
---@param buffer integer
---@param client vim.lsp.Client
function M.show_hints_and_lenses(buffer, client)
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  if not client:supports_method('textDocument/codeLens') then
    return
  elseif vim.lsp.codelens.enable then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  local function refresh()
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
  local group = vim.api.nvim_create_augroup('tfae.lenses.' .. buffer, {})
  vim.api.nvim_create_autocmd({ 'TextChanged', 'InsertLeave' }, { group = group, buffer = buffer, callback = refresh })
  refresh()
end

return M
