"""The code for one production grows with its length, and is not nested ever deeper."""

from itertools import accumulate

import pytest

import fnc
from fnc.construction import construct
from fnc.options import Options
from tests.helpers import MAIN_VARIANTS, checked, variant_id


def counting(sons):
    """A mixt attribute goes through all the sons, and each adds its digit."""
    last = "<A>" + "'" * (sons - 1)
    return f"""$\nm#&n(<A>);\n$
    <S> = {"<A> " * sons};  &h.n(<A>) = 0  &digits(<S>) = &s.n({last})
    <A> = %D ;  &s.n(<A>) = (+ (* 10 &h.n(<A>)) (to-number ptext(%D)))
    $\n$\n%D = /[0-9]/ ;"""


@pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)
def test_each_son_of_a_long_right_side_is_found(variant):
    digits = "314159265358979323846264338327"
    assert fnc.loads(counting(30), **variant).evaluate(digits)["&digits"] == int(digits)


@pytest.mark.parametrize("level", [0, 2])
def test_twice_the_sons_are_nested_no_deeper(level):
    def depth(sons):
        text = construct(checked(counting(sons)), Options("fnc", 4, level))
        return max(accumulate((char == "(") - (char == ")") for char in text))

    assert depth(120) < 1.2 * depth(60)
