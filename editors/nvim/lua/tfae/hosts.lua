-- Programs inside Scala tests and Markdown. They have a client of their own, which offers nothing
-- that would compete with the host's server: no formatting, outline or renaming.
local languages = require('tfae.languages')

local M = {}

---@param word string?
---@return boolean
local function is_language(word)
  word = (word or ''):lower()
  return vim.list_contains({ 'atfae', 'patfae', 'paper', 'derivation' }, word)
    or vim.list_contains(languages.filetypes, word)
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
local MARKS = { markdown = '[`~][`~][`~][%s{.]*(%a+)', scala = '/%*%s*(%a+)%s*[*+]' }

---@param buffer integer
---@param filetype string
---@return boolean
local function holds_programs(buffer, filetype)
  return filetype == 'scala' and is_homework(vim.api.nvim_buf_get_name(buffer))
    or vim.iter(vim.api.nvim_buf_get_lines(buffer, 0, -1, false)):any(function(line)
      return is_language(line:match(MARKS[filetype]))
    end)
end

--- Whether a Scala or Markdown buffer has programs of ours, and the user wants them served.
---@param buffer integer
---@return boolean
function M.is_wanted(buffer)
  local filetype = vim.bo[buffer].filetype
  return vim.tbl_get(vim.lsp.config.tfae, 'settings', 'tfae', 'embedded', filetype) ~= false
    and holds_programs(buffer, filetype)
    and require('tfae.server').is_found()
end

local has_been_enabled = false

--- Attaches to the buffer if it is wanted. The client is enabled only once, so `:LspStop` holds.
---@param buffer integer
function M.attach(buffer)
  if not has_been_enabled and vim.lsp.is_enabled('tfae') and M.is_wanted(buffer) then
    has_been_enabled = true
    local main = vim.lsp.config.tfae
    vim.lsp.config('tfae_hosts', { cmd = main.cmd, settings = main.settings, capabilities = main.capabilities })
    vim.lsp.enable('tfae_hosts')
  end
  local is_served = #vim.lsp.get_clients({ bufnr = buffer, name = 'tfae_hosts' }) > 0
  if vim.lsp.is_enabled('tfae_hosts') and vim.bo[buffer].buftype == '' and not is_served and M.is_wanted(buffer) then
    vim.lsp.start(vim.lsp.config.tfae_hosts, { bufnr = buffer })
  end
end

return M
