"""Random couplings from one small tree language to itself, each with its meaning in Python.

A rule is a nested tuple. `value_of` evaluates those on real tuples, with nothing of fnc.
"""

from functools import cache

# A production's arguments: <T> and <L> are trees, %N is a number.
PRODUCTIONS = {
    "top": ("<Z>", ["<T>"]),
    "leaf": ("<T>", ["%N"]),
    "fork": ("<T>", ["<T>", "<T>"]),
    "bag": ("<T>", ["<L>"]),
    "end": ("<L>", []),
    "item": ("<L>", ["<T>", "<L>"]),
}
# The sort of each syntactic attribute. &h is inherited, and so is the number &d; &n is a number.
SORTS = {("<Z>", "&s"): "<Z>", ("<T>", "&s"): "<T>", ("<T>", "&h"): "<L>"}
SORTS |= {("<L>", "&s"): "<L>", ("<L>", "&h"): "<L>"}


def random_term(random, sort="<Z>", depth=3):
    if sort == "%N":
        return random.randrange(10)
    names = [name for name, (left, _) in PRODUCTIONS.items() if left == sort]
    name = names[0] if depth <= 0 else random.choice(names + names[1:])
    return (name, *(random_term(random, son, depth - 1) for son in PRODUCTIONS[name][1]))


def term_text(term):
    return f"({' '.join(map(term_text, term))})" if isinstance(term, tuple) else str(term)


class RandomCoupling:
    """Each son's inherited attributes are defined in a random order, then the father's results."""

    def __init__(self, random, shares=False):
        self.random = random
        self.shares = shares
        self.rules = {name: self._rules(name) for name in PRODUCTIONS}

    def _rules(self, name):
        left, right = PRODUCTIONS[name]
        self.symbols = [left, *right]
        self.numbers = [("text", k) for k, symbol in enumerate(self.symbols) if symbol == "%N"]
        self.numbers += [("use", "&d", 0)] * (left != "<Z>")
        trees = [("use", "&h", 0)] * (left != "<Z>")
        sons = [k for k, symbol in enumerate(self.symbols) if k and symbol != "%N"]
        rules = {}
        for k in self.random.sample(sons, len(sons)):
            rules["&d", k] = self._number()
            given = [tree for tree in trees if self.random.random() < 0.5]
            rules["&h", k] = self._tree("<L>", given)
            trees = [tree for tree in trees if tree not in given or self._shares()]
            trees.append(("use", "&s", k))
            self.numbers.append(("use", "&n", k))
        rules["&n", 0] = self._number()
        rules["&s", 0] = self._tree(left, trees)
        return rules

    def _shares(self):
        return self.shares and self.random.random() < 0.3

    def _number(self):
        terms = [self.random.choice([*self.numbers * 2, self.random.randrange(9)]) for _ in "ab"]
        return ("sum", *terms) if self.random.random() < 0.6 else terms[0]

    def _tree(self, sort, trees, may_choose=True):
        """Of that sort, with each of these trees in it once, or now and then dropped."""
        random = self.random
        if may_choose and random.random() < 0.2:
            branches = [self._tree(sort, random.sample(trees, len(trees)), False) for _ in "ab"]
            return ("if", self._number(), *branches)
        if trees and random.random() < 0.05:
            trees = trees[1:]
        sorts = [SORTS[self.symbols[k], name] for _, name, k in trees]
        if sorts == [sort] and random.random() < 0.85:
            return trees[0]
        if not trees and sort != "<Z>" and random.random() < 0.85:
            return ("make", "leaf", self._number()) if sort == "<T>" else ("make", "end")
        if sort == "<Z>" or (sort == "<T>" and (sorts == ["<L>"] or random.random() < 0.3)):
            name = "top" if sort == "<Z>" else "bag"
            return ("make", name, self._tree(PRODUCTIONS[name][1][0], trees))
        name = "fork" if sort == "<T>" else "item"
        ordered = sorted(zip(sorts, trees, strict=True), reverse=sort == "<L>")
        middle = (len(trees) + (sorts != ["<L>"])) // 2
        halves = [tree for _, tree in ordered[:middle]], [tree for _, tree in ordered[middle:]]
        return ("make", name, *map(self._tree, PRODUCTIONS[name][1], halves))

    def text(self):
        lines = ["(defun sum (a b) (remainder (+ a b 1) 10))", "$", "s#&s(<Z>); s#&n(<Z>);", "$"]
        for name, (left, right) in PRODUCTIONS.items():
            symbols = [left, *right]
            shown = [symbol + "'" * symbols[:k].count(symbol) for k, symbol in enumerate(symbols)]
            lines.append(f"{name}: {left} = {' '.join(right)} ;")
            lines += [
                f"  {attribute}({shown[k]}) = {_lisp(rule, shown)}"
                for (attribute, k), rule in self.rules[name].items()
            ]
        return "\n".join([*lines, "$", "$", "%abstract ;", ""])

    def value_of(self, term):
        """The root's &s and &n."""

        def node(path):
            return node(path[:-1])[path[-1]] if path else term

        @cache
        def attribute(name, path):
            home, k = (path[:-1], path[-1]) if name in ("&h", "&d") else (path, 0)
            return value(self.rules[node(home)[0]][name, k], home)

        def value(rule, path):
            match rule:
                case ("use", name, k):
                    return attribute(name, (*path, k) if k else path)
                case ("text", k):
                    return node(path)[k]
                case ("sum", a, b):
                    return (value(a, path) + value(b, path) + 1) % 10
                case ("if", test, odd, even):
                    return value(odd if value(test, path) % 2 else even, path)
                case ("make", name, *sons):
                    return (name, *(value(son, path) for son in sons))
            return rule

        return attribute("&s", ()), attribute("&n", ())


def _lisp(rule, shown):
    match rule:
        case ("use", name, k):
            return f"{name}({shown[k]})"
        case ("text", k):
            return f"(to-number ptext({shown[k]}))"
        case ("if", test, odd, even):
            return f"(if (oddp {_lisp(test, shown)}) {_lisp(odd, shown)} {_lisp(even, shown)})"
        case (*parts,):
            return f"({' '.join(_lisp(part, shown) for part in parts)})"
    return str(rule)
