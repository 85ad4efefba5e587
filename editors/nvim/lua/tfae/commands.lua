local server = require('tfae.server')
local split = require('tfae.split')

local M = {}

---@alias tfae.Invocation vim.api.keyset.create_user_command.command_args

--- The visual selection or the lines that a command was given.
---@param command tfae.Invocation
---@param encoding string
---@return lsp.Range?
local function given_range(command, encoding)
  -- A command is told only its lines. What was typed says whether they stand for the selection.
  local is_typed_out = vim.fn.histget(':'):match('^[%s:%%%d,;.$+-]+Tfae')
  if command.range == 0 then
    return nil
  elseif not is_typed_out and vim.fn.line("'<") == command.line1 and vim.fn.line("'>") == command.line2 then
    return vim.lsp.util.make_given_range_params(nil, nil, 0, encoding).range
  end
  return {
    start = { line = command.line1 - 1, character = 0 },
    ['end'] = { line = command.line2, character = 0 },
  }
end

---@param params table As for `tfae/run`.
function M.show_run(params)
  server.request('tfae/run', params, 'this buffer is not open on the server', function(ran)
    local outcome = ran.result
    if type(outcome) ~= 'string' then
      outcome = ('error on line %d: %s'):format(ran.error.range.start.line + 1, ran.error.message)
    end
    split.show(ran.output:gsub('[^\n]$', '%0\n') .. outcome, 'text')
  end)
end

---@param params table As for `tfae/derivation`.
function M.show_derivation(params)
  params.width = vim.o.columns - 2
  server.request('tfae/derivation', params, 'there is no expression here', function(derived)
    split.show(derived.content, params.format == 'latex' and 'tex' or 'text')
  end)
end

---@param command tfae.Invocation
function M.run(command)
  M.show_run({ arguments = command.fargs, unchecked = command.bang })
end

---@type table<string, string> The parameter that each word of `:TfaeDerive` sets.
M.derive_options = {
  typing = 'kind',
  evaluation = 'kind',
  latex = 'format',
  outline = 'format',
  worksheet = 'format',
  paper = 'notation',
  source = 'notation',
}

---@param command tfae.Invocation
function M.derive(command)
  local client = server.client()
  if not client then
    return
  end
  local params = { range = given_range(command, client.offset_encoding), unchecked = command.bang }
  for _, word in ipairs(command.fargs) do
    params[M.derive_options[word] or 'kind'] = word
  end
  M.show_derivation(params)
end

---@param command tfae.Invocation
function M.type(command)
  local client = server.client()
  if not client then
    return
  end
  local range = given_range(command, client.offset_encoding)
    or vim.lsp.util.make_range_params(0, client.offset_encoding).range
  server.request('tfae/typeOfSelection', { range = range }, 'there is no expression here', function(typed)
    vim.lsp.util.open_floating_preview({ typed.type }, vim.bo.filetype)
  end)
end

---@param command tfae.Invocation
function M.explain(command)
  local on_line = vim.diagnostic.get(0, { lnum = vim.fn.line('.') - 1 })[1]
  local code = command.fargs[1] or on_line and on_line.code or ''
  local if_none = 'put the cursor on a line with an error, or give a code such as E301'
  server.request('tfae/explain', { code = code }, if_none, function(page)
    split.show(page, 'markdown')
  end)
end

---@param command tfae.Invocation
function M.practise(command)
  require('tfae.practice').open(command.fargs[1], command.fargs[2])
end

function M.stop()
  require('tfae.search').stop()
end

return M
