-- New questions on a topic, from `tfae practice`.
local server = require('tfae.server')

local M = {}

---@param words string[]
---@return string? text
---@return string? refusal
local function ask(words)
  local command = { server.program() or 'tfae', 'practice', unpack(words) }
  local is_started, process = pcall(vim.system, command, { text = true })
  if not is_started then
    return nil, 'tfae: cannot run the binary. ' .. server.advice
  end
  local done = process:wait()
  return done.code == 0 and done.stdout or nil, vim.trim(done.stderr or '')
end

---@param typed string
---@return string[]
function M.topics(typed)
  local names = {}
  for name in (ask({}) or ''):gmatch('(%S+)  +[^\n]*') do
    if vim.startswith(name, typed) then
      table.insert(names, name)
    end
  end
  return names
end

--- Opens a worksheet in a new buffer. It has no file until the student writes it.
---@param topic string
---@param level string?
function M.open(topic, level)
  local text, refusal = ask({ '--level', level or '2', '--', topic })
  if not text then
    vim.notify(refusal or '', vim.log.levels.WARN)
    return
  end
  local seed = text:match('seed (%d+)')
  vim.cmd.tabedit(vim.fn.fnameescape(('%s-%s.derivation'):format(topic, seed)))
  if vim.fn.line('$') == 1 then
    vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.split(vim.trim(text), '\n'))
  end
end

return M
