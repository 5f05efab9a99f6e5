"""Random forms that always end and never fail, full of effects, jumps and awkward names."""

from random import Random
from typing import NamedTuple

# Hy's macros, Python's keywords, names that Hy mangles alike, and names that we generate.
VARIABLES = """x x-2 a-b a_b list if get class None tree result value found argument kept key
    subject segment hyx_XasteriskX * *log* _x -x x? is_x note cons""".split()
FUNCTIONS = ["while", "a-b", "a_b", "x", "import_", "result", "caseq_", "defn"]
GLOBALS = {"*log*": None, "later": None, "fuel": 0, "shared": 1, "*shared*": 2}

DEFINITIONS = [
    ["note", ["x"], ["push", "x", "*log*"], "x"],
    ["number", ["x"], ["if", ["fixp", "x"], "x", 0]],
    ["keep", ["x"], ["push", "x", "later"], "nil"],
    ["again", [], ["<", ["setq", "fuel", ["1+", "fuel"]], 6]],
]


class Scope(NamedTuple):
    depth: int
    variables: tuple = ("shared", "*shared*")
    in_loop: bool = False
    tags: tuple = ()

    def binding(self, *names):
        return self._replace(variables=(*self.variables, *names))


def text(form):
    return f"({' '.join(map(text, form))})" if isinstance(form, list) else str(form)


class Programs:
    def __init__(self, seed):
        self.random = Random(seed)
        self.functions = []
        self.definitions = list(DEFINITIONS)
        for name in FUNCTIONS:
            parameters = self.names(2)
            self.definitions.append([name, parameters, self.form(Scope(2).binding(*parameters))])
            self.functions.append(name)

    def header(self):
        variables = [["defvar", name, "nil" if v is None else v] for name, v in GLOBALS.items()]
        return "\n".join(map(text, [*variables, *(["defun", *d] for d in self.definitions)]))

    def program(self):
        """A form's value, then those of the closures that it kept, then all its effects."""
        x, y = self.names(2)
        form = ["let", [[x, 1], [y, "nil"]], ["list", self.form(Scope(4).binding(x, y)), x, y]]
        closures = ["mapcar", ["lambda", ["f"], self.caught(["funcall", "f"])], "later"]
        return ["list", self.caught(form), closures, "shared", "*shared*", "*log*"]

    def caught(self, form):
        return ["catch", ["quote", "a"], ["catch", ["quote", "b"], form]]

    def names(self, count):
        # Mostly a few names, so that they shadow each other.
        return self.random.sample(VARIABLES[: self.random.choice([3, len(VARIABLES)])], count)

    def forms(self, scope, least=1, most=2):
        return [self.form(scope) for _ in range(self.random.randint(least, most))]

    def form(self, scope):
        choice = self.random.choice
        if scope.depth <= 0 or self.random.random() < 0.15:
            variable = choice(scope.variables[-4:])
            atom = choice([variable, variable, variable, 0, 1, 2, "nil", "t", ["quote", "s"]])
            return choice(
                [atom, atom, ["note", atom], ["setq", variable, self.random.randrange(9)]]
            )
        kinds = [self.call, self.call, self.assignment, self.branch, self.branch, self.let]
        kinds += [self.closure, self.loop, self.exit, self.sequence]
        return choice(kinds)(scope._replace(depth=scope.depth - 1))

    def call(self, scope):
        a, b = self.forms(scope, 2, 2)
        variable = self.random.choice(scope.variables)
        return self.random.choice(
            [
                ["list", variable, a, b, variable],
                [self.random.choice(["list", "cons", "equal"]), a, b],
                [self.random.choice(["note", "not", "consp", "fixp"]), a],
                [self.random.choice(["car", "cdr"]), ["cons", a, b]],
                [self.random.choice("+-<"), ["number", a], ["number", b]],
                ["+", ["progn", a, 1], ["number", variable], ["progn", b, 2]],
                [self.random.choice([*self.functions, "cons"]), a, b],
            ]
        )

    def assignment(self, scope):
        name, value = self.random.choice(scope.variables[-4:]), self.form(scope)
        return self.random.choice([["setq", name, value], ["push", value, name]])

    def sequence(self, scope):
        return [self.random.choice(["progn", "prog1", "prog2"]), *self.forms(scope, 2, 3)]

    def branch(self, scope):
        head = self.random.choice(["if", "when", "unless", "and", "or", "or", "cond", "selectq"])
        if head == "cond":
            return [head, *(self.forms(scope) for _ in range(self.random.randint(1, 3)))]
        if head == "selectq":
            return [head, self.form(scope), [[0, "s"], self.form(scope)], ["t", self.form(scope)]]
        if self.random.random() < 0.2:  # a value that is known to be true to Python, or nil
            return [head, ["when", *self.forms(scope, 2, 2), ["quote", "s"]], self.form(scope)]
        return [head, *self.forms(scope, 2, 3)]

    def let(self, scope):
        head, bindings, inner = self.random.choice(["let", "let*"]), [], scope
        for name in self.names(self.random.randint(1, 2)):
            bindings.append([name, self.form(inner if head == "let*" else scope)])
            inner = inner.binding(name)
        return [head, bindings, *self.forms(inner)]

    def closure(self, scope):
        x, y = self.names(2)
        kind = self.random.randrange(5)
        if kind == 0:
            code = ["lambda", [x], *self.forms(scope.binding(x))]
            return ["mapcar", code, ["list", *self.forms(scope)]]
        if kind == 1:
            parameters = [x, "&optional", [y, self.form(scope.binding(x))]]
            code = ["lambda", parameters, *self.forms(scope.binding(x, y))]
            return ["funcall", code, *self.forms(scope)]
        if kind == 2:
            code, other = (["lambda", [], *self.forms(scope)] for _ in range(2))
            return ["funcall", ["or", ["when", self.form(scope), code], other]]
        outlives = scope._replace(in_loop=False, tags=())
        return ["keep", ["lambda", [], ["list", *scope.variables[-2:], self.form(outlives)]]]

    def loop(self, scope):
        head = self.random.choice(["prog", "do", "dolist", "dotimes"])
        (x,) = self.names(1)
        inner = scope.binding(x)._replace(in_loop=True)
        tags = self.random.sample(["one", "two", "x"], self.random.choice([0, 0, 1, 2]))
        forms = self.forms(inner._replace(tags=(*scope.tags, *tags)), 1, 3)
        body = [form if isinstance(form, list) else ["note", form] for form in forms]
        for tag in tags:
            body.insert(self.random.randint(0, len(body)), tag)
        if head == "prog":
            return [head, [[x, self.form(scope)]], *body]
        if head == "do":
            bindings = [[x, self.form(scope), self.form(inner)], ["turn", 0, ["1+", "turn"]]]
            ending = [["or", ["<", 1, "turn"], ["and", self.form(inner), "nil"]], self.form(inner)]
            return [head, self.random.sample(bindings, 2), ending, *body]
        subject = ["list", *self.forms(scope, 2, 2)] if head == "dolist" else 2
        return [head, [x, subject, *self.forms(inner, 0, 1)], *body]

    def exit(self, scope):
        tag = ["quote", self.random.choice("ab")]
        exits = [["catch", tag, *self.forms(scope)], ["throw", tag, self.form(scope)]]
        exits += [["return", self.form(scope)]] * 2 * scope.in_loop
        exits += [["when", ["again"], ["go", tag]] for tag in scope.tags]
        chosen = self.random.choice(exits)
        return chosen if self.random.random() < 0.6 else ["if", self.form(scope), chosen, 3]
