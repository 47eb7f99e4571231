if exists('b:current_syntax')
  finish
endif

runtime syntax/cfgrammar.vim

let b:current_syntax = 'pda'
