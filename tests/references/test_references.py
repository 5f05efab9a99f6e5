"""Nodes as values, `memo`, contributions to a node, and computed sons."""

import pickle
from itertools import pairwise

import pytest

import fnc
from tests.helpers import CASES, EVERY_VARIANT, faults, placed, printed, variant_id

BY_NEED = [variant for variant in EVERY_VARIANT if variant["method"] in ("ern", "fixpoint")]
by_need = pytest.mark.parametrize("variant", BY_NEED, ids=variant_id)

CLASSES, SUGAR = (CASES / "extended" / f"{name}.ag" for name in ("classes", "sugar"))
COUNTING = "(defvar counts) (defun counted (what value) (.append counts what) value)"


def linked(item_rules, root_rules="&v = &v(items)", declarations="", header=COUNTING):
    """Items such as `a > b`, in which `&next` is the node of the item that is named second."""
    return f"""{header}
$
g#&all; {declarations}
$
<S> ::= items:<Item>* ;
   &all(items) = (mapcar #'cons &name(items) node(items))
   {root_rules}
<Item> ::= n:%W (">" next:%W)? ";" -> item ;
   &name = ptext(n)
   &next = (cdr (assq ptext(next) &all))
   {item_rules}
$
$
%W = /[a-z]+/ ;"""


def run(text, source, variant, **options):
    counts = []
    result = fnc.loads(text, **variant).evaluate(source, variables={"counts": counts}, **options)
    return result, counts


@by_need
def test_the_functions_on_nodes(variant):
    form = """(list this (node-p this) (node-p 1) (node-symbol this) (node-production this)
                    (node-span this) (node-text this) (eq this (&next &next)) (&name nil)
                    (table-get (table-put (table) this 1) (&next &next))
                    (node-production (node-root this)) (length (&all this)))"""
    result, _ = run(linked(f"&v = {form}", "&v = (cadr &v(items))"), "a > b;\n b > a;", variant)
    assert printed(result) == {
        "&v": '(#<Item 2:2> t nil <Item> item (9 . 15) "b > a;" t nil 1 1 2)'
    }


@by_need
def test_a_result_that_holds_nodes_pickles(variant):
    root = "&v = (list node(items) (table-put (table) (car node(items)) 1))"
    result, _ = run(linked("", root), "a; b;", variant)
    nodes, table = pickle.loads(pickle.dumps(result))["&v"]
    assert [(n.symbol, n.production, n.line, n.column) for n in nodes] == [
        ("<Item>", "item", 1, 1),
        ("<Item>", "item", 1, 4),
    ]
    assert next(iter(table.items()))[0] is nodes.car


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("(&nmae &next)", "there is no attribute &nmae; did you mean &name?"),
        ("(&name this 1)", "takes 1 argument"),
        ("(&own this) local &own = 1", "known only to its production"),
    ],
)
def test_a_wrong_reference_is_found_at_construction(form, words):
    assert [words in message.text for message in faults(linked(f"&v = {form}"))] == [True]


@by_need
@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("(&name (node-root this))", "#<S 1:1> has no attribute &name"),
        ("(&name 5)", "5 is not a node"),
    ],
)
def test_a_wrong_node_is_a_placed_failure(variant, form, words):
    result, _ = run(linked(f"&v = (and &next {form})"), "a; b > a;", variant)
    assert placed(result) == [(1, 4, f"{words}, in the rule for &v(<Item>) at grammar.ag:11")]


@by_need
def test_a_cycle_is_shown_instance_by_instance(variant):
    result, _ = run(linked("&v = (&v &next)"), "a > c; b; c > d; d > c;", variant)
    [message] = result.messages
    assert [note.split(",")[0] for note in message.notes] == [
        "&v(<Item>) at 1:11",
        "&v(<Item>) at 1:18",
        "&v(<Item>) at 1:11 again",
    ]


@pytest.mark.parametrize("method", ["fnc", "visits", "passes"])
@pytest.mark.parametrize(("path", "line"), [(CLASSES, 15), (SUGAR, 13)])
def test_the_other_methods_refuse_at_the_rule(method, path, line):
    with pytest.raises(fnc.GrammarError) as refusal:
        fnc.load(path, method)
    [message] = refusal.value.messages
    assert (message.line, "references" in message.text) == (line, True)


def test_transformations_refuse_and_check_claims_no_class(cli):
    assert "can't take references" in cli("transform", CLASSES, "--to", "normal").stderr
    printed_lines = cli("check", CLASSES).stdout.splitlines()
    assert not [line for line in printed_lines if ": yes" in line]
    assert "well defined: unknown, since the grammar uses references" in printed_lines


def test_of_the_couplings_only_trees_takes_references():
    first = linked("", "&tree = (make leaf (&name (&next (car node(items)))))")
    second = "$\n$\nleaf: <T> = %W ;\n &v(<T>) = (list this ptext(%W))\n$\n$\n%abstract ;"
    assert printed(fnc.loads(first, then=second).evaluate("a > b; b;")) == {"&v": "(#<T 1:1> b)"}
    for way in ("composed", "static", "dynamic"):
        with pytest.raises(fnc.GrammarError, match="uses references"):
            fnc.loads(first, then=second, coupling=way)


def test_an_older_grammar_keeps_its_own_this_and_node():
    header = "(defvar this 1) (defun node (x) (list x)) (defrecord tree node) (defun node-p (x) 5)"
    text = f"{header}\n$\n$\n<S> = go ;\n &v(<S>) = (list this (node(1+ this)) (node-p 0))"
    assert printed(fnc.loads(text, "fnc").evaluate("go")) == {"&v": "(1 (2) 5)"}


@pytest.mark.parametrize("variant", EVERY_VARIANT, ids=variant_id)
def test_a_memo_computes_once_for_equal_arguments_under_every_method(variant):
    rules = """local &f = (memo (x) (counted x (list x)))
               &v = (mapcar &f (list '(1) (list 1) 1 1.0))"""
    result, counts = run(f'{COUNTING}\n$\n$\n<S> ::= "go" ;\n{rules}', "go", variant)
    assert (printed(result), len(counts)) == ({"&v": "(((1)) ((1)) (1) (1.0))"}, 3)


@by_need
def test_a_long_chain_of_memos_is_followed(variant):
    rules = """&last = (memo (k) (if &next (funcall (&last &next) k) k))"""
    names = ["".join(chr(97 + int(digit)) for digit in str(k)) for k in range(20_001)]
    text = linked(rules, "&v = (funcall (car &last(items)) 7)")
    text = text.replace(
        "(mapcar #'cons &name(items) node(items))", "(python-dict-of &name(items) node(items))"
    )
    text = text.replace("(cdr (assq ptext(next) &all))", "(.get &all ptext(next))")
    header = (
        "(defun python-dict-of (keys values) (apply #'python-dict (mapcan #'list keys values)))"
    )
    source = "".join(f"{a} > {b};" for a, b in pairwise(names))
    assert printed(run(header + text, source, variant)[0]) == {"&v": "7"}


@by_need
def test_the_tree_is_surveyed_once_and_a_contribution_waits_for_its_collection(variant):
    rules = """&from += (counted 'value (list &name)) to (counted 'aim &next)
               &from += '(own)"""
    root = "&a = (&from (car node(items)))  &b = (&from (cadr node(items)))"
    text = linked(rules, root, "c#&from(<Item>);")
    result, counts = run(text, "a > b; b > a; c > a; d > c; e;", variant)
    assert printed(result) == {"&a": "(own b c)", "&b": "(a own)"}
    assert sorted(map(str, counts)) == ["aim"] * 5 + ["value"] * 3


@by_need
def test_a_failure_in_a_check_starts_nothing_again(variant):
    rules = "&v = (car (counted 'v &name))  &w = (counted 'w 1)  check &w  check &v  check &v"
    result, counts = run(linked(rules, "&v = &v(items)  &w = &w(items)"), "a; b;", variant)
    assert (sorted(map(str, counts)), len(result.messages)) == (["v", "v", "w", "w"], 2)
    assert printed(result) == {"&w": "(1 1)"}


# What went wrong in other systems, where cycles meet caches.

REACH = """(defun joined (lists)
             (let ((all (table)))
               (dolist (x (apply #'append lists) (table-keys all))
                 (setq all (table-put all x t)))))"""
CYCLES = {
    "a value in mid-cycle": ("&plain = &r  &r = (joined (list (list &name) (&plain &next)))", ""),
    "a memo in mid-cycle": (
        "&f = (memo () &r)  &r = (joined (list (list &name) (funcall (&f &next))))",
        "",
    ),
    "a contribution in mid-cycle": (
        "&given += &r to &next  &r = (joined (list (list &name) &given))",
        "c#&given(<Item>);",
    ),
    "an aim in mid-cycle": (
        """&given += (list &name) to (and (memq 'a &r) (cdr (assq 'a &all)))
           &r = (joined (list (list &name) &given (and (not (eq &name 'a)) (&r &next))))""",
        "c#&given(<Item>);",
    ),
}


@pytest.mark.parametrize("level", [0, 2])
@pytest.mark.parametrize("name", CYCLES)
def test_nothing_is_kept_before_its_cycle_has_settled(name, level):
    rules, declarations = CYCLES[name]
    root = "&forward = &r(items)  &last = (&r (caddr node(items)))"
    text = linked(rules, root, f"circular &r from nil; {declarations}", COUNTING + REACH)
    for order in (["&forward", "&last"], ["&last", "&forward"]):
        result, _ = run(text, "a > b; b > c; c > a;", {"optimize": level}, attributes=order)
        assert printed(result) == {"&forward": "((a b c) (a b c) (a b c))", "&last": "(a b c)"}


@pytest.mark.parametrize("level", [0, 2])
def test_a_failure_in_one_cycle_leaves_another_sound(level):
    rules = """&r = (if (eq &name 'bad) (car (&r &next)) (joined (list (list &name) (&r &next))))
               check (when (eq &name 'bad) (car &r))"""
    text = linked(rules, "&v = (&r (caddr node(items)))", "circular &r from nil;", COUNTING + REACH)
    result, _ = run(text, "bad > a; a > bad; b > c; c > b;", {"optimize": level})
    assert (printed(result), result.ok) == ({"&v": "(b c)"}, False)


SONS = f"""{COUNTING}
$
s#&v(<S>); g#&x; m#&t; c#&seen(<S>); default &place = nil;
$
<S> ::= e:<E> ;  &x(e) = 3  &h.t(e) = 10  &place = &place(e)
<E> ::= "x" -> x ;
   &v = (+ &x &h.t)  &seen += '(x)  check (counted 'check t)  &place = span("x")
  | "[" es:<E>* "]" -> sum ;  &v = (apply #'+ &v(es))  &place = (cons span(<E>) &place(es))
  | "other" e:<E> ;
   &v = (+ &v(w) &v(w) &v(e))
   &x(w) = (counted 'x 100)
   son w:<E> = (counted 'built (make sum (list node(e) (make x))))
   &place = &place(w)
  | "idle" e:<E> ;  son w:<E> = (counted 'idle node(e))  &v = &v(e)
  | "count" n:%N -> count ;
   son next:<E> = (make count (1+ (to-number text(n))))
   &v = (if (< (to-number text(n)) 50) &v(next) (to-number text(n)))
  | "wrong" ;  son w:<E> = (make sum 5)  &v = &v(w)
$
$
%N = /[0-9]+/ ;"""


@by_need
def test_a_computed_son_is_built_once_and_only_if_it_is_needed(variant):
    result, counts = run(SONS, "idle other x", variant, attributes=["&v", "&seen"])
    assert printed(result) == {"&v": str(2 * (110 + 110) + 13), "&seen": "(x)"}
    assert sorted(map(str, counts)) == ["built", "check", "x"]


@by_need
def test_a_made_node_has_its_owner_s_span_and_a_copy_its_own(variant):
    result, _ = run(SONS, " other [ ]", variant)
    assert fnc.to_text(result["&place"]).startswith("((2 . 11) ((8 . 11)) ")


@by_need
def test_sons_may_go_on_without_end_and_a_wrong_one_is_a_placed_failure(variant):
    assert run(SONS, "count 1", variant)[0]["&v"] == 50
    [(_, column, text)] = placed(run(SONS, "[ wrong ]", variant)[0])
    assert column == 3
    assert text == "a list is needed here, not the token 5, in the rule for son w at grammar.ag:18"


@by_need
def test_nested_copies_don_t_copy_each_other_s_sons(variant):
    result, _ = run(
        SONS.replace("(+ &v(w) &v(w) &v(e))", "&v(w)"),
        "other " * 40 + "x",
        variant,
        attributes=["&v"],
        stats=True,
    )
    assert (result["&v"], result.stats["made"]) == (110 * 41, 3 * 40)


def test_the_report_s_notation_has_them_too():
    text = """$\n$
<S> = go <E> ;
   &v(<S>) = (list &v(w) (&v node(<E>)) (node-symbol this))
   &i(<E>) = 1
   &i(w) = 2
   son w:<E> = (make made)
<E> = e ;
   &v(<E>) = &i(<E>)
made: <Only> = never ;
   &v(<Only>) = (- &i(<Only>))
<E> = <Only> ;
   &v(<E>) = &v(<Only>)
$\n$"""
    assert printed(fnc.loads(text).evaluate("go e")) == {"&v": "(-2 1 <S>)"}


def test_why_follows_references_and_lists_calls_contributions_and_computed_sons(cli, tmp_path):
    def why(grammar, source, address):
        (tmp_path / "s").write_text(source)
        done = cli("run", grammar, tmp_path / "s", "--why", address, "--why-depth", "9")
        assert (done.returncode, "&%" in done.stdout) == (0, False), done.stderr
        return done.stdout

    source = "class A { x = 1 } class B : A { } ask B.x"
    answer = why(CLASSES, source, "&answers")
    assert answer.count('called with (x) = "1"') == 2
    assert "&super(<Class>) = #<Class 1:1>" in answer
    assert "&heirs += (list &name) to &super" in why(CLASSES, source, "&heirs@1:1")
    assert "&v = (+ &v(a) &v(b))" in why(SUGAR, "twice x", "&v")
