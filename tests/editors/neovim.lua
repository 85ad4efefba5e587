-- nvim --clean --headless -l tests/editors/neovim.lua, with tfae on PATH.
local clone = vim.fn.tempname()
local plugin = clone .. '/editors/nvim'
vim.fn.mkdir(vim.fs.dirname(plugin), 'p')
vim.fn.system({ 'cp', '-R', 'editors/nvim', plugin })
local folder = vim.fn.tempname()
vim.fn.mkdir(folder)

--- The manual's Lua block that contains `mark`, for the plugin's copy.
local function from_manual(mark)
  for block in table.concat(vim.fn.readfile('docs/editors.md'), '\n'):gmatch('```lua\n(.-)```') do
    if block:find(mark, 1, true) then
      return (block:gsub('/path/to/tfae/editors/nvim', plugin))
    end
  end
  error('the manual has no block with ' .. mark)
end

-- The editor under test starts as a user's does, from an init.lua.
local editor
local function launch(init_lua)
  if editor then
    vim.fn.jobstop(editor)
  end
  local init = folder .. '/init.lua'
  vim.fn.writefile(vim.split(init_lua, '\n'), init)
  editor = vim.fn.jobstart({ vim.v.progpath, '--clean', '-n', '-u', init, '--embed', '--headless' }, { rpc = true })
  vim.rpcrequest(editor, 'nvim_command', 'set columns=140')
end

local function start(extra)
  launch(from_manual('runtimepath:append') .. (extra or ''))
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

-- What the user sees, which is not always what the client holds.
local SCREEN = [[(function()
  vim.cmd.redraw()
  local rows = {}
  for row = 1, vim.o.lines do
    for column = 1, vim.o.columns do
      rows[row] = (rows[row] or '') .. vim.fn.screenstring(row, column)
    end
  end
  return table.concat(rows, '\n')
end)()]]

local function open(name, lines)
  vim.fn.mkdir(vim.fs.dirname(folder .. '/' .. name), 'p')
  vim.fn.writefile(lines, folder .. '/' .. name)
  command('silent only | edit! ' .. vim.fn.fnameescape(folder .. '/' .. name))
end

local function edit(name, lines)
  open(name, lines)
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

test('live values are drawn after each edit', function()
  await(SCREEN, 'twice(4) ⇒ 8: Number', true)
  for number = 10, 21 do
    press(('G0ci(%d<Esc>'):format(number))
    await(SCREEN, ('twice(%d) ⇒ %d: Number'):format(number, 2 * number), true)
  end
end)

test('a block is indented as it is typed, and an error shows its message', function()
  edit('typed.trfae', {})
  press('ival a = {<CR>1 + 1<CR>};<Esc>')
  await("table.concat(vim.fn.getline(1, '$'), '|')", 'val a = {|  1 + 1|};')
  await(SCREEN, '}; = 2', true)
  await('#vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.WARN } })', '0')
  press('oa + true<Esc>')
  await(SCREEN, '`+` expects `Number`', true)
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
  await('#vim.lsp.codelens.get(0)', '3')
  command('lua vim.lsp.get_clients()[1]:exec_cmd(vim.lsp.codelens.get(0)[3].command)')
  await(OTHER_WINDOWS, 'x + 2 * 3 ⇒ 7', true)
end)

test('a typed range wins over an earlier selection, and q closes the split from inside', function()
  edit('range.tfae', { '1 + 2 * 3' })
  press('$v4h<Esc>:%TfaeDerive<CR>')
  await(OTHER_WINDOWS, 'τ-Add', true)
  press('<C-w>jq')
  await('#vim.api.nvim_list_wins()', '1')
end)

test('an ill-typed program runs with !, and a sum has its colours', function()
  edit('sum.tfae', { '/* TRFAE + paper */', 'if (true) (λx:num.x)(1) else false' })
  await("vim.fn.synIDattr(vim.fn.synID(2, 1, true), 'name') .. vim.fn.synIDattr(vim.fn.synID(2, 16, true), 'name')",
    'tfaeKeywordtfaeType')
  press(':TfaeRun<CR>')
  await("vim.fn.execute('messages')", 'add ! to the command', true)
  press('<CR>:TfaeRun!<CR>')
  await(OTHER_WINDOWS, '1: no type')
end)

test('formatting leaves the cursor and marks with their code', function()
  edit('format.tfae', { 'val   a=1;val b =  2;', 'a+b' })
  press('f2mmG$:lua vim.lsp.buf.format()<CR>')
  await("vim.fn.getline('.')", 'a + b')
  await("vim.fn.getline('.'):sub(vim.fn.col('.'))", 'b')
end)

test('a worksheet is marked while it is typed', function()
  edit('exercise.derivation', { '∅ ⊢ 1 : ???' })
  await('(vim.diagnostic.get(0)[1] or {}).code', 'E703')
  press('$hhCbool<Esc>')
  await('(vim.diagnostic.get(0)[1] or {}).message', 'τ-Num gives the type `num` here', true)
  press('ciwnum<Esc>:TfaeDerive<CR>')
  await('#vim.diagnostic.get(0)', '0')
  await(OTHER_WINDOWS, '∅ ⊢ 1 : num', true)
end)

test('the tests of a homework project are checked, and nothing is taken from Metals', function()
  open('hw/src/main/scala/kuplrg/TRFAE.scala', { 'package kuplrg' })
  edit('hw/src/test/scala/kuplrg/Spec.scala', { 'class Spec {', '  test(eval("1 < 2"), "false: Boolean")', '}' })
  await('(vim.diagnostic.get(0)[1] or {}).message', 'gives `true: Boolean`', true)
  await("#vim.lsp.get_clients({ bufnr = 0, method = 'textDocument/formatting' })", '0')
  await("#vim.lsp.get_clients({ bufnr = 0, method = 'textDocument/documentSymbol' })", '0')
  press('jf<lt>:TfaeDerive<CR>')
  await(OTHER_WINDOWS, '1 < 2 : Boolean', true)
end)

test('a lens counts the faults that a suite catches, and adds the tests for the others', function()
  edit('hw/src/test/scala/kuplrg/Lacking.scala', { 'class Lacking extends SpecBase {', '}' })
  await(SCREEN, 'This suite catches 0 of', true)
  -- The lens on the screen is older than this edit.
  press('ggA // mine<Esc>:lua vim.lsp.codelens.run()<CR>')
  await(SCREEN, 'testExc(eval(', true)
end)

test('hints are drawn beside those of another server, whose answers come late', function()
  edit('hw/src/test/scala/kuplrg/Two.scala', { 'Expr("/* 한글 */ val aLongName = 1 + 1; aLongName")' })
  command([[lua _G.late = {}; vim.lsp.start({ name = 'metals', cmd = function()
    return { notify = function() return true end, is_closing = function() end, terminate = function() end,
      request = function(method, _, reply)
        if method == 'initialize' then
          reply(nil, { capabilities = { inlayHintProvider = true, textDocumentSync = 1, positionEncoding = 'utf-16' } })
        elseif #vim.fn.getline(1) > 40 then
          reply(nil, { { position = { line = 0, character = 45 }, label = 'Theirs' } })
        end
        return true, 1
      end }
  end }); vim.lsp.inlay_hint.enable(true, { bufnr = 0 })]])
  await(SCREEN, 'Theirs', true)
  await(SCREEN, 'aLongName: Number = 1 + 1; = 2', true)
  press('0ci"3 * 4<Esc>')
  await(SCREEN, '⇒ 12', true)
  assert(not value("vim.fn.execute('messages')"):find('out of range'))
end)

-- nvim-lspconfig's :LspStop and :LspRestart disable and enable a configuration by its name.
test('both clients can be stopped and started again', function()
  for name, file in pairs({ tfae = 'stop.tfae', tfae_hosts = 'stop.md' }) do
    edit(file, name == 'tfae' and { '6 * 7' } or { '```tfae', '6 * 7', '```' })
    await(SCREEN, '⇒ 42', true)
    command(("lua vim.lsp.enable('%s', false)"):format(name))
    await(("#vim.lsp.get_clients({ name = '%s' })"):format(name), '0')
    command('doautocmd InsertLeave')
    assert(value('#vim.lsp.get_clients({ bufnr = 0, _uninitialized = true })') == '0')
    command(("lua vim.lsp.enable('%s')"):format(name))
    press(':%s/6/5/ | write | edit<CR>')
    await(SCREEN, '⇒ 35', true)
  end
end)

test('Markdown is served once it has a fence of ours, and other Scala never', function()
  open('Other.scala', { 'eval("1 +")' })
  assert(value('#vim.lsp.get_clients({ bufnr = 0 })') == '0')
  open('notes.md', { '# Notes' })
  assert(value('#vim.lsp.get_clients({ bufnr = 0 })') == '0')
  press('o```tfae<CR>nowhere<CR>```<Esc>')
  await('(vim.diagnostic.get(0)[1] or {}).lnum', '2')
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

test('an action finds a counterexample for a changed rule', function()
  edit('add.derivation', { 'Γ ⊢ e₁ : num', '--- τ-Add', 'Γ ⊢ e₁ + e₂ : num', '', 'counterexample: ???' })
  await('#vim.diagnostic.get(0)', '1')
  press('G:lua vim.lsp.buf.code_action({ apply = true })<CR>')
  await("vim.fn.getline('$')", 'counterexample: 1 + true')
  press('<CR>')
  await('#vim.diagnostic.get(0)', '0')
end)

test('a long search shows its progress, and can be stopped', function()
  edit('sound.derivation', { 'Γ ⊢ e₁ : num    Γ ⊢ e₂ : num', '--- τ-Add', 'Γ ⊢ e₁ + e₂ : num', 'counterexample: ???' })
  await('#vim.diagnostic.get(0)', '1')
  press('G:lua vim.lsp.buf.code_action({ apply = true })<CR>')
  await(SCREEN, 'programs tried; :TfaeStop', true)
  press(':TfaeStop<CR>')
  await(SCREEN, 'the search was stopped', true)
end)

test('a worksheet is renamed in and formatted, and its counterexample is explained', function()
  edit('tidy.derivation', { 'G = [x: num]', 'G |- x + 1 : num', '     G |- x : num', '     G |- 1 : num' })
  press("gg0:lua vim.lsp.buf.rename('H')<CR>")
  await("vim.fn.getline('$')", '     H |- 1 : num')
  press(':lua vim.lsp.buf.format()<CR>')
  await("vim.fn.getline('$')", '  H |- 1 : num')
  edit('why.derivation', { 'Γ ⊢ e₁ : num', '--- τ-Add', 'Γ ⊢ e₁ + e₂ : num', '', 'counterexample: 1 + true' })
  press('G$K')
  await(SCREEN, 'stuck', true)
  press('0')
end)

test('a topic opens new questions, which are marked', function()
  press(':TfaePractise subty<Tab> 1<CR>')
  await(BUFFER, 'Practice: subtyping, level 1', true)
  await('#vim.diagnostic.get(0)', '5')
  command('bwipeout!')
end)

test('health and help', function()
  command('silent checkhealth tfae')
  await(BUFFER, 'the server is enabled', true)
  assert(not value(BUFFER):find('ERROR'))
  command('helptags ' .. plugin .. '/doc')
  -- Not every build has the parser that colours help pages.
  command('noautocmd help :TfaeDerive')
  await("vim.fn.expand('%:t')", 'tfae.txt')
end)

test('settings reach the server', function()
  start("vim.lsp.config('tfae', { settings = { tfae = { warnings = { unused = false } } } })")
  edit('unused.tfae', { 'val unused = 1;', 'b + c' })
  await('#vim.diagnostic.get(0)', '2')
end)

test('a setting turns a host off', function()
  start("vim.lsp.config('tfae', { settings = { tfae = { embedded = { markdown = false } } } })")
  open('off.md', { '```tfae', 'nowhere', '```' })
  assert(value('#vim.lsp.get_clients({ _uninitialized = true })') == '0')
end)

-- lazy.nvim is in no package index, so this does what its manual says that it does with a plugin.
local LAZY = ('local CLONE = %q\n'):format(clone) .. [[
local function lazy(spec)
  spec.dir = spec.dir or CLONE
  vim.go.loadplugins, vim.go.runtimepath = false, spec.dir .. ',' .. vim.env.VIMRUNTIME
  vim.cmd('runtime filetype.lua')
  vim.iter(vim.fn.glob(spec.dir .. '/{plugin,ftdetect}/*.lua', false, true)):each(vim.cmd.source)
  spec.config(spec)
end
]]
for name, init_lua in pairs({
  ['after `syntax on`'] = "vim.cmd('syntax on | filetype plugin on')\n" .. from_manual('runtimepath:append'),
  ['for lazy.nvim'] = LAZY .. 'lazy' .. from_manual('dir ='),
  ['for lazy.nvim, from a URL'] = LAZY .. 'lazy' .. from_manual('url ='),
}) do
  test('the set-up ' .. name .. ' gives values and lenses', function()
    launch(init_lua)
    edit('setup.tfae', { '6 * 7' })
    await(SCREEN, '⇒ 42', true)
    await(SCREEN, 'Typing derivation', true)
  end)
end

test('a missing binary gets one message with the path and the setting', function()
  start("vim.lsp.config('tfae', { cmd = { '/nowhere/tfae', 'lsp' } })")
  command('edit a.tfae | edit b.flang')
  open('missing.md', { '```tfae', '1', '```' })
  local messages = value("vim.fn.execute('messages')")
  assert(select(2, messages:gsub('/nowhere/tfae', '')) == 1 and messages:find('vim.lsp.config'), messages)
  command('silent checkhealth tfae')
  await(BUFFER, 'cannot run "/nowhere/tfae"', true)
end)

vim.fn.jobstop(editor)
io.write(('neovim: %d passed, %d failed\n'):format(passed, failed))
os.exit(failed == 0 and 0 or 1)
