" A test holds these words and signs to the terminals of grammar/eq.lark.
if exists("b:current_syntax")
  finish
endif

syntax keyword eqStatement assume goal let problem
syntax keyword eqStatement expect nextgroup=eqExpected skipwhite
syntax keyword eqExpected sat unsat contained
syntax keyword eqKeyword if then else and or not forall exists distinct
syntax keyword eqBoolean true false
syntax keyword eqBuiltIn cons car cdr atom select store
syntax keyword eqReserved import
syntax match eqOperator "[-+*/%\\^<=>!~&|↔⇔→⇒⟹∨∧¬∀∃≈≠≉≤≥◁⊲◃]\|:="
syntax match eqBoolean "[⊤⊥]"
" Elsewhere these words are names.
syntax match eqStatement "\(^\|[;{}]\)\@1<=\s*\zs\(procedure\ze\s\+\k\|repeat\>\|return\>\|while\>\)"
syntax match eqStatement "\(^\|[;{}]\)\@1<=\s*\zs\(requires\|ensures\|invariant\|decreases\|assert\|break\|continue\)\>\(\s*\(:=\|,\|\[[^;{}]*\]\s*:=\)\)\@!"
" A clause on its head's line follows an operand, where no name can stand.
syntax match eqStatement "\([)\]⟩〉⊤⊥]\s*\|\k\(\<\(assume\|goal\|expect\|sat\|unsat\|let\|problem\|procedure\|if\|then\|else\|and\|or\|not\|forall\|exists\|return\|while\|assert\|requires\|ensures\|invariant\|decreases\)\)\@20<!\s\+\)\@80<=\<\(requires\|ensures\|invariant\|decreases\)\>"
syntax match eqKeyword "\(\<assume\s\+\(\k\+\s*:\s*\)\?\)\@80<=\(integers\|reals\|uninterpreted\)\ze\s*\($\|[;}#]\|//\)"
syntax match eqNumeral "\<\d\+\(\.\d\+\)\?\|[⁰¹²³⁴-⁹]"
syntax match eqLabel "\k\+\ze\s*:=\@!"
syntax match eqComment "\(#\|//\).*" contains=@Spell

highlight default link eqStatement Statement
highlight default link eqExpected Statement
highlight default link eqKeyword Keyword
highlight default link eqBoolean Boolean
highlight default link eqBuiltIn Function
highlight default link eqReserved Error
highlight default link eqOperator Operator
highlight default link eqNumeral Number
highlight default link eqLabel Label
highlight default link eqComment Comment

let b:current_syntax = "eq"
