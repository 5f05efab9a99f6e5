"""Riis's definitions, applied to one whole tree. An instance is a node and an attribute."""

from graphlib import CycleError, TopologicalSorter
from itertools import permutations

from tests.random_grammars import INHERITED
from tests.reference import uses


class Network:
    """The dependency network D(t)."""

    def __init__(self, grammar, root):
        self.grammar = grammar
        self.root = root
        self.nodes = [root]
        self.needs = {}
        self.home = {}  # the node whose production has the instance's rule
        for node in self.nodes:
            self.nodes += node.sons.values()
            at = {0: node, **node.sons}
            for (name, position), expression in node.production.rules.items():
                self.needs[at[position], name] = [(at[k], used) for used, k in uses(expression)]
                self.home[at[position], name] = node

    def instances(self, node, inherited):
        names = self.grammar.attributes[node.production.symbols[0]]
        return {(node, name) for name in names if (name in INHERITED) == inherited}

    def reached(self, starts, homes=None):
        """All that they need, by the rules of some nodes' productions, or of all."""
        found, pending = set(), list(starts)
        while pending:
            instance = pending.pop()
            if homes is None or self.home[instance] in homes:
                pending += set(self.needs[instance]) - found
                found.update(self.needs[instance])
        return found

    def cycle(self):
        try:
            TopologicalSorter(self.needs).prepare()
        except CycleError as error:
            return error.args[1]
        return None

    def useful(self):
        roots = self.instances(self.root, inherited=False)
        return {(node.production.symbols[0], name) for node, name in roots | self.reached(roots)}

    def graph(self, node, context):
        """Its SYM graph or its CON graph, as pairs of an attribute and one that it needs."""
        below = [node]
        for each in below:
            below += each.sons.values()
        homes = set(self.nodes) - set(below) if context else set(below)
        return frozenset(
            (user[1], needed[1])
            for user in self.instances(node, context)
            for needed in self.reached([user], homes) & self.instances(node, not context)
        )

    def _evaluate(self, instances, known):
        """Those that can be. Another output of the same production is computed on the way."""
        for instance in instances - known:
            home = self.home[instance]
            needed = self.reached([instance], {home})
            outputs = {each for each in needed if self.home[each] is home}
            if needed - outputs <= known and not any(
                o in self.reached([o], {home}) for o in outputs
            ):
                known.add(instance)

    def _visit(self, node, known, allowed):
        self._evaluate(self.instances(node, inherited=True) & allowed, known)
        for son in node.sons.values():
            self._visit(son, known, allowed)
        self._evaluate(self.instances(node, inherited=False) & allowed, known)

    def passes(self, wanted):
        """How many it takes to know these instances; None if no number does."""
        known = set()
        for count in range(1, len(self.needs) + 1):
            self._visit(self.root, known, self.needs.keys())
            if wanted <= known:
                return count
        return None

    def follows(self, assignment):
        """Whether each instance can be evaluated in its attribute's pass."""
        known = set()
        number = {(n, a): assignment[n.production.symbols[0], a] for n, a in self.needs}
        for count in sorted(set(number.values())):
            self._visit(self.root, known, {each for each in number if number[each] == count})
        return known == self.needs.keys()

    def takes_one_visit(self):
        """Whether the sons of each node have an order in which one visit gives everything."""

        def serves(node, order):
            known = self.instances(node, inherited=True)
            for son in order:
                self._evaluate(self.instances(son, inherited=True), known)
                if not self.instances(son, inherited=True) <= known:
                    return False
                known |= self.instances(son, inherited=False)
            self._evaluate(self.instances(node, inherited=False), known)
            return self.instances(node, inherited=False) <= known

        return all(
            any(serves(node, order) for order in permutations(node.sons.values()))
            for node in self.nodes
        )
