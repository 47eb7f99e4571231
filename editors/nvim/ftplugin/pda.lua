vim.cmd.runtime('ftplugin/cfgrammar.lua')
