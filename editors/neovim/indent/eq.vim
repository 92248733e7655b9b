" One level for each open brace, and one for clauses, as `cclsp fmt` has it.
if exists("b:did_indent")
  finish
endif
let b:did_indent = 1

setlocal indentexpr=EqIndent() indentkeys=o,O,0{,0},!^F
let b:undo_indent = "setlocal indentexpr< indentkeys<"

" The line of a `procedure` or a `while` whose brace has not come before this line, or 0.
function! s:Head(line) abort
  for above in range(a:line - 1, max([1, a:line - 100]), -1)
    let code = substitute(getline(above), '\(#\|//\).*', "", "")
    if code =~# '[{}]'
      break
    elseif code =~# '^\s*\(procedure\s\+\k\|while\>\)'
      return above
    endif
  endfor
  return 0
endfunction

function! EqIndent() abort
  let head = v:lnum > 1 ? s:Head(v:lnum) : 0
  if head && getline(v:lnum) !~ '^\s*}'
    return indent(head) + (getline(v:lnum) =~ '^\s*{' ? 0 : shiftwidth())
  endif
  call cursor(v:lnum, 1)
  let opening = searchpair("{", "", "}", "bnW", {-> getline(".")[: col(".") - 1] =~ '#\|//'})
  if opening <= 0
    return 0
  endif
  " A brace that ends a clause's line belongs to the head above.
  let opening = s:Head(opening) ? s:Head(opening) : opening
  return indent(opening) + (getline(v:lnum) =~ '^\s*}' ? 0 : shiftwidth())
endfunction
