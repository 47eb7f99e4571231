-- Where results are shown.
local M = {}

local FILETYPES = { cfg = 'cfgrammar', pda = 'pda', json = 'json', jff = 'xml' }

---@param text string
---@return string[]
local function lines(text)
  return vim.split(text:gsub('\r?\n$', ''), '\r?\n')
end

---@type integer?
local report

--- Shows text below the file, in one window that each report reuses. The cursor stays.
---@param text string
function M.report(text)
  if not (report and vim.api.nvim_buf_is_loaded(report)) then
    report = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(report, 'cfl://test')
    vim.bo[report].bufhidden = 'wipe'
    vim.bo[report].filetype = 'cflreport'
    vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = report, desc = 'Close the report' })
  end
  local content = lines(text)
  vim.bo[report].modifiable = true
  vim.api.nvim_buf_set_lines(report, 0, -1, false, content)
  vim.bo[report].modifiable = false
  local window = vim.fn.bufwinid(report)
  if window == -1 then
    window = vim.api.nvim_open_win(report, false, { split = 'below', style = 'minimal' })
    vim.wo[window][0].wrap = false
  end
  vim.api.nvim_win_set_height(window, math.min(#content, math.floor(vim.o.lines / 2)))
  vim.api.nvim_win_set_cursor(window, { 1, 0 })
end

--- Opens an unsaved buffer beside the file, under a name that no file or buffer has.
---@param stem string
---@param output { kind: string, text: string }
function M.beside(stem, output)
  local name, copy = ('%s.%s'):format(stem, output.kind), 1
  while vim.uv.fs_stat(name) or vim.fn.bufexists(name) == 1 do
    copy = copy + 1
    name = ('%s-%d.%s'):format(stem, copy, output.kind)
  end
  local buffer = vim.api.nvim_create_buf(true, false)
  vim.api.nvim_buf_set_name(buffer, name)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines(output.text))
  vim.api.nvim_open_win(buffer, true, { split = 'right' })
  vim.bo[buffer].filetype = FILETYPES[output.kind] or 'text'
end

return M
