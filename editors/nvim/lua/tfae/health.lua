local M = {}

function M.check()
  vim.health.start('tfae')
  if vim.fn.has('nvim-0.11.3') == 0 then
    return vim.health.error('Neovim 0.11.3 or newer is needed')
  end
  local server = require('tfae.server')
  local program = server.program()
  if program then
    local runs, version = pcall(function()
      return vim.system({ program, '--version' }):wait(5000).stdout:match('^tfae %S+')
    end)
    if runs and version then
      vim.health.ok(('%s, at %s'):format(version, vim.fn.exepath(program)))
    else
      vim.health.error(('cannot run %q'):format(program), server.advice)
    end
  end
  if vim.lsp.is_enabled('tfae') or #vim.lsp.get_clients({ name = 'tfae' }) > 0 then
    vim.health.ok('the server is enabled')
  else
    vim.health.warn('the server is not enabled', "Add vim.lsp.enable('tfae') to your init.lua.")
  end
end

return M
