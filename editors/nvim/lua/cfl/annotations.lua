-- The ✓ and ✗ after test strings, and the summary of the file. Neovim shows neither by default.
local M = {}

--- A lens stands after its line, where a long opening comment would push it out of the window.
---@param buffer integer
---@return lsp.Range
local function place_for_lens(buffer)
  local position = { line = 0, character = 0 }
  for number, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, 10, false)) do
    if not line:find('^%s*[#/]') then
      position.line = number - 1
      break
    end
  end
  return { start = position, ['end'] = position }
end

---@param client vim.lsp.Client
---@param buffer integer
local function refresh_lens(client, buffer)
  -- vim.lsp.codelens.refresh drops a call while another is under way, which leaves a stale lens.
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  client:request('textDocument/codeLens', params, function(failure, lenses, context)
    if not failure and vim.api.nvim_buf_is_loaded(buffer) then
      for _, lens in ipairs(lenses or {}) do
        lens.range = place_for_lens(buffer)
      end
      vim.lsp.codelens.on_codelens(nil, lenses, context)
    end
  end, buffer)
end

---@param client vim.lsp.Client
---@param buffer integer
local function enable_lens(client, buffer)
  -- From Neovim 0.12 on, lenses refresh themselves.
  if vim.lsp.codelens.enable then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  vim.api.nvim_create_autocmd('DiagnosticChanged', {
    group = vim.api.nvim_create_augroup('cfl.lens.' .. buffer, {}),
    buffer = buffer,
    callback = function()
      if vim.lsp.buf_is_attached(buffer, client.id) and not client:is_stopped() then
        refresh_lens(client, buffer)
      end
    end,
  })
  refresh_lens(client, buffer)
end

---@param option string
---@return boolean
local function is_on(option)
  return vim.g[option] ~= false and vim.g[option] ~= 0
end

---@param client vim.lsp.Client
---@param buffer integer
function M.enable(client, buffer)
  if is_on('cfl_inlay_hints') and client:supports_method('textDocument/inlayHint') then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  if is_on('cfl_code_lens') and client:supports_method('textDocument/codeLens') then
    enable_lens(client, buffer)
  end
end

return M
