local M = {}

function M.set_options()
  vim.bo.commentstring = '// %s'
  vim.bo.comments = 's1:/*,mb:*,ex:*/,://'
  vim.bo.expandtab = true
  vim.bo.shiftwidth = 2
  vim.bo.indentexpr = "v:lua.require'tfae.buffer'.indentation()"
  vim.bo.indentkeys = '0},0),0],!^F,o,O'
  vim.b.undo_ftplugin = 'setlocal commentstring< comments< expandtab< shiftwidth< indentexpr< indentkeys<'
  require('tfae.server').is_found()
end

--- A line is one level deeper after an opening bracket or `=`, and one less if it closes a bracket.
---@return integer
function M.indentation()
  local above = vim.fn.prevnonblank(vim.v.lnum - 1)
  local code = vim.fn.getline(above):gsub('%s*//.*', '')
  local opens = code:find('[{(%[]%s*$') or code:find('=>?%s*$')
  local closes = vim.fn.getline(vim.v.lnum):find('^%s*[})%]]')
  return math.max(0, vim.fn.indent(above) + ((opens and 1 or 0) - (closes and 1 or 0)) * vim.fn.shiftwidth())
end

--- Neovim shows neither hints nor lenses unless it is asked to.
---@param buffer integer
function M.show_hints_and_lenses(buffer)
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  M.show_lenses(buffer)
end

---@param buffer integer
function M.show_lenses(buffer)
  if vim.lsp.codelens.enable then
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
