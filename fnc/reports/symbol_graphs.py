"""SYM and CON graphs as text. As in Riis's thesis, an arc goes the way that the value does."""

from fnc.analysis.classes import Classes
from fnc.analysis.graph_sets import GraphSets
from fnc.analysis.symbol_graphs import MEANING, Needs, con_graphs, sym_graphs


def graphs_text(classes: Classes) -> str:
    dependencies = classes.dependencies
    sym = sym_graphs(dependencies, dependencies.symbols, largest=False)
    con = con_graphs(dependencies, sym, largest=False) if sym.complete else sym
    paragraphs = []
    if not con.complete:
        sym, con = classes.sym, classes.con
        shown = "the largest" if con.complete else "the largest that were found within the bound"
        paragraphs.append(f"There are too many graphs to list. These are {shown}.")
    for symbol in dependencies.symbols:
        if classes.grammar.attributes_of(symbol):
            paragraphs.append("\n".join([*_lines("SYM", symbol, sym), *_lines("CON", symbol, con)]))
    return "\n\n".join(paragraphs) or "No non-terminal has an attribute."


def _lines(kind: str, symbol: str, sets: GraphSets[Needs]) -> list[str]:
    graphs = sorted({_arcs(graph) for graph in sets.of[symbol]})
    return [f"{kind}({symbol}):", *(f"  {{{arcs}}}" for arcs in graphs)]


def _arcs(graph: Needs) -> str:
    return ", ".join(sorted(f"{needed} -> {user}" for user, needed in graph if user != MEANING))
