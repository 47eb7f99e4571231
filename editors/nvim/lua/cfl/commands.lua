-- :CflTest, :CflConvert and :CflDraw.
local server = require('cfl.server')
local windows = require('cfl.windows')

local M = {}

---@class cfl.Verdict
---@field input string
---@field accepted boolean? Missing past a limit.
---@field reason string?
---@field expected boolean?
---@field explanation { text: string }?

---@param verdict cfl.Verdict
---@return string
local function sentence(verdict)
  local word = ({ [true] = 'accepted', [false] = 'rejected' })[verdict.accepted] or 'not decided'
  local input = verdict.input == '' and 'ε' or verdict.input
  return ('%s is %s%s'):format(input, word, verdict.reason and ': ' .. verdict.reason or '')
end

---@param tests cfl.Verdict[]
local function report_tests(tests)
  if #tests == 0 then
    return vim.notify('cfl: the file has no %accepts or %rejects line. Try :CflTest STRING')
  end
  local failed, passed = {}, {}
  for _, test in ipairs(tests) do
    local passes = test.accepted == test.expected
    table.insert(passes and passed or failed, (passes and '✓ ' or '✗ ') .. sentence(test))
  end
  local summary = ('%d of %d tests pass'):format(#passed, #tests)
  windows.report(vim.iter({ summary, failed, passed }):flatten():join('\n'))
end

---@param buffer integer
---@param verdict cfl.Verdict
local function add_test(buffer, verdict)
  if type(verdict.accepted) == 'boolean' then
    server.ask(buffer, 'cfl.addTest', { input = verdict.input, accepts = verdict.accepted }, function(edit, client)
      vim.lsp.util.apply_workspace_edit(edit, client.offset_encoding)
    end)
  end
end

---@param input string Empty for the file's own tests.
---@param add boolean Whether the string becomes one of them.
function M.test(input, add)
  local buffer = vim.api.nvim_get_current_buf()
  if input == '' then
    return server.ask(buffer, 'cfl.test', {}, report_tests)
  end
  server.ask(buffer, 'cfl.test', { inputs = { input }, explain = true }, function(verdicts)
    local verdict = verdicts[1] ---@type cfl.Verdict
    windows.report(verdict.explanation.text)
    if add then
      add_test(buffer, verdict)
    end
  end)
end

---@param target string Empty to choose from a list.
function M.convert(target)
  local buffer = vim.api.nvim_get_current_buf()
  local stem = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ':r')
  ---@param to string
  local function convert(to)
    server.ask(buffer, 'cfl.convert', { to = to }, function(output)
      windows.beside((stem == '' and 'untitled' or stem) .. (to == output.kind and '' or '.' .. to), output)
    end)
  end
  if target ~= '' then
    return convert(target)
  end
  server.ask(buffer, 'cfl.targets', {}, function(targets)
    vim.ui.select(targets, {
      prompt = 'Convert:',
      format_item = function(it)
        return ('%s (%s)'):format(it.title, it.name)
      end,
    }, function(choice)
      if choice then
        convert(choice.name)
      end
    end)
  end)
end

---@param prefix string
---@return string[]
function M.complete_target(prefix)
  local buffer = vim.api.nvim_get_current_buf()
  local client = server.client(buffer)
  local params = server.params(buffer, 'cfl.targets', {})
  local response = client and client:request_sync('workspace/executeCommand', params, 5000, buffer)
  local names = {}
  for _, target in ipairs(response and response.result or {}) do
    if vim.startswith(target.name, prefix) then
      table.insert(names, target.name)
    end
  end
  return names
end

---@param input string The string whose tree to draw, for a grammar.
function M.draw(input)
  local buffer = vim.api.nvim_get_current_buf()
  if input == '' and vim.bo[buffer].filetype == 'cfgrammar' then
    return server.complain("a grammar's picture is the parse tree of a string: :CflDraw STRING")
  end
  server.ask(buffer, 'cfl.draw', { input = input ~= '' and input or nil }, function(picture)
    local path = vim.fn.tempname() .. '.svg'
    vim.fn.writefile(vim.split(picture.text, '\n'), path, 'b')
    local _, failure = vim.ui.open(path)
    if failure then
      vim.notify(('cfl: the picture is in %s, but no viewer opened it (%s)'):format(path, failure), vim.log.levels.WARN)
    else
      vim.notify('cfl: opened ' .. path)
    end
  end)
end

return M
