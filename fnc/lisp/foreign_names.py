"""What to write for a name that someone brings from Common Lisp, Scheme or Python."""

_OURS = {
    "mod modulo rem %": "remainder",
    "== eql eq? eqv? equal? equalp string=": "equal, or = for numbers",
    "!= <> neq": "(not (equal a b))",
    "**": "expt",
    "first": "car",
    "second": "cadr",
    "third": "caddr",
    "rest": "cdr",
    "len": "length, or stringlength",
    "null? endp": "null",
    "map": "mapcar",
    "concat concatenate string-append format": "catenate",
    "str string symbol-name": "to-string",
    "int parse-integer": "to-number",
    "subseq substring": "substr",
    "floor": "fix",
    "integerp": "fixp",
    "case": "selectq",
    "begin": "progn",
    "fn": "lambda",
    "while loop for": "do, dolist or dotimes",
    "setf setv set!": "setq for a variable, and rplaca or rplacd for a cell",
    "def defn define": "defun, in the header",
    "defstruct": "defrecord, in the header",
    "defparameter defconstant": "defvar, in the header",
    "make-hash-table gethash": "table, table-put and table-get",
}
FUNCTIONS = {name: ours for names, ours in _OURS.items() for name in names.split()}
VARIABLES = {"true": "t", "T": "t", "else": "t", "false": "nil", "NIL": "nil", "null": "nil"}
