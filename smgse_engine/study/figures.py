"""A run's figures, drawn with matplotlib."""

import io
from typing import Any

from smgse_engine.study.running import Run

_BLUE, _GREY = "#0072B2", "#9AA0A6"


def figures(run: Run, format: str = "png") -> dict[str, bytes]:
    """Each figure's file content, by its name."""
    from matplotlib.figure import Figure

    found = {}
    for name, draw in (("conditions", _conditions), ("savings", _savings)):
        figure = Figure((9, 2.9), layout="constrained")
        axes = figure.subplots(1, 2)
        draw(run, *axes)
        for one in axes:
            one.spines[["top", "right"]].set_visible(False)
        out = io.BytesIO()
        figure.savefig(
            out, format=format, dpi=110, metadata={"CreationDate": None} if format == "pdf" else {"Software": None}
        )
        found[name] = out.getvalue()
    return found


def _conditions(run: Run, left: Any, right: Any) -> None:
    names, summaries = list(run["conditions"]), list(run["conditions"].values())
    for axes, measure, label in (
        (left, "first", f"Intended first, of {run['subproblems']}"),
        (right, "tested", "Calculations tested"),
    ):
        medians = [summary[measure] for summary in summaries]
        whiskers = [
            [abs(summary["ranges"][measure][end] - summary[measure]) for summary in summaries] for end in (0, 1)
        ]
        bars = axes.barh(names, medians, xerr=whiskers, color=[_BLUE if name == "full" else _GREY for name in names])
        axes.bar_label(bars, [f"{median:,g}" for median in medians], padding=3)
        axes.set_xlabel(f"{label} (median and range)")
        axes.margins(x=0.15)
        axes.invert_yaxis()
    right.set_yticks([])


def _savings(run: Run, left: Any, right: Any) -> None:
    reductions = sorted(100 * value for value in run["contrasts"]["unguided"]["each_reduction"])
    left.plot(range(1, len(reductions) + 1), reductions, ".", color=_BLUE)
    left.set(xlabel="Transformations, least saving first", ylabel="Fewer calculations\nthan unguided, %")
    bands = run["by_distance"]
    bars = right.bar(list(bands), [100 * found["first"] / max(found["of"], 1) for found in bands.values()], color=_BLUE)
    right.bar_label(bars, [f"{found['first']} of {found['of']}" for found in bands.values()])
    right.set(xlabel="Edges from the anchor to the farthest operand", ylabel="Intended first, %", ylim=(0, 112))
