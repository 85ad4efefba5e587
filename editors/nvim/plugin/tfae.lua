---@param name string
---@param handler string A function of `tfae.commands`.
---@param options vim.api.keyset.user_command
local function define(name, handler, options)
  vim.api.nvim_create_user_command(name, function(command)
    require('tfae.commands')[handler](command)
  end, options)
end

define('TfaeRun', 'run', { nargs = '*', desc = 'Run the program' })
define('TfaeType', 'type', { range = true, desc = 'Show the type of the selection' })
define('TfaeExplain', 'explain', { nargs = '?', desc = 'Explain an error' })
define('TfaeDerive', 'derive', {
  nargs = '*',
  range = true,
  desc = 'Show a derivation',
  complete = function(typed)
    return vim.tbl_filter(function(word)
      return vim.startswith(word, typed)
    end, { 'typing', 'evaluation', 'latex' })
  end,
})

-- Lenses and code actions open the same split as the commands.
vim.lsp.commands['tfae.server.run'] = function(command)
  require('tfae.commands').show_run(command.arguments[1])
end
vim.lsp.commands['tfae.server.derive'] = function(command)
  require('tfae.commands').show_derivation(command.arguments[1])
end
