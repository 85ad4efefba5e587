local M = {}

--- Gives each of our extensions, in any letter case, its file type.
function M.register()
  local by_extension = { atfae = 'tafae', derivation = 'tfae-derivation' }
  for _, language in ipairs(require('tfae.languages').filetypes) do
    by_extension[language] = language
  end
  local patterns = {}
  for extension, filetype in pairs(by_extension) do
    local in_any_case = extension:gsub('%l', function(letter)
      return '[' .. letter .. letter:upper() .. ']'
    end)
    patterns['.*%.' .. in_any_case] = filetype
  end
  vim.filetype.add({ pattern = patterns })
end

return M
