local M = {}

---@type string[]
M.filetypes = { 'tfae', 'trfae', 'tafae', 'stfae', 'ptfae', 'tifae', 'flang' }

---@class tfae.Words
---@field Keyword string
---@field Type? string
---@field Boolean? string

---@type table<string, tfae.Words> By file type, then by highlight group.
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
  flang = {
    Keyword = 'and case catch con data else fun if let of then throw try type with',
    Type = 'Bool Integer List String Unit',
    Boolean = 'True False',
  },
}

return M
