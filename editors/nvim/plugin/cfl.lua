if vim.g.loaded_cfl then
  return
end
vim.g.loaded_cfl = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('cfl needs Neovim 0.11 or later', vim.log.levels.WARN)
  return
end

vim.lsp.enable('cfl')

local group = vim.api.nvim_create_augroup('cfl', {})

vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = { 'cfgrammar', 'pda' },
  callback = function()
    -- Neovim passes over a missing server in silence.
    local problem = require('cfl.server').problem()
    if problem then
      vim.notify_once('cfl: ' .. problem, vim.log.levels.WARN)
    end
  end,
})

vim.api.nvim_create_autocmd('LspAttach', {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'cfl' then
      require('cfl.annotations').enable(client, event.buf)
    end
  end,
})

vim.api.nvim_create_user_command('CflTest', function(command)
  require('cfl.commands').test(command.args, command.bang)
end, { nargs = '?', bang = true, desc = "Test a string, or run the file's tests" })

vim.api.nvim_create_user_command('CflConvert', function(command)
  require('cfl.commands').convert(command.args)
end, {
  nargs = '?',
  complete = function(prefix)
    return require('cfl.commands').complete_target(prefix)
  end,
  desc = 'Open a conversion beside the file',
})

vim.api.nvim_create_user_command('CflDraw', function(command)
  require('cfl.commands').draw(command.args)
end, { nargs = '?', desc = "Open the state diagram, or a string's parse tree" })
