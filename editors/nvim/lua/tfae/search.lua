-- The search for a counterexample. Neovim shows no progress by itself, and has no way to cancel it.
local M = {}

---@type { client: vim.lsp.Client, request: integer }?
local running

---@param text string
local function show(text)
  vim.api.nvim_echo({ { text } }, false, {})
end

local function finish()
  running = nil
  vim.api.nvim_create_augroup('tfae.search', {})
end

function M.stop()
  if running then
    running.client:cancel_request(running.request)
    finish()
    show('tfae: the search was stopped')
  end
end

---@param command lsp.Command
---@param context { client_id: integer, bufnr: integer }
function M.start(command, context)
  M.stop()
  local client = assert(vim.lsp.get_client_by_id(context.client_id))
  local search = { client = client }
  local params = { command = command.command, arguments = command.arguments }
  local _, request = client:request('workspace/executeCommand', params, function(failure)
    if running == search then
      finish()
      if failure then
        vim.notify('tfae: ' .. failure.message, vim.log.levels.WARN)
      end
    end
  end, context.bufnr)
  search.request = request
  running = request and search
  vim.api.nvim_create_autocmd('LspProgress', {
    group = vim.api.nvim_create_augroup('tfae.search', {}),
    callback = function(event)
      local message = event.data.client_id == client.id and event.data.params.value.message
      if message then
        show(('tfae: %s; :TfaeStop stops the search'):format(message))
      end
    end,
  })
end

return M
