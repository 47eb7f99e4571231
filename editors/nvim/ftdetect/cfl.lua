---@param path string
---@param buffer integer?
---@return string?
local function cfg(path, buffer)
  return require('cfl.filetype').of_cfg(path, buffer)
end

vim.filetype.add({ extension = { cfg = cfg, CFG = cfg, pda = 'pda', PDA = 'pda' } })
