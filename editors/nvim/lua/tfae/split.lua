-- The one read-only split in which results are shown.
local M = {}

---@type integer?
local window

--- Shows `text` below, and leaves the cursor where it is.
---@param text string
---@param filetype string
function M.show(text, filetype)
  local lines = vim.split(text:gsub('\n$', ''), '\r?\n')
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].modeline = false
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].filetype = filetype
  vim.b[buffer].tfae_split = true
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer, desc = 'Close' })

  local height = math.max(1, math.min(#lines, math.floor(vim.o.lines / 2)))
  local is_here = window and vim.list_contains(vim.api.nvim_tabpage_list_wins(0), window)
  if window and is_here and vim.b[vim.api.nvim_win_get_buf(window)].tfae_split then
    vim.api.nvim_win_set_buf(window, buffer)
    vim.api.nvim_win_set_height(window, height)
  else
    window = vim.api.nvim_open_win(buffer, false, { split = 'below', win = -1, height = height })
  end
  local options = vim.wo[window][0]
  options.wrap, options.number, options.relativenumber = false, false, false
end

return M
