-- Finding the server, and asking it things.
local M = {}

M.advice = "Put tfae on PATH, or call vim.lsp.config('tfae', { cmd = { '/path/to/tfae', 'lsp' } })."

---@return string? program nil if the user starts the server with a function
function M.program()
  local cmd = vim.lsp.config.tfae.cmd
  return type(cmd) == 'table' and cmd[1] or nil
end

--- Whether the binary is there. Neovim only logs one that it cannot find, so this says so, once.
---@return boolean
function M.is_found()
  local program = vim.lsp.is_enabled('tfae') and M.program()
  if program and vim.fn.executable(program) == 0 then
    vim.notify_once(('tfae: cannot run %q. %s'):format(program, M.advice), vim.log.levels.WARN)
    return false
  end
  return true
end

---@return vim.lsp.Client?
function M.client()
  local client = vim.lsp.get_clients({ bufnr = 0, name = 'tfae' })[1]
    or vim.lsp.get_clients({ bufnr = 0, name = 'tfae_hosts' })[1]
  if not client then
    vim.notify('tfae: no server serves this buffer; see :checkhealth tfae', vim.log.levels.WARN)
  end
  return client
end

---@param method string
---@param params table Gets the current buffer and the cursor, unless it has a place.
---@param if_none string What to say if there is no result.
---@param on_result fun(result: any)
function M.request(method, params, if_none, on_result)
  local client = M.client()
  if not client then
    return
  end
  params.textDocument = params.textDocument or vim.lsp.util.make_text_document_params()
  params.position = params.position or vim.lsp.util.make_position_params(0, client.offset_encoding).position
  client:request(method, params, function(failure, result)
    if failure or not result then
      local can_insist = failure and type(failure.data) == 'table' and failure.data.canRunUnchecked
      local advice = can_insist and '; add ! to the command to run it anyway' or ''
      vim.notify('tfae: ' .. (failure and failure.message or if_none) .. advice, vim.log.levels.WARN)
    else
      on_result(result)
    end
  end, 0)
end

return M
