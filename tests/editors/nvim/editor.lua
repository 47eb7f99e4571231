-- A real Neovim, driven by keys and commands, in a folder with a copy of the examples.

---@class Editor
---@field channel integer
---@field folder string
---@field root string
local Editor = {}
Editor.__index = Editor

local PATIENCE = tonumber(vim.env.CFL_TEST_PATIENCE or 120) * 1000

--- What the tests' expressions can use. Only the user's part is stood in for: the viewer of
--- pictures, choosing from a list, and reading messages.
local PRELUDE = [[
  _G.messages = ''
  vim.notify = function(message) messages = messages .. message .. '\n' end
  vim.ui.open = function(path) _G.opened = table.concat(vim.fn.readfile(path), '\n') end
  vim.ui.select = function(items, options, choose)
    for index, item in ipairs(items) do
      if options.format_item(item):find(_G.choice, 1, true) then return choose(item, index) end
    end
    error('no choice has ' .. _G.choice)
  end
  function _G.text(name)
    local buffer = name and vim.fn.bufnr(name) or 0
    return buffer >= 0 and table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n') or ''
  end
  function _G.codes()
    local found = vim.tbl_map(function(it) return (it.lnum + 1) .. ':' .. it.code end, vim.diagnostic.get(0))
    table.sort(found)
    return table.concat(found, ' ')
  end
  function _G.hints()
    return vim.iter(vim.lsp.inlay_hint.get({ bufnr = 0 })):map(function(it) return it.inlay_hint.label end):join('')
  end
  function _G.lenses()
    return vim.iter(vim.lsp.codelens.get(vim.fn.bufnr())):map(function(it) return it.command.title end):join('')
  end
]]

---@param root string
---@param init string? The user's init.lua.
---@return Editor
function Editor.start(root, init)
  local folder = vim.fn.tempname()
  assert(vim.system({ 'cp', '-R', root .. '/grammars', folder }):wait().code == 0)
  local config = folder .. '/init.lua'
  vim.fn.writefile(vim.split(PRELUDE .. (init or ''), '\n'), config)
  local command = { vim.v.progpath, '--embed', '--headless', '-n', '-i', 'NONE', '-u', config }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = folder })
  return setmetatable({ channel = channel, folder = folder, root = root }, Editor)
end

function Editor:stop()
  vim.fn.jobstop(self.channel)
  vim.fn.jobwait({ self.channel }, PATIENCE)
end

---@param code string
---@return any
function Editor:lua(code)
  return vim.rpcrequest(self.channel, 'nvim_exec_lua', code, {})
end

---@param command string
function Editor:command(command)
  vim.rpcrequest(self.channel, 'nvim_command', command)
end

---@param keys string
function Editor:type(keys)
  vim.rpcrequest(self.channel, 'nvim_input', keys)
end

---@param name string
---@param text string
function Editor:write(name, text)
  vim.fn.writefile(vim.split(text, '\n'), self.folder .. '/' .. name, 'b')
end

--- Opens a file, first writing it if `text` is given, and waits for the server.
---@param name string
---@param text string?
function Editor:open(name, text)
  if text then
    self:write(name, text)
  end
  self:command('edit ' .. name)
  self:expect('#vim.lsp.get_clients({ bufnr = 0, name = "cfl" })', 1)
end

---@param expression string
---@param is_right fun(value: any): boolean
---@param wanted any
function Editor:wait(expression, is_right, wanted)
  local value
  local function holds()
    -- At a "Press ENTER" prompt, any other request would wait for ever.
    if vim.rpcrequest(self.channel, 'nvim_get_mode').blocking then
      value = 'a prompt'
      return false
    end
    value = self:lua('return ' .. expression)
    return is_right(value)
  end
  if not vim.wait(PATIENCE, holds, 20) then
    local said = value == 'a prompt' and '' or self:lua('return messages .. vim.fn.execute("messages")')
    error(('%s\n  wanted: %s\n  got: %s\n%s'):format(expression, vim.inspect(wanted), vim.inspect(value), said), 3)
  end
end

--- Waits until the expression has this value.
---@param expression string
---@param wanted any
function Editor:expect(expression, wanted)
  self:wait(expression, function(value)
    return vim.deep_equal(value, wanted)
  end, wanted)
end

--- Waits until the expression's text has this part.
---@param expression string
---@param part string
function Editor:expect_part(expression, part)
  self:wait(expression, function(value)
    return type(value) == 'string' and value:find(part, 1, true) ~= nil
  end, part)
end

return Editor
