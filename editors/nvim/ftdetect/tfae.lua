local patterns = {}
for _, extension in ipairs({ 'atfae', unpack(require('tfae.languages').filetypes) }) do
  local in_any_case = extension:gsub('%l', function(letter)
    return '[' .. letter .. letter:upper() .. ']'
  end)
  patterns['.*%.' .. in_any_case] = extension == 'atfae' and 'tafae' or extension
end
vim.filetype.add({ pattern = patterns })
