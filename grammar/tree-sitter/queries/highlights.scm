; Every capture is on a node of its own, so no editor's order of precedence matters.

(comment) @comment
(path) @string
(number) @number

(state) @variable
(event) @function
(symbol) @constant
(automaton_name) @namespace
(language_name) @type
(intruder_name) @variable.parameter
(number_name) @variable.member

(notion) @type.builtin
[(all) (none) (marked) (any) (eps) (max) (verdict)] @constant.builtin

; A statement's word is a keyword only in its statement: `secret -a-> b` starts with a state.
(event_list ["events" "unobservable" "uncontrollable" "alphabet"] @keyword)
(observable "observable" @keyword)
(state_list ["states" "initial" "marked"] @keyword)
(secret_states ["secret" "nonsecret"] @keyword)
(secret_pairs ["secret" "nonsecret" "pairs"] @keyword)
(secret_language ["secret" "nonsecret" "language"] @keyword)
(check "check" @keyword)
(observe "observe" @keyword)
(import "import" @keyword)
(automaton "automaton" @keyword)
(language "language" @keyword)
(intruder "intruder" @keyword)
(constant "const" @keyword)
(variable "var" @keyword)
(loop "for" @keyword)
(branch "if" @keyword)
(guard "if" @keyword)
(call ["min" "max" "abs"] @function.builtin)
["as" "by" "do" "else" "expect" "from" "in" "of" "strong"] @keyword
["not" "and" "or"] @keyword.operator

["-" "->" "|" "*" "+" "?" "/" "%" ".." "=" ":=" "==" "!=" "<" "<=" ">" ">="] @operator
["," ";" "."] @punctuation.delimiter
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
