-- Highlighting until the server's semantic tokens arrive, and without a server.
local M = {}

---@param filetype string
function M.define(filetype)
  vim.cmd([[
    syntax match tfaeNumber /\<\d\+\>/
    syntax match tfaeOperator /[-+*\/%<>=!&|@→×≤≥≠⊢⇒↦∈∉]\|::/
    syntax match tfaeKeyword /[λΛ∀]/
    syntax match tfaeType /[⊤⊥]/
    syntax match tfaeTodo /???/
    syntax iskeyword a-z,A-Z,48-57,_
    syntax match tfaeComment /\/\/.*/ contains=@Spell
    syntax region tfaeBlockComment start=/\/\*/ end=/\*\// contains=tfaeBlockComment,@Spell
    syntax sync minlines=200
    highlight default link tfaeBlockComment Comment
  ]])
  if filetype == 'flang' then
    vim.cmd([[syntax region tfaeString start=/"/ skip=/\\./ end=/"\|$/]])
  end
  local languages = require('tfae.languages')
  for _, summand in ipairs(languages.summands(filetype)) do
    for group, words in pairs(languages.words[summand]) do
      vim.cmd(('syntax keyword tfae%s %s'):format(group, words))
    end
  end
  for group in ('Boolean Comment Keyword Number Operator String Todo Type'):gmatch('%a+') do
    vim.api.nvim_set_hl(0, 'tfae' .. group, { link = group, default = true })
  end
  vim.b.current_syntax = filetype
end

return M
