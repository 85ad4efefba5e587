-- After an early `syntax on`, Neovim no longer reads `ftdetect`.
require('tfae.filetypes').register()

local group = vim.api.nvim_create_augroup('tfae', {})
vim.api.nvim_create_autocmd('LspAttach', {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'tfae' then
      require('tfae.buffer').show_hints_and_lenses(event.buf)
    elseif client and client.name == 'tfae_hosts' then
      require('tfae.hints').follow(event.buf, client)
      require('tfae.buffer').show_lenses(event.buf)
    end
  end,
})
vim.api.nvim_create_autocmd({ 'FileType', 'InsertLeave', 'BufWritePost' }, {
  group = group,
  callback = function(event)
    local filetype = vim.bo[event.buf].filetype
    if filetype == 'scala' or filetype == 'markdown' then
      require('tfae.hosts').attach(event.buf)
    end
  end,
})

---@param name string
---@param handler string A function of `tfae.commands`.
---@param options vim.api.keyset.user_command
local function define(name, handler, options)
  vim.api.nvim_create_user_command(name, function(command)
    require('tfae.commands')[handler](command)
  end, options)
end

define('TfaeRun', 'run', { nargs = '*', bang = true, desc = 'Run the program' })
define('TfaeStop', 'stop', { desc = 'Stop the search for a counterexample' })
define('TfaeType', 'type', { range = true, desc = 'Show the type of the selection' })
define('TfaeExplain', 'explain', { nargs = '?', desc = 'Explain an error' })
define('TfaePractise', 'practise', {
  nargs = '+',
  desc = 'Open new questions on a topic',
  complete = function(typed)
    return require('tfae.practice').topics(typed)
  end,
})
define('TfaeDerive', 'derive', {
  nargs = '*',
  range = true,
  bang = true,
  desc = 'Show a derivation',
  complete = function(typed)
    return vim.tbl_filter(function(word)
      return vim.startswith(word, typed)
    end, vim.tbl_keys(require('tfae.commands').derive_options))
  end,
})

-- Lenses and code actions open the same split as the commands.
vim.lsp.commands['tfae.server.run'] = function(command)
  require('tfae.commands').show_run(command.arguments[1])
end
vim.lsp.commands['tfae.server.derive'] = function(command)
  require('tfae.commands').show_derivation(command.arguments[1])
end
vim.lsp.commands['tfae.server.counterexample'] = function(command, context)
  require('tfae.search').start(command, context)
end
