; Where two patterns match, the later one wins, as in Neovim and in Helix since 25.07.
; Each capture has a name that both know, or starts with one.

(name) @variable
(wildcard) @variable.builtin
(parameters (name) @variable.parameter)
(field) @variable.member
(definition name: (name) @function)
(let function: (name) @function)
(application function: (name) @function.call)
(application function: (qualified_name (name) @function.call))

(constructor_name) @constructor
(type_name) @type
(type_variable) @type.parameter
(module) @type.module
(attribute_name) @attribute

(number) @constant.numeric
(boolean) @constant.builtin
(character) @constant.character
(string) @string
(escape) @string.special
(comment) @comment

(operator) @operator
["=" "->" "|" "@"] @operator
["," ":" "." "?."] @punctuation.delimiter
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
(interpolation ["\\(" ")"] @punctuation.special)

["def" "fun"] @keyword.function
["import" "as"] @keyword.import
["data" "type" "let" "let?" "in" "if" "then" "else" "case" "fold" "of" "for" "with" "do" "end"] @keyword
