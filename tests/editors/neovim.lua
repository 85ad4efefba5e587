-- nvim --clean --headless -l tests/editors/neovim.lua, with tfae on PATH.
local plugin = vim.fn.tempname()
vim.fn.system({ 'cp', '-R', 'editors/nvim', plugin })
local folder = vim.fn.tempname()
vim.fn.mkdir(folder)

-- The editor under test starts as a user's does, from an init.lua.
local editor
local function start(extra)
  if editor then
    vim.fn.jobstop(editor)
  end
  local init = folder .. '/init.lua'
  local lines = { ('vim.opt.runtimepath:append(%q)'):format(plugin), extra or '', "vim.lsp.enable('tfae')" }
  vim.fn.writefile(lines, init)
  editor = vim.fn.jobstart({ vim.v.progpath, '--clean', '-n', '-u', init, '--embed', '--headless' }, { rpc = true })
end

local function value(expression)
  local result = vim.rpcrequest(editor, 'nvim_exec_lua', 'return ' .. expression, {})
  return result == vim.NIL and '' or tostring(result)
end

local function press(keys)
  vim.rpcrequest(editor, 'nvim_input', keys)
end

local function command(text)
  vim.rpcrequest(editor, 'nvim_command', text)
end

--- Waits until `expression` is `wanted`, or with `is_part`, contains it.
local function await(expression, wanted, is_part)
  local seen
  local function is_there()
    seen = value(expression)
    return seen == wanted or is_part and seen:find(wanted, 1, true) ~= nil
  end
  assert(vim.wait(30000, is_there, 20), ('%s is %q, not %q'):format(expression, seen, wanted))
end

local OTHER_WINDOWS = [[vim.iter(vim.api.nvim_list_wins()):skip(1):map(function(window)
  return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false), '\n')
end):join('\n')]]

local function edit(name, lines)
  vim.fn.writefile(lines, folder .. '/' .. name)
  command('silent only | edit! ' .. vim.fn.fnameescape(folder .. '/' .. name))
  await('#vim.lsp.get_clients({ bufnr = 0 })', '1')
end

local passed, failed = 0, 0
local function test(name, body)
  local is_fine, why = pcall(body)
  passed, failed = passed + (is_fine and 1 or 0), failed + (is_fine and 0 or 1)
  io.write(is_fine and 'ok    ' or 'FAIL  ', name, is_fine and '' or ': ' .. why, '\n')
end

start()

test('a diagnostic appears, is explained, and clears with an edit', function()
  edit('[hw 1] 과제.tfae', { 'val f = (x: Number) => x;', '/* 한글😀 */ f(f)' })
  await('(vim.diagnostic.get(0)[1] or {}).col', '19')
  press('G:TfaeExplain<CR>')
  await(OTHER_WINDOWS, '# E301', true)
  press('$hr1')
  await('#vim.diagnostic.get(0)', '0')
end)

test('the hover float shows the type, and the cursor jumps', function()
  edit('jump.tfae', { 'val twice = (x: Number) => x * 2;', 'twice(4)' })
  press('G0K')
  await(OTHER_WINDOWS, 'twice: Number => Number', true)
  press('<C-]>')
  await("table.concat(vim.api.nvim_win_get_cursor(0), ':')", '1:4')
end)

test('the result is shown as a hint', function()
  await('vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 }))', '⇒ 8: Number', true)
end)

test(':TfaeRun shows the output and the result or the error', function()
  edit('run.flang', { 'print (arg 0);', '6 / size (arg 0)' })
  command('TfaeRun abc')
  await(OTHER_WINDOWS, 'abc\n2: Integer')
  command('TfaeRun')
  await(OTHER_WINDOWS, 'error on line 1', true)
  await('#vim.api.nvim_list_wins()', '2')
end)

test(':TfaeDerive shows the program or the selection', function()
  edit('derive.tfae', { 'val x = 1;', 'x + 2 * 3' })
  command('TfaeDerive')
  await(OTHER_WINDOWS, 'τ-Val', true)
  press('G$v4h:TfaeDerive evaluation<CR>')
  await(OTHER_WINDOWS, '⊢ 2 * 3 ⇒ 6', true)
  assert(not value(OTHER_WINDOWS):find('Add'))
  command('TfaeDerive latex')
  await(OTHER_WINDOWS, '\\begin{prooftree}', true)
end)

test('a lens opens the same split', function()
  command('lua vim.lsp.codelens.refresh()')
  await('#vim.lsp.codelens.get(0)', '3')
  command('lua vim.lsp.get_clients()[1]:exec_cmd(vim.lsp.codelens.get(0)[3].command)')
  await(OTHER_WINDOWS, 'x + 2 * 3 ⇒ 7', true)
end)

test(':TfaeType shows the type of a visual selection', function()
  edit('type.trfae', { 'if (1 < 2) 3 else 4' })
  press('f1v4l:TfaeType<CR>')
  await(OTHER_WINDOWS, 'Boolean')
  press('V:TfaeType<CR>')
  await(OTHER_WINDOWS, 'Number')
end)

test('each file type has its keywords and comments', function()
  local group = "vim.fn.synIDattr(vim.fn.synID(%d, %d, true), 'name')"
  for name, expected in pairs({
    ['a.tfae'] = { 'tfae', '' },
    ['b.TRFAE'] = { 'trfae', 'tfaeKeyword' },
    ['c.atfae'] = { 'tafae', 'tfaeKeyword' },
    ['d.stfae'] = { 'stfae', '' },
    ['e.ptfae'] = { 'ptfae', '' },
    ['f.tifae'] = { 'tifae', 'tfaeKeyword' },
    ['g.flang'] = { 'flang', 'tfaeKeyword' },
  }) do
    edit(name, { 'if', '/* /* */ a */ 1' })
    await('vim.bo.filetype', expected[1])
    await(group:format(1, 1), expected[2])
    await(group:format(2, 10), 'tfaeBlockComment')
    await(group:format(2, 15), 'tfaeNumber')
    press('gcc')
    await('vim.fn.getline(1)', '// if')
  end
end)

local BUFFER = "table.concat(vim.fn.getline(1, '$'), '\\n')"

test('health and help', function()
  command('silent checkhealth tfae')
  await(BUFFER, 'the server is enabled', true)
  assert(not value(BUFFER):find('ERROR'))
  command('helptags ' .. plugin .. '/doc')
  command('help :TfaeDerive')
  await("vim.fn.expand('%:t')", 'tfae.txt')
end)

test('settings reach the server', function()
  start("vim.lsp.config('tfae', { settings = { tfae = { warnings = { unused = false } } } })")
  edit('unused.tfae', { 'val unused = 1;', 'b + c' })
  await('#vim.diagnostic.get(0)', '2')
end)

test('a missing binary gets one message with the path and the setting', function()
  start("vim.lsp.config('tfae', { cmd = { '/nowhere/tfae', 'lsp' } })")
  command('edit a.tfae | edit b.flang')
  local messages = value("vim.fn.execute('messages')")
  assert(select(2, messages:gsub('/nowhere/tfae', '')) == 1 and messages:find('vim.lsp.config'), messages)
  command('silent checkhealth tfae')
  await(BUFFER, 'cannot run "/nowhere/tfae"', true)
end)

vim.fn.jobstop(editor)
io.write(('neovim: %d passed, %d failed\n'):format(passed, failed))
os.exit(failed == 0 and 0 or 1)
