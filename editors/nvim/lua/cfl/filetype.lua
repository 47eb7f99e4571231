-- Tells a grammar from the many settings files that end in .cfg.
-- editors/vscode/src/settingsFiles.ts makes the same choice.
local M = {}

local LINES = 200
local COMMENT = vim.regex([[\v^\s*(#|;|//|$)]])
local SIGN_OF_A_GRAMMAR = vim.regex([[\v\C]] .. table.concat({
  [[^\s*(\<[^<>]+\>|[^ \t=]+)\s*(-\>|→|⟶|::\=|\=\>|⇒|[−–—]\>)]],
  [=[^\s*\%[a-z%]]=],
  [[^\s*\|]],
  [[\s\|\s]],
  [=[^\s*[A-Z]\s*[-=:>]]=],
  [[\<structure\>]],
}, '|'))

---@param buffer integer
---@return boolean
local function is_settings(buffer)
  local has_code = false
  for _, whole in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, LINES, false)) do
    local line = whole:sub(1, 500)
    if not COMMENT:match_str(line) then
      if SIGN_OF_A_GRAMMAR:match_str(line) then
        return false
      end
      has_code = true
    end
  end
  return has_code
end

--- Names that Neovim knows, such as setup.cfg, never come here.
---@param path string
---@param buffer integer?
---@return string?
function M.of_cfg(path, buffer)
  if vim.g.filetype_cfg or (buffer and buffer >= 0 and is_settings(buffer)) then
    return (require('vim.filetype.detect').cfg(path, buffer))
  end
  return 'cfgrammar'
end

return M
