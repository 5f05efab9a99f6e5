"""What the extended notation means, in the corners that the random grammars don't reach."""

import pytest

import fnc
from tests.helpers import EVERY_VARIANT, MAIN_VARIANTS, checked, placed, printed, variant_id

TOKENS = "%N = /[0-9]+/ ; %W = /[a-z]+/ ;"


def grammar(productions, declarations="", header="", keys="", tokens=TOKENS):
    used = [
        t + ";" for t in tokens.split(";")[:-1] if " = " not in t or t.split()[0] in productions
    ]
    return "\n$\n".join([header, declarations, productions, keys, " ".join(used)])


def values(text, source, **options):
    evaluator = fnc.loads(text, **options)
    result = evaluator.evaluate(source)
    assert (evaluator.warnings, result.messages) == ([], [])
    return " ".join(printed(result).values())


@pytest.mark.parametrize(
    ("right_side", "form", "source", "value"),
    [
        ('(xs:%N* ";")*', "ptext(xs)", "1 2; ; 3;", "((/1 /2) nil (/3))"),
        (
            '{xs:%N op:("+" | "-")}+',
            "(list text(xs) text(op))",
            "1+2-3",
            '(("1" "2" "3") ("+" "-"))',
        ),
        ('{xs:%N? ","}+', "text(xs)", ",1,,", '(nil "1" nil nil)'),
        ("a:%N? b:%N?", "(list text(a) text(b))", "1", '("1" nil)'),
        ('x:%N | "-" x:%W+', "text(x)", "- a b", '("a" "b")'),
        ('%N ("a" %N | "b" %N) %N', "(list text(%N') text(%N''))", "1 b 2 3", '("2" "3")'),
        ('"(" %N* ")"', '(list text(<S>) span(")"))', " ( 1 ) ", '("( 1 )" (6 . 7))'),
        ('"a" x:%N? | "a" y:%W?', "(list text(x) text(y))", "a", "(nil nil)"),
        (
            "x:%N",
            "(list '&v `(&v ,text(x)) ((lambda (&rest all) all) 1))",
            "1",
            '(&v (&v "1") (1))',
        ),
    ],
)
def test_what_a_label_gives(right_side, form, source, value):
    assert values(grammar(f"<S> ::= {right_side} ;\n &v = {form}"), source) == value


@pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)
def test_the_turns_of_a_list_are_evaluated_from_left_to_right_and_a_local_once(variant):
    text = grammar("""
        <S> ::= xs:<X>* ;  local &g = (gensym)  &v = (list &v(xs) &g &g)
        <X> ::= %W ;  &v = (gensym)""")
    assert values(text, "a b c", **variant) == "((g0001 g0002 g0003) g0004 g0004)"


def test_a_header_may_define_the_functions_that_lowering_uses():
    names = "reverse xcons ncons errset append apply flatten list python-list".split()
    header = "".join(f"(defun {name} (&rest x) 'mine)\n" for name in names)
    productions = "<S> ::= xs:%W* ;  &v = (cons (reverse) ptext(xs))  &c += '(1)  check t"
    assert values(grammar(productions, "c#&c(<S>);", header), "a b") == "(1) (mine a b)"


@pytest.mark.parametrize(
    ("productions", "sources"),
    [
        ('<S> ::= <A> | <B> ; <A> ::= %N? "a" ; <B> ::= %N? "b" ;', ["a", "1 b"]),
        ('<S> ::= <A> | <B> ; <A> ::= xs:%N* "a" ; <B> ::= (%N)+ "b" ;', ["a", "1 2 b"]),
        ('<S> ::= (%N | %W)* "!" | (%W | %N)+ "?" ;', ["!", "1 x ?"]),
        ('<S> ::= "[" ({%N ","}+ ","?)? "]" ;', ["[]", "[1,2,]"]),
        (
            "<S> ::= "
            + " | ".join(" ".join(f'"k{k}"?' for k in range(40)) + e for e in ['"!"', '"?"'])
            + " ;",
            [],
        ),
    ],
    ids=["option", "list", "choice", "last comma", "forty options"],
)
def test_productions_may_begin_alike(productions, sources):
    evaluator = fnc.loads(grammar(productions))
    assert evaluator.warnings == []
    assert [evaluator.evaluate(source).messages for source in sources] == [[]] * len(sources)


@pytest.mark.parametrize("variant", [{"method": "passes"}, {"method": "fnc"}], ids=variant_id)
def test_forty_options_make_few_productions_and_need_one_pass(variant):
    options = " ".join(f'("k{k}" x{k}:<X>)?' for k in range(40))
    rules = "&i(x39) = (+ &v(x38) (or &v(x0) 0))  &v = (list &v(x0) &v(x20) &v(x39))"
    productions = f"""<S> ::= x:<X> ; &i(x) = 0  &v = &v(x)
                      <X> ::= n:%N ; &v = (+ &i (to-number text(n)))
                        | "(" {options} ")" ; {rules}"""
    text = grammar(productions, "s#&v(<S>); g#&i;")
    assert len(checked(text).grammar.productions) < 200
    assert values(text, "(k0 1 k38 2 k39 4)", **variant) == "(1 nil 7)"
    assert values(text, "(k20 5)", **variant) == "(nil 5 nil)"  # the rule for x39 would fail


def test_sixty_operators_in_one_choice_each_have_their_own_priority():
    signs = [f'"o{k}"' for k in range(60)]
    productions = f"""<E> ::= a:<E> op:({" | ".join(signs)}) b:<E> ; &v = (list &v(a) &v(b))
                       | n:%N ; &v = (to-number text(n))"""
    text = grammar(productions, tokens="%N = /[0-9]+/ ;" + "".join(f"%left {s} ;" for s in signs))
    assert values(text, "1 o3 2 o50 3 o2 4") == "((1 (2 3)) 4)"


@pytest.mark.parametrize(
    ("declarations", "productions", "source", "value"),
    [
        ("default &v = 0;", '<S> ::= "(" <A> ")" | <A> ;\n<A> ::= "a" ; &v = 1', "(a)", "0"),
        ("default &v = 0;", '<S> ::= "(" <A> ")" | <A> ;\n<A> ::= "a" ; &v = 1', "a", "1"),
        (
            "",
            '<S> ::= "(" (<A> | <B>) ")" ;\n<A> ::= "a" ; &v = 1\n<B> ::= "b" ; &v = 2',
            "(b)",
            "2",
        ),
        ("default &v = 0;", "<S> = ( <A> ) ;\n<S> = x ;\n<A> = a ; &v(<A>) = 1", "(a)", "1"),
        ("default &v = 0;", "<S> = ( <A> ) ;\n<S> = x ;\n<A> = a ; &v(<A>) = 1", "x", "0"),
        (
            "m#&t;",
            """<S> = <M> ; &h.t(<M>) = 0  &v(<S>) = &s.t(<M>)
               <M> = <A> <B> <A> ;
               <A> = a ; &s.t(<A>) = (1+ &h.t(<A>))
               <B> = b ; &w(<B>) = 1""",
            "a b a",
            "2",
        ),
    ],
)
def test_default_rules(declarations, productions, source, value):
    assert values(grammar(productions, f"s#&v(<S>); {declarations}"), source) == value


STATEMENTS = grammar(
    """
<S> ::= ss:<Stmt>* ;  &h.sum(ss) = 0  &total = &s.sum(ss)  &other = 1
<Stmt> ::= n:%N ";" ;  &s.sum = (+ &h.sum (// 10 (to-number text(n))))
  | w:%W "(" ")" ";" ;
   check (put-error span(w) (catenate "sum " &h.sum) 'warning)
   check (car text(w))
   check (put-error span(w) "seen" 'warning)
""",
    "m#&sum;",
    keys='";"',
)


@pytest.mark.parametrize("variant", EVERY_VARIANT, ids=variant_id)
def test_a_check_that_fails_or_needs_what_failed_stops_no_other(variant):
    evaluator = fnc.loads(STATEMENTS, **variant)
    assert evaluator.root_attributes == ("&total", "&other")
    fails = " is not a list, in the check at grammar.ag:10"
    for attributes in (None, ["&other"], []):
        assert placed(evaluator.evaluate("5; a(); 0; b();", attributes=attributes)) == [
            (1, 4, "sum 2"),
            (1, 4, '"a"' + fails),
            (1, 4, "seen"),
            (1, 9, "division by zero, in the rule for &s.sum(<Stmt>) at grammar.ag:7"),
            (1, 12, '"b"' + fails),
            (1, 12, "seen"),
        ]
    skipping = evaluator.evaluate("5; ) ) 1 1 ) ) ( ; b();")
    assert [text for *_, text in placed(skipping)[1:]] == ['"b"' + fails, "seen"]


@pytest.mark.parametrize("variant", MAIN_VARIANTS, ids=variant_id)
def test_a_failure_is_not_computed_again_for_each_later_check(variant):
    text = STATEMENTS.replace("(car text(w))", "t")
    result = fnc.loads(text, **variant).evaluate("0;" + "a();" * 300, stats=True)
    assert len(result.messages) == 301
    assert result.stats["evaluations"] < 20 * 300


@pytest.mark.parametrize(
    ("fold", "form", "value"),
    [
        ("", "(when (< (stringlength text(w)) 3) (list ptext(w) nil))", "(a nil bc nil)"),
        ('from ">" by catenate', "text(w)", '">abcdef"'),
        ("from '(0) by #'append", "(list ptext(w))", "(0 a bc def)"),
        ("from nil by (lambda (all one) (cons one all))", "ptext(w)", "(def bc a)"),
    ],
)
def test_collections(fold, form, value):
    productions = f"<S> = <L> ;\n<L> = <L> <X> ;\n<L> = ;\n<X> ::= w:%W ; &c += {form}"
    assert values(grammar(productions, f"c#&c(<S>) {fold};"), "a bc def") == value


def test_a_contribution_that_nobody_collects_is_not_evaluated():
    productions = """<S> ::= <X> f:<F> ; &v = &c(f)
                     <F> ::= "(" <X> ")" ;
                     <X> ::= n:%N ; &c += (list (// 6 (to-number text(n))))"""
    assert values(grammar(productions, "c#&c(<F>);"), "0 (2)") == "(3)"


def test_a_layer_repeats_productions_of_either_kind_with_labels_of_its_own(tmp_path):
    base = """<S> ::= xs:<X>* ; local &all = &v(xs)  &v = &all
              <X> ::= x:%W | x:%N ; &v = ptext(x)
              <X> = ( <X> ) ;"""
    layer = """<S> ::= items:<X>* ; &count = (length &all)
               <X> ::= word:%W ; &words += (list ptext(word))
               <X> ::= "(" inner:<X> ")" ; check (put-error span(inner) "in" 'warning)"""
    (tmp_path / "base.ag").write_text(grammar(base))
    (tmp_path / "top.ag").write_text(
        grammar(layer, "c#&words(<S>);", tokens='%include "base.ag" ;')
    )
    result = fnc.load(tmp_path / "top.ag").evaluate("a 1 (b)")
    assert printed(result) == {"&words": "(a b)", "&v": "(a /1 b)", "&count": "3"}
    assert placed(result) == [(1, 6, "in")]


STARTS = grammar(
    """<S> ::= {es:<E> ";"}* ; &all = &v(es)
       <E> ::= a:<E> "+" b:<E> -> sum ; &v = (+ &v(a) &v(b))
         | n:%N -> number ; &v = (to-number text(n))
           check (when (= &v 0) (put-error span(n) "zero"))
       <Apart> ::= w:%W ; &v = ptext(w)""",
    tokens=TOKENS + ' %left "+" ; %start <E> <Apart> ;',
)


@pytest.mark.parametrize("variant", EVERY_VARIANT, ids=variant_id)
def test_each_start_symbol_has_its_own_syntax_and_results(variant):
    evaluator = fnc.loads(STARTS, **variant)
    assert (evaluator.warnings, evaluator.start_symbols) == ([], ("<S>", "<E>", "<Apart>"))
    assert printed(evaluator.evaluate("1; 2 + 3")) == {"&all": "(1 5)"}
    result = evaluator.evaluate("2 + 0", start="<E>")
    assert (printed(result), placed(result)) == ({"&v": "2"}, [(1, 5, "zero")])
    assert printed(evaluator.evaluate("x", start="<Apart>")) == {"&v": "x"}
    assert printed(evaluator.evaluate(("number", 7), start="<E>")) == {"&v": "7"}
    assert not evaluator.evaluate("1; 2", start="<E>").ok
    with pytest.raises(fnc.InputError, match="<Z> is no start symbol"):
        evaluator.evaluate("1", start="<Z>")


def test_the_commands_take_a_start_symbol(cli, tmp_path):
    (tmp_path / "g.ag").write_text(STARTS)
    (tmp_path / "s").write_text("2 + 3")
    files = tmp_path / "g.ag", tmp_path / "s"
    (tmp_path / "plain.ag").write_text(cli("check", files[0], "--expand").stdout)
    for path in (files[0], tmp_path / "plain.ag"):
        assert cli("run", path, files[1], "--start", "<E>").stdout == "&v = 5\n"
    assert cli("run", *files, "--start", "<E>", "--why", "&v").stdout.startswith("&v(<E>) = 5")
    assert cli("run", *files, "--start", "<Z>").returncode == 2


@pytest.mark.parametrize("variant", [*MAIN_VARIANTS[:4:2], MAIN_VARIANTS[5]], ids=variant_id)
def test_a_list_and_a_collection_of_200_000(variant):
    productions = """<S> ::= xs:<X>* ; &h.n(xs) = 0  &v = (list (length &v(xs)) &s.n(xs))
                     <X> ::= %W ; &v = 1  &s.n = (1+ &h.n)  &c += '(1)  check &h.n"""
    result = fnc.loads(grammar(productions, "m#&n; c#&c(<S>);"), **variant).evaluate("a " * 200_000)
    assert result.to_python() == {"&c": [1] * 200_000, "&v": [200_000, 200_000]}
