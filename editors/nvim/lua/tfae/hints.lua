-- Inlay hints in a buffer that has another server, such as Metals. When one server answers after an
-- edit, Neovim draws the other's old hints too, and fails with "col out of range" (neovim#36318).
local M = {}

local namespace = vim.api.nvim_create_namespace('tfae.hints')

---@param buffer integer
---@param client vim.lsp.Client
local function draw(buffer, client)
  local version = vim.lsp.util.buf_versions[buffer]
  local last = { line = vim.api.nvim_buf_line_count(buffer), character = 0 }
  local params = {
    textDocument = vim.lsp.util.make_text_document_params(buffer),
    range = { start = { line = 0, character = 0 }, ['end'] = last },
  }
  client:request('textDocument/inlayHint', params, function(_, hints)
    if not vim.api.nvim_buf_is_loaded(buffer) or vim.lsp.util.buf_versions[buffer] ~= version then
      return
    end
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
    for _, hint in ipairs(hints or {}) do
      local row = hint.position.line
      local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] or ''
      local column = vim.str_byteindex(line, client.offset_encoding, hint.position.character, false)
      vim.api.nvim_buf_set_extmark(buffer, namespace, row, column, {
        virt_text = { { (hint.paddingLeft and ' ' or '') .. hint.label, 'LspInlayHint' } },
        virt_text_pos = 'inline',
        strict = false,
      })
    end
  end, buffer)
end

--- Keeps the hints of `client` drawn until it leaves the buffer.
---@param buffer integer
---@param client vim.lsp.Client
function M.follow(buffer, client)
  local group = vim.api.nvim_create_augroup('tfae.hints.' .. buffer, {})
  vim.api.nvim_create_autocmd({ 'LspNotify', 'LspDetach' }, {
    group = group,
    buffer = buffer,
    callback = function(event)
      if event.data.client_id ~= client.id then
        return
      elseif event.event == 'LspDetach' then
        vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
        vim.api.nvim_clear_autocmds({ group = group })
      elseif event.data.method == 'textDocument/didChange' then
        draw(buffer, client)
      end
    end,
  })
  draw(buffer, client)
end

return M
