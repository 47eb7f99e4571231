-- :checkhealth cfl
local M = {}

local function check_server()
  local server = require('cfl.server')
  local program, problem = server.program(), server.problem()
  if problem then
    return vim.health.error(problem)
  elseif not program then
    return vim.health.info('The server is started by a function of yours')
  end
  local result = vim.system({ program, '--version' }, { text = true }):wait(30000)
  local version = vim.trim(result.stdout or '')
  if result.code == 0 and vim.startswith(version, 'cfl ') then
    vim.health.ok(('%s at %s'):format(version, vim.fn.exepath(program)))
  else
    vim.health.error(('`%s` is not the cfl program'):format(program), 'See :help cfl-server')
  end
end

local function check_filetype()
  if vim.filetype.match({ filename = 'a.pda' }) ~= 'pda' then
    vim.health.error('Filetypes are not detected', 'Load the plugin at startup, not lazily')
  elseif vim.g.filetype_cfg then
    vim.health.warn(('g:filetype_cfg gives .cfg files the filetype `%s`'):format(vim.g.filetype_cfg))
  else
    vim.health.ok('.cfg and .pda files are detected')
  end
end

function M.check()
  vim.health.start('cfl')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('Neovim 0.11 or later is needed')
  end
  check_server()
  check_filetype()
  local client = vim.lsp.get_clients({ name = 'cfl' })[1]
  if client then
    vim.health.ok(('The server is running. Attached buffers: %d'):format(vim.tbl_count(client.attached_buffers)))
  else
    vim.health.info('The server starts with the first grammar or automaton')
  end
end

return M
