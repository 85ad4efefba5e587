-- Programs inside Scala tests and Markdown. They have a client of their own, which offers nothing
-- that would compete with the host's server: no formatting, outline or renaming.
local languages = require('tfae.languages')

local M = {}

---@param word string?
---@return boolean
local function is_language(word)
  word = (word or ''):lower()
  return word == 'atfae' or word == 'paper' or vim.list_contains(languages.filetypes, word)
end

---@param path string
---@return boolean
local function is_homework(path)
  for folder in vim.fs.parents(path) do
    for name in vim.fs.dir(folder .. '/src/main/scala/kuplrg') do
      if is_language(name:match('^(%a+)%.scala$')) then
        return true
      end
    end
  end
  return false
end

---@type table<string, string> By file type: what stands before the name of a program's language.
local MARKS = { markdown = '[`~][`~][`~]%s*(%a+)', scala = '/%*%s*(%a+)%s*[*+]' }

---@param buffer integer
---@param filetype string
---@return boolean
local function holds_programs(buffer, filetype)
  return filetype == 'scala' and is_homework(vim.api.nvim_buf_get_name(buffer))
    or vim.iter(vim.api.nvim_buf_get_lines(buffer, 0, -1, false)):any(function(line)
      return is_language(line:match(MARKS[filetype]))
    end)
end

--- Attaches to a Scala or Markdown buffer, if it has programs of ours.
---@param buffer integer
function M.attach(buffer)
  local filetype, config = vim.bo[buffer].filetype, vim.lsp.config.tfae
  local is_wanted = vim.lsp.is_enabled('tfae')
    and vim.bo[buffer].buftype == ''
    and vim.tbl_get(config, 'settings', 'tfae', 'embedded', filetype) ~= false
    and #vim.lsp.get_clients({ bufnr = buffer, name = 'tfae_hosts' }) == 0
  if is_wanted and holds_programs(buffer, filetype) then
    vim.lsp.start({
      name = 'tfae_hosts',
      cmd = config.cmd,
      settings = config.settings,
      capabilities = config.capabilities,
      init_options = { hostsOnly = true },
    }, { bufnr = buffer })
  end
end

return M
