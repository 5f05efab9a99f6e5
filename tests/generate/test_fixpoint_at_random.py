"""The fixpoint evaluator on seeded random circular grammars, whose values are sets of bits.

An expression is an integer, or a tuple whose first item is one of: use (attribute, position),
or (a, b), shift (a), when (bit, test, a), say (a), and, which is not monotonic, flip (a).
"""

from dataclasses import replace
from itertools import permutations
from random import Random

import pytest

import fnc
from tests.helpers import SCALE, placed, printed
from tests.random_grammars import ATTRIBUTES, Tree
from tests.sparse_grammars import bare_grammar, inputs_and_outputs

MASK = 31
MONOTONIC = ["use", "use", "or", "or", "or", "shift", "when", "say"]


def circular_grammar(random, kinds):
    def expression(usable, depth):
        kind = random.choice(kinds) if depth else "use"
        if kind == "use":
            is_constant = random.random() < 0.25
            return 1 << random.randrange(3) if is_constant else ("use", *random.choice(usable))
        parts = [expression(usable, depth - 1) for _ in range(1 + (kind in ("or", "when")))]
        return (kind, *[1 << random.randrange(3)] * (kind == "when"), *parts)

    grammar = bare_grammar(random, recursive=True)
    for production in grammar.productions:
        inputs, outputs = inputs_and_outputs(grammar, production)
        production.rules = {target: expression(inputs * 3 + outputs, 2) for target in outputs}
    return grammar


def grammar_text(grammar, declared):
    def lisp(production, expression):
        def symbol(k):
            return production.symbols[k] + "'" * production.symbols[:k].count(production.symbols[k])

        if isinstance(expression, int):
            return str(expression)
        kind, *parts = expression
        if kind == "use":
            return f"{parts[0]}({symbol(parts[1])})"
        return {
            "or": "(logior {} {})",
            "shift": f"(logand (* 2 {{}}) {MASK})",
            "when": "(if (plusp (logand {} {})) {} 0)",
            "say": f"(say source-index({symbol(0)}) {{}})",
            "flip": "(- 7 (logand 7 {}))",
        }[kind].format(*(lisp(production, part) for part in parts))

    productions = [
        replace(p, rules={target: lisp(p, body) for target, body in p.rules.items()})
        for p in grammar.productions
    ]
    header = "(defun say (index x) (put-error index (to-string x) 'warning) x)\n$\n"
    present = {name for names in grammar.attributes.values() for name in names}
    declarations = "".join(f"circular {name} from 0;\n" for name in declared if name in present)
    return header + declarations + replace(grammar, productions=productions).text()[2:]


def least_fixpoint(grammar, tree):
    """Riis's F, applied to the whole tree until nothing changes; then the needed messages."""

    def compute(node, expression):
        match expression:
            case ("use", name, position):
                read.append((node.sons.get(position, node), name))
                return values[read[-1]]
            case ("or", left, right):
                return compute(node, left) | compute(node, right)
            case ("shift", body):
                return 2 * compute(node, body) & MASK
            case ("when", bit, test, body):
                return compute(node, body) if compute(node, test) & bit else 0
            case ("say", body):
                value = compute(node, body)
                said.add((1, node.index, str(value)))
                return value
        return expression

    nodes, rules = [tree], {}
    for node in nodes:
        nodes += [son for son in node.sons.values() if isinstance(son, Tree)]
        for (name, position), expression in node.production.rules.items():
            rules[node.sons.get(position, node), name] = (node, expression)
    values, read, said = dict.fromkeys(rules, 0), [], set()
    while (better := {instance: compute(*rule) for instance, rule in rules.items()}) != values:
        values = better
    roots = grammar.attributes[grammar.start]
    read, said, needed = [(tree, name) for name in roots], set(), set()
    while read:
        if (instance := read.pop()) not in needed:
            needed.add(instance)
            compute(*rules[instance])
    return {name: values[tree, name] for name in roots}, said


@pytest.mark.parametrize("seed", range(12 * SCALE))
def test_it_finds_the_least_fixpoint_and_only_its_messages_in_any_order_of_demand(seed):
    random = Random(seed)
    grammar = circular_grammar(random, MONOTONIC)
    evaluator = fnc.loads(grammar_text(grammar, ATTRIBUTES), optimize=seed % 2 * 2)
    for tree, text in [grammar.sentence(random) for _ in range(6)]:
        values, messages = least_fixpoint(grammar, tree)
        for order in permutations(values):
            result = evaluator.evaluate(text, attributes=order)
            assert (dict(result), set(placed(result))) == (values, messages), (text, order)


@pytest.mark.parametrize("kinds", [MONOTONIC, [*MONOTONIC, "flip"]], ids=["monotonic", "any"])
@pytest.mark.parametrize("seed", range(6 * SCALE))
def test_whatever_is_declared_the_order_of_demand_changes_nothing(seed, kinds):
    random = Random(500 + seed)
    grammar = circular_grammar(random, kinds)
    declared = random.sample(ATTRIBUTES, random.randint(2, 5))
    evaluator = fnc.loads(grammar_text(grammar, declared), optimize=seed % 2 * 2)
    for _, text in [grammar.sentence(random, depth=2) for _ in range(4)]:
        orders = permutations(evaluator.root_attributes)
        first, *others = (evaluator.evaluate(text, attributes=order) for order in orders)
        for other in others:
            assert (printed(other), set(placed(other))) == (printed(first), set(placed(first)))
