"""For each class that a grammar misses, the dependency that is to blame."""

from collections import Counter
from typing import NamedTuple

from fnc.analysis.classes import Classes
from fnc.analysis.dependencies import Dependency
from fnc.analysis.selector import Path
from fnc.faults import Place
from fnc.grammar.model import Occurrence, Production
from fnc.reports.circularity import from_first_rule


class Blame(NamedTuple):
    what: str
    production: Production
    place: Place

    def __str__(self) -> str:
        return f"{self.what}, in {str(self.production).removesuffix(' ;')} at {self.place}"


def blames(classes: Classes) -> dict[str, Blame]:
    """By the key of the class in the summary. That of `passes` also says why one isn't enough."""
    cycles, local_cycle = classes.selector.cycles, classes.dependencies.local_cycle
    found = {}
    if local_cycle:
        keys = ("s_attributed", "l_attributed", "one_visit", "bochmann_passes")
        found = dict.fromkeys(keys, _of_cycle(local_cycle))
    if classes.first_inherited:
        production, target = classes.first_inherited
        what = f"{production.occurrence_text(target)} is inherited"
        found["s_attributed"] = _at_rule(what, production, target)
    if classes.first_going_back:
        found["l_attributed"] = _of_dependencies([classes.first_going_back])
    if classes.brother_cycle:
        found["one_visit"] = _of_dependencies(classes.brother_cycle)
    if classes.bochmann.blame:
        found["bochmann_passes"] = _of_dependencies([classes.bochmann.blame])
    if cycles:
        found["strongly_non_circular"] = _of_cycle(cycles[0])
    if classes.verdict.cycle:
        keys_of_cycle = ("well_defined", "visits", "passes")
        found |= dict.fromkeys(keys_of_cycle, _of_cycle(classes.verdict.cycle))
    elif classes.passes and classes.passes.delays:
        [(most_frequent, _)] = Counter(classes.passes.delays).most_common(1)
        found["passes"] = _of_dependencies([most_frequent])
    return found


def _of_dependencies(dependencies: list[Dependency]) -> Blame:
    production, user, _ = dependencies[0]
    text = production.occurrence_text
    what = " and ".join(f"{text(each.user)} needs {text(each.needed)}" for each in dependencies)
    return _at_rule(what, production, user)


def _of_cycle(cycle: Path) -> Blame:
    production, occurrences = from_first_rule(cycle)
    what = " needs ".join(map(production.occurrence_text, occurrences))
    return _at_rule(what, production, occurrences[0])


def _at_rule(what: str, production: Production, target: Occurrence) -> Blame:
    return Blame(what, production, production.rule_for[target].place)
