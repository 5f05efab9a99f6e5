"""A plain interpreter of forms written as nested Python lists. It shares no code with fnc."""

from collections import ChainMap


class Exit(Exception):
    """A go, a return or a throw."""

    def __init__(self, target, value=None):
        self.target, self.value = target, value


def printed(value):
    """A cons is a pair, nil is None and t is True."""
    items = []
    while isinstance(value, tuple):
        items.append(printed(value[0]))
        value = value[1]
    atom = "nil" if value is None else "t" if value is True else str(value)
    if not items:
        return atom
    return f"({' '.join(items)})" if value is None else f"({' '.join(items)} . {atom})"


def from_items(items):
    return (items[0], from_items(items[1:])) if items else None


def to_items(value):
    return [] if value is None else [value[0], *to_items(value[1])]


class Machine:
    def __init__(self, variables, definitions):
        """`definitions` are (name, parameters, body ...)."""
        self.top = ChainMap(dict(variables))
        self.functions = {
            "list": lambda *items: from_items(items),
            "cons": lambda head, tail: (head, tail),
            "car": lambda cell: cell and cell[0],
            "cdr": lambda cell: cell and cell[1],
            "not": lambda value: value is None or None,
            "consp": lambda value: isinstance(value, tuple) or None,
            "fixp": lambda value: type(value) is int or None,
            "equal": lambda a, b: printed(a) == printed(b) or None,
            "+": lambda *numbers: sum(numbers),
            "-": lambda a, b: a - b,
            "1+": lambda number: number + 1,
            "<": lambda a, b: a < b or None,
            "funcall": lambda function, *arguments: function(*arguments),
            "mapcar": lambda function, items: from_items([function(x) for x in to_items(items)]),
        }
        for name, *code in definitions:
            self.functions[name] = self._lambda(self.top, *code)

    def value(self, form, env):
        if isinstance(form, str):
            return None if form == "nil" else True if form == "t" else env[form]
        if isinstance(form, int):
            return form
        head, *rest = form
        if head in self.functions:
            return self.functions[head](*[self.value(argument, env) for argument in rest])
        return getattr(self, "_" + head.replace("*", "_star"))(env, *rest)

    def _quote(self, env, symbol):
        return symbol

    def _progn(self, env, *forms):
        return [None, *[self.value(form, env) for form in forms]][-1]

    def _prog1(self, env, *forms):
        return [self.value(form, env) for form in forms][:1].pop()

    def _prog2(self, env, *forms):
        return [self.value(form, env) for form in forms][1]

    def _setq(self, env, name, form):
        value = self.value(form, env)
        next(frame for frame in env.maps if name in frame)[name] = value
        return value

    def _push(self, env, item, name):
        return self._setq(env, name, ["cons", item, name])

    def _if(self, env, test, then, *otherwise):
        return self._progn(env, *(otherwise if self.value(test, env) is None else [then]))

    def _when(self, env, test, *body):
        return self._if(env, test, ["progn", *body])

    def _unless(self, env, test, *body):
        return self._if(env, test, "nil", *body)

    def _cond(self, env, *clauses):
        for test, *body in clauses:
            if (value := self.value(test, env)) is not None:
                return self._progn(env, *body) if body else value
        return None

    def _selectq(self, env, key, *clauses):
        value = self.value(key, env)
        for keys, *body in clauses:
            if keys == "t" or (type(value) in (int, str) and value in keys):
                return self._progn(env, *body)
        return None

    def _or(self, env, *forms):
        return self._cond(env, *([form] for form in forms))

    def _and(self, env, *forms):
        value = True
        for form in forms:
            if (value := self.value(form, env)) is None:
                break
        return value

    def _bound(self, env, bindings):
        return env.new_child({name: self.value(form, env) for name, form, *_ in bindings})

    def _let(self, env, bindings, *body):
        return self._progn(self._bound(env, bindings), *body)

    def _let_star(self, env, bindings, *body):
        for binding in bindings:
            env = self._bound(env, [binding])
        return self._progn(env, *body)

    def _lambda(self, env, parameters, *body):
        required = [name for name in parameters if isinstance(name, str) and name != "&optional"]
        optional = [binding for binding in parameters if isinstance(binding, list)]

        def closure(*arguments):
            names = [*required, *(name for name, _ in optional)]
            inner = env.new_child(dict(zip(names, arguments, strict=False)))
            return self._let_star(inner, optional[len(arguments) - len(required) :], *body)

        return closure

    def _catching(self, target, job):
        try:
            return job()
        except Exit as signal:
            if signal.target != target:
                raise
            return signal.value

    def _catch(self, env, tag, *body):
        return self._catching(self.value(tag, env), lambda: self._progn(env, *body))

    def _throw(self, env, tag, form):
        raise Exit(self.value(tag, env), self.value(form, env))

    def _block(self, env, job):
        """What `return` leaves. It is kept among the variables, under a key that is no name."""
        inner = env.new_child({("block",): object()})
        return self._catching(inner["block",], lambda: job(inner))

    def _return(self, env, form):
        raise Exit(env["block",], self.value(form, env))

    def _statements(self, env, body):
        here = object()
        tags = {("tag", form): (here, k) for k, form in enumerate(body) if isinstance(form, str)}
        inner, start = env.new_child(tags), 0
        while start is not None:
            forms = [form for form in body[start:] if isinstance(form, list)]
            start = self._catching(here, lambda forms=forms: self._progn(inner, *forms, "nil"))

    def _go(self, env, tag):
        raise Exit(*env["tag", tag])

    def _prog(self, env, bindings, *body):
        return self._block(self._bound(env, bindings), lambda inner: self._statements(inner, body))

    def _do(self, env, bindings, ending, *body):
        def turns(inner):
            while self.value(ending[0], inner) is None:
                self._statements(inner, body)
                steps = {name: self.value(step, inner) for name, _, step in bindings}
                inner.maps[1].update(steps)
            return self._progn(inner, *ending[1:])

        return self._block(self._bound(env, bindings), turns)

    def _each(self, env, heading, body, items, last):
        def turns(inner):
            for item in items:
                self._statements(inner.new_child({heading[0]: item}), body)
            return self._progn(inner.new_child({heading[0]: last}), *heading[2:])

        return self._block(env, turns)

    def _dolist(self, env, heading, *body):
        return self._each(env, heading, body, to_items(self.value(heading[1], env)), None)

    def _dotimes(self, env, heading, *body):
        return self._each(env, heading, body, range(heading[1]), heading[1])
