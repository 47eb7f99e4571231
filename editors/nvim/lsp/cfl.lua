---@type vim.lsp.Config
return {
  cmd = { require('cfl.server').locate(), 'lsp' },
  filetypes = { 'cfgrammar', 'pda' },
}
