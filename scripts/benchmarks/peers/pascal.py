"""ISO Pascal's syntax for Lark. It only builds a tree, and a small one: chains are left out."""

from lark import Lark

from benchmarks.peers.tools import Translate

LARK_GRAMMAR = r"""
start: "program"i NAME ("(" names ")")? ";" block "."
block: labels? constants? types? variables? routine* body
names: NAME ("," NAME)*
labels: "label"i INTEGER ("," INTEGER)* ";"
constants: "const"i (NAME "=" constant ";")+
types: "type"i (NAME "=" type ";")+
variables: "var"i (section ";")+
section: names ":" type
?constant: (PLUS | MINUS)? (NAME | INTEGER | REAL | STRING)
choices: constant ("," constant)*

?type: NAME
     | "(" names ")"           -> enumeration
     | constant ".." constant  -> subrange
     | _ARROW NAME             -> pointer
     | "packed"i structure     -> packed
     | structure
structure: "array"i _OPEN type ("," type)* _CLOSE "of"i type  -> array
         | "set"i "of"i type                                  -> set
         | "file"i "of"i type                                 -> file
         | "record"i fields "end"i                            -> record
fields: (_sections ";"? | (_sections ";")? variants)?
_sections: section | _sections ";" section
variants: "case"i (NAME ":")? NAME "of"i variant (";" variant)* ";"?
variant: choices ":" "(" fields ")"

routine: heading ";" (block | NAME) ";"
heading: "procedure"i NAME formals?             -> procedure
       | "function"i NAME formals? (":" NAME)?  -> function
formals: "(" formal (";" formal)* ")"
?formal: names ":" NAME | "var"i names ":" NAME -> reference | heading

body: "begin"i _statements "end"i
_statements: statement (";" statement)*
?statement: (INTEGER ":")? action
?action: body
       | variable ":=" expression                                  -> assignment
       | NAME actuals?                                             -> procedure_call
       | "goto"i INTEGER                                           -> goto
       | "if"i expression "then"i statement ("else"i statement)?   -> if
       | "while"i expression "do"i statement                       -> while
       | "repeat"i _statements "until"i expression                 -> repeat
       | "case"i expression "of"i arm (";" arm)* ";"? "end"i       -> case
       | "for"i NAME ":=" expression (TO | DOWNTO) expression "do"i statement -> for
       | "with"i variable ("," variable)* "do"i statement          -> with
       |                                                           -> empty
arm: choices ":" statement

?expression: sum ((RELATION | IN) sum)?
?sum: (PLUS | MINUS)? term | sum (PLUS | MINUS | OR) term
?term: factor | term (TIMES | DIV | MOD | AND) factor
?factor: variable | INTEGER | REAL | STRING | "(" expression ")"
       | NAME actuals                            -> function_call
       | "nil"i                                  -> nil
       | "not"i factor                           -> not
       | _OPEN (member ("," member)*)? _CLOSE    -> members
?member: expression (".." expression)?
?variable: NAME
         | variable _OPEN expression ("," expression)* _CLOSE  -> element
         | variable "." NAME                                   -> field
         | variable _ARROW                                     -> referent
actuals: "(" actual ("," actual)* ")"
?actual: expression (":" expression (":" expression)?)?

TO: "to"i
DOWNTO: "downto"i
IN: "in"i
OR: "or"i
DIV: "div"i
MOD: "mod"i
AND: "and"i
PLUS: "+"
MINUS: "-"
TIMES: "*" | "/"
RELATION: "<>" | "<=" | ">=" | "<" | ">" | "="
_ARROW: "^" | "@"
_OPEN: "[" | "(."
_CLOSE: "]" | ".)"
NAME: /[a-z][a-z0-9_]*/i
REAL.2: /[0-9]+(\.[0-9]+([Ee][+-]?[0-9]+)?|[Ee][+-]?[0-9]+)/
INTEGER: /[0-9]+/
STRING: /'([^'\n]|'')*'/
%ignore /(\{|\(\*)[\s\S]*?(\}|\*\))/
%ignore /\s+/
"""


def lark_parser() -> Translate:
    return Lark(LARK_GRAMMAR, parser="lalr", maybe_placeholders=False).parse
