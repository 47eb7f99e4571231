" The window of :CflTest.
if exists('b:current_syntax')
  finish
endif

syntax match cflPassed /^✓\|\%^accepted/
syntax match cflFailed /^✗\|\%^rejected/

highlight default link cflPassed DiagnosticOk
highlight default link cflFailed DiagnosticError

let b:current_syntax = 'cflreport'
