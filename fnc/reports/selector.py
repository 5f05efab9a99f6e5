"""The argument selector, in the words of the report's appendix."""

from fnc.analysis.selector import Selector


def selector_text(selector: Selector) -> str:
    paragraphs = []
    for symbol, attributes in selector.as_dict().items():
        lines = [
            f"the attribute {name} depends on"
            + (f": {' '.join(needed)}" if needed else " no inherited attribute.")
            for name, needed in attributes.items()
        ]
        if lines:
            paragraphs.append("\n".join([f"On the non-terminal {symbol} :", *lines]))
    return "\n\n".join(paragraphs)
