"""The README's chart."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

_BARS = {
    "-O2": "FNC/ERN -O2",
    "by hand": "by hand",
    "-O2, pure Python": "FNC/ERN -O2, no C",
    "-O0": "FNC/ERN -O0",
    "PLY": "PLY",
    "Lark": "Lark",
}
_OURS, _THEIRS = "#1f6fb2", "#a6adb4"


def draw(ratios: dict[str, dict[str, float]], path: Path) -> None:
    figure = Figure(figsize=(8, 2.3), layout="constrained")
    panels = figure.subplots(1, len(ratios), sharex=True, sharey=True)
    for panel, (language, found) in zip(panels, ratios.items(), strict=True):
        names = [name for name in reversed(_BARS) if name in found]
        colours = [_OURS if name.startswith("-O") else _THEIRS for name in names]
        bars = panel.barh([_BARS[n] for n in names], [found[n] for n in names], color=colours)
        panel.bar_label(bars, fmt="%.2f", padding=3)
        panel.set_title(language, loc="left", fontsize=11)
        panel.margins(x=0.14)
        panel.tick_params(left=False, bottom=False, labelbottom=False)
        panel.spines[["top", "right", "bottom"]].set_visible(False)
    figure.supxlabel("time from text to value; hand-written recursive descent is 1", fontsize=10)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "fnc"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
