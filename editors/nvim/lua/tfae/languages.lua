local M = {}

---@type string[]
M.filetypes = { 'tfae', 'trfae', 'tafae', 'stfae', 'ptfae', 'tifae', 'flang' }

---@class tfae.Words
---@field Keyword string
---@field Type? string
---@field Boolean? string

---@type table<string, tfae.Words> By file type or summand, then by highlight group.
M.words = {
  tfae = { Keyword = 'val', Type = 'Number' },
  trfae = { Keyword = 'val def if else', Type = 'Number Boolean', Boolean = 'true false' },
  tafae = {
    Keyword = 'val def if else enum case match',
    Type = 'Number Boolean',
    Boolean = 'true false',
  },
  stfae = { Keyword = 'val exit', Type = 'Number Top Bot' },
  ptfae = { Keyword = 'val forall', Type = 'Number' },
  tifae = { Keyword = 'val def if else', Boolean = 'true false' },
  paper = { Type = 'num bool' },
  ['tfae-derivation'] = { Keyword = 'by' },
  flang = {
    Keyword = 'and case catch con data else fun if let of then throw try type with',
    Type = 'Bool Integer List String Unit',
    Boolean = 'True False',
  },
}

--- The file type's language, and those that a leading comment such as `/* TRFAE + paper */` adds.
---@param filetype string
---@return string[]
function M.summands(filetype)
  if filetype == 'tfae-derivation' then
    return { filetype, 'tafae', 'stfae', 'ptfae', 'paper' }
  end
  local sum = vim.fn.getline(vim.fn.nextnonblank(1)):lower():match('^%s*/[/*]([%a%s+]*%+[%a%s+]*)') or ''
  return vim.tbl_filter(function(word)
    return M.words[word] ~= nil
  end, vim.split(filetype .. '+' .. sum:gsub('atfae', 'tafae'):gsub('%s', ''), '+', { plain = true }))
end

return M
