if exists("b:current_syntax")
  finish
endif

" Of two items that start at one place the later wins, and a keyword beats both.

syntax match nexacoreOperator "->\|=>\|[-+*/%&|^<>=!?]"
syntax match nexacoreCall "\<\K\k*\ze\%(<[[:alnum:]_ .,<>()-]*>\)\=("
syntax match nexacoreType "\<\u\k*"
syntax match nexacoreConstant "\<\u[A-Z0-9_]\+\>"
syntax match nexacoreAttribute "@\k\+"
syntax match nexacoreNumber "\<\%(0x[[:xdigit:]_]\+\|0o[0-7_]\+\|0b[01_]\+\|\d[0-9_]*\)\>"
syntax match nexacoreFloat "\<\d[0-9_]*\%(\.\d[0-9_]*\%([eE][+-]\=\d\+\)\=\|[eE][+-]\=\d\+\)\>"

syntax keyword nexacoreConditional if else match
syntax keyword nexacoreRepeat for while
syntax keyword nexacoreStatement await break continue defer fail return spawn
syntax keyword nexacoreWordOperator and as in not or
syntax keyword nexacoreKeyword dyn enum impl let struct trait var
syntax keyword nexacoreKeyword fn nextgroup=nexacoreFunction skipwhite
syntax keyword nexacoreModifier async export extern priv pub
syntax keyword nexacoreBoolean true false
syntax keyword nexacoreConstant none
syntax keyword nexacoreSelf self
syntax keyword nexacoreInclude use nextgroup=nexacorePath skipwhite

" These are keywords only where they start their construct.
syntax match nexacoreKeyword +^test\ze\s*"+
syntax match nexacoreKeyword "\%(^\%(pub\s\+\)\=\)\@8<=type\ze\s\+\K"
syntax match nexacoreKeyword +\%(^\s\+\%(priv\s\+\)\=\k\+:\s.*\S\s\+\)\@200<=where\ze\s+

" Any keyword is a plain name after `.`, after `fn`, and in a `use` path.
syntax match nexacoreMember "\.\%(\l\|_\|\d\)\k*"
syntax match nexacoreCall "\.\%(\l\|_\)\k*\ze\%(<[[:alnum:]_ .,<>()-]*>\)\=("
syntax match nexacoreOperator "\.\.=\="
syntax match nexacoreFunction "\k\+" contained
syntax match nexacorePath "\%(\k\|\.\)\+" contained contains=nexacoreType

syntax match nexacoreBadEscape "\\." contained
syntax match nexacoreEscape +\\\%([nrt0\\"]\|u{\x\{1,6}}\)\|{{\|}}+ contained
syntax match nexacoreFormat +:\%([^{}"]\=[<>^]\)\=[+]\=\d*\%(\.\d\+\)\=[xXob]\=\ze}+ contained
syntax region nexacoreBraces start="{" excludenl end="}\|$" contained transparent
syntax region nexacoreInterpolation matchgroup=nexacoreDelimiter start="{{\@!" excludenl end="}\|$"
      \ contained contains=@nexacoreCode,nexacoreBraces,nexacoreFormat
syntax cluster nexacoreInString contains=nexacoreEscape,nexacoreBadEscape,nexacoreInterpolation,@Spell
syntax region nexacoreString start=+"+ end=+"\|$+ contains=@nexacoreInString
syntax region nexacoreString start=+\<r"+ end=+"\|$+
syntax region nexacoreLongString start=+"""+ end=+"""+ contains=@nexacoreInString
syntax region nexacoreLongString start=+\<r"""+ end=+"""+

syntax match nexacoreComment "//.*" contains=@Spell
syntax match nexacoreDocComment "////\@!.*" contains=@Spell

syntax cluster nexacoreCode contains=nexacoreOperator,nexacoreCall,nexacoreType,nexacoreConstant,
      \nexacoreNumber,nexacoreFloat,nexacoreConditional,nexacoreStatement,nexacoreWordOperator,
      \nexacoreKeyword,nexacoreBoolean,nexacoreSelf,nexacoreMember,nexacoreString

" Only the quotes above can tell whether a line is inside a multi-line string.
syntax sync fromstart

highlight default link nexacoreAttribute PreProc
highlight default link nexacoreBadEscape Error
highlight default link nexacoreBoolean Boolean
highlight default link nexacoreCall Function
highlight default link nexacoreComment Comment
highlight default link nexacoreConditional Conditional
highlight default link nexacoreConstant Constant
highlight default link nexacoreDelimiter Special
highlight default link nexacoreDocComment SpecialComment
highlight default link nexacoreEscape SpecialChar
highlight default link nexacoreFloat Float
highlight default link nexacoreFormat Special
highlight default link nexacoreFunction Function
highlight default link nexacoreInclude Include
highlight default link nexacoreKeyword Keyword
highlight default link nexacoreLongString String
highlight default link nexacoreModifier StorageClass
highlight default link nexacoreNumber Number
highlight default link nexacoreOperator Operator
highlight default link nexacoreRepeat Repeat
highlight default link nexacoreSelf Identifier
highlight default link nexacoreStatement Statement
highlight default link nexacoreString String
highlight default link nexacoreType Type
highlight default link nexacoreWordOperator Keyword

let b:current_syntax = "nexacore"
