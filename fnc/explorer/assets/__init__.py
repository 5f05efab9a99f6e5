"""The page's skeleton, style sheets and scripts."""

from importlib.resources import files


def asset(*names: str) -> str:
    """The text of these files, one after another."""
    return "\n".join(files(__name__).joinpath(name).read_text("utf-8") for name in names)
