"""Small couplings from a list of words to sums, and grammars that follow them."""

import fnc
from fnc.couplings import WAYS
from tests.helpers import placed, printed

SUMS = """$
s#&out(<S>);
$
top: <S> = <E> ;
    &depth(<E>) = 0
word: <E> = %W ;
    &out(<E>) = {word}
add: <E> = <E> + <E> ;
    &depth(<E>') = (1+ &depth(<E>))
    &depth(<E>'') = (1+ &depth(<E>))
    &out(<E>) = (list &out(<E>') &out(<E>''))
zero: <E> = ;
    &out(<E>) = 0
$
$
%abstract ;
"""


def sums(word="(list ptext(%W) &depth(<E>))", header=""):
    """Its result has the shape of its tree."""
    return header + "\n" + SUMS.format(word=word)


def words(more="(make add (make word ptext(%W)) &t(<L>'))", header="", end="(make zero)"):
    """The rule for a word is on line 7."""
    return f"""{header}
$
$
<S> = <L> ;
    &t(<S>) = (make top &t(<L>))
<L> = %W <L> ;
    &t(<L>) = {more}
<L> = ;
    &t(<L>) = {end}
$
$
%W = /\\w+/ ;
"""


def outcomes(source, first, *following, ways=WAYS, **options):
    """The one outcome that these ways have: what is printed, and the messages."""
    found = {}
    for way in ways:
        result = fnc.loads(first, then=following, coupling=way, **options).evaluate(source)
        found[way] = printed(result), placed(result)
    assert found == dict.fromkeys(ways, found[ways[0]]), found
    return found[ways[0]]
