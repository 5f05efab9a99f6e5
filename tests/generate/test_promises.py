"""ERN at -O2 passes inherited attributes as promises: each is computed once, and only if read."""

import pytest

import fnc
from tests.helpers import LEVELS

GRAMMAR = """$
h#&i(<X>);
$
<S> ::= a:<X> b:<X> ;
   &i(a) = (progn (princ "i") 10)
   &i(b) = &i(a)
   &v = (list &p(a) &q(a) &p(b))
<X> ::= "read" ;
   &p = (+ &i &i)
   &q = (1+ &i)
  | "pass" x:<X> ;
   &i(x) = (progn (princ "j") (* 2 &i))
   &p = &p(x)
   &q = &q(x)
  | "skip" ;
   &p = 0
   &q = 0
"""


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(
    ("source", "value", "effects"),
    [
        ("read read", "(20 11 20)", "i"),
        ("pass skip skip", "(0 0 0)", ""),
        ("pass read skip", "(40 21 0)", "ji"),
        ("skip pass pass read", "(0 0 80)", "jji"),
    ],
)
def test_an_inherited_rule_runs_once_when_it_is_first_read(level, source, value, effects, capsys):
    result = fnc.loads(GRAMMAR, method="ern", optimize=level).evaluate(source)
    assert (fnc.to_text(result["&v"]), capsys.readouterr().out) == (value, effects)
