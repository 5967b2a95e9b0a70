"""A run as tables for people, and the paper's figures in the same shape to set beside them."""

from typing import Any, NamedTuple

from smgse_engine.study.measures import MEASURES
from smgse_engine.study.running import Run
from smgse_engine.study.subproblems import CAUSES


class Table(NamedTuple):
    """`published` has the paper's figure for each cell after the first of a row, by that row's name."""

    name: str
    title: str
    header: list[str]
    rows: list[list[str]]
    published: dict[str, list[str]]


def _count(value: float | None) -> str:
    return "–" if value is None else f"{value:,.0f}" if value == int(value) else f"{value:,.1f}"


def _ranged(summary: dict[str, Any], measure: str) -> str:
    low, high = summary["ranges"][measure]
    return _count(summary[measure]) + (f" ({low:,}–{high:,})" if low != high else "")


def _share(value: float, interval: list[float] | None = None) -> str:
    return f"{100 * value:.1f}" + (f" ({100 * interval[0]:.1f}–{100 * interval[1]:.1f})" if interval else "")


def _paper(text: str) -> dict[str, list[str]]:
    rows = [line.split("|") for line in text.strip().split("\n")]
    return {name.strip(): [cell.strip() for cell in cells] for name, *cells in rows}


def tables(run: Run) -> list[Table]:
    return [
        table
        for make in (_conditions, _contrasts, _complete, _transfer, _operations, _anchors)
        if (table := make(run)).rows
    ]


def _conditions(run: Run) -> Table:
    title = (
        f"{run['subproblems']} changed numbers in {run['transformations']} transformations: "
        f"medians (and ranges) over {run['settings']['orders']} orders"
    )
    rows = [[name, *(_ranged(summary, measure) for measure in MEASURES)] for name, summary in run["conditions"].items()]
    published = """
        unguided | 120 | 32 (25–39) | 82 | 575.5 | 39,194
        visible-first | 120 | 62 (55–72) | 107 | 230.5 | 6,713.5
        anchor-only | 120 | 98 | 118 | 44 | 3,897
        value-distance | 120 | 104 | 120 | 23.5 | 853.5
        operation-distance | 120 | 103 | 119 | 25 | 2,417.5
        full | 120 | 104 | 118 | 34 | 2,442"""
    return Table(
        "conditions",
        title,
        ["Condition", "Found", "First", "Within 5", "Alternatives", "Calculations"],
        rows,
        _paper(published),
    )


def _contrasts(run: Run) -> Table:
    header = [
        "Against",
        "More first, points",
        "Fewer calculations, %",
        "Fewer alternatives, %",
        "Fewer for each transformation, % (quartiles)",
    ]
    rows = [
        [
            name,
            _share(found["first_gain"], found["first_gain_interval"]),
            _share(found["tested_reduction"], found["tested_reduction_interval"]),
            _share(found["alternatives_reduction"]),
            _share(found["each_reduction_quartiles"][1], found["each_reduction_quartiles"][::2]),
        ]
        for name, found in run["contrasts"].items()
    ]
    published = """
        unguided | 60.0 (48.4–70.5) | 93.8 (89.8–96.7) | 94.1 | 99.6 (97.2–99.7)
        visible-first | 35.0 (23.1–46.6) | 63.6 (47.6–75.4) | 85.2 | –"""
    title = f"Full guidance against the controls, with 95% intervals from {run['settings']['resamples']:,} resamples"
    return Table("contrasts", title, header, rows, _paper(published))


def _complete(run: Run) -> Table:
    header = [
        "Condition",
        "Found",
        "First",
        "Within 5",
        "Alternatives",
        f"First, of {run['with_several_numbers']} with several numbers",
    ]
    rows = [
        [name, *(_ranged(summary, measure) for measure in summary["ranges"])]
        for name, summary in run["complete"].items()
    ]
    published = "unguided | 70 | 15.5 (11–19) | – | 81,116 | 1 \n full | 70 | 56 | – | 133 | 30"
    return Table("complete", "Complete procedures", header, rows, _paper(published))


def _transfer(run: Run) -> Table:
    found = run["transfer"]
    cells = found and [
        f"{found['solved_by_top']} of {found['instances']}",
        f"{found['second_solved_by_top']} of {found['families']}",
        f"{found['second_solved_after_first']} of {found['families']}",
        _count(found["median_selected_rank"]),
        _count(found["highest_selected_rank"]),
    ]
    header = [
        "Roles",
        "Top procedure solves",
        "Second instance, from the top",
        "Second instance, after the first",
        "Median rank selected",
        "Highest",
    ]
    published = {"supplied": ["28 of 32", "14 of 16", "16 of 16", "1", "3"]}
    return Table("transfer", "Transfer to new values", header, [["supplied", *cells]] if cells else [], published)


def _operations(run: Run) -> Table:
    header = [
        "Analysis",
        "Numbers",
        "First: full",
        "First: value-distance",
        "Calculations: full",
        "Calculations: value-distance",
    ]
    rows = [
        [
            name,
            str(found["subproblems"]),
            *(
                _count(found[condition][measure])
                for measure in ("first", "tested")
                for condition in ("full", "value-distance")
            ),
        ]
        for name, found in run["operations"].items()
    ]
    published = """
        given operations | 120 | 104 | 104 | 2,442 | 853.5
        eight operations | 120 | 104 | 101 | 3,889 | 1,317.5
        competing operations | 27 | 27 | 26 | 149 | 263.5"""
    return Table("operations", "When operation distance helps", header, rows, _paper(published))


def _anchors(run: Run) -> Table:
    counts = run["anchors"]
    rows = [[f"{kind} anchors", str(counts[kind])] for kind in ("executable", "numeric", "non-executable")]
    rows += [
        ["anchors that hold an intended operand", str(counts["relevant"])],
        ["intended operation not displayed", str(counts["absent_operation"])],
    ]
    rows += [
        [f"first, with the farthest operand at {band} edges", f"{found['first']} of {found['of']}"]
        for band, found in run["by_distance"].items()
    ]
    figures = ["79", "31", "10", "120", "23", "63 of 70", "33 of 39", "8 of 11"]
    return Table(
        "anchors",
        "Anchors and distance",
        ["Numbers with", "Count"],
        rows,
        {row[0]: [cell] for row, cell in zip(rows, figures, strict=True)},
    )


def surprises(run: Run) -> dict[str, list[dict[str, Any]]]:
    """The numbers whose intended procedure is not first, by cause."""
    grouped = {cause: [record for record in run["numbers"] if record["cause"] == cause] for cause in CAUSES}
    return {cause: records for cause, records in grouped.items() if records}


def surprise_table(run: Run) -> Table:
    rows = [
        [
            cause,
            r["example"],
            f"{r['source']} → {r['target']}",
            f"{r['value']} = {r['intended_shown']} ({r['intended']})",
            _count(r["rank"]),
            r["first"] and f"{r['first_shown']} ({r['first']})",
        ]
        for cause, records in surprises(run).items()
        for r in records
    ]
    return Table(
        "not-first",
        "Intended procedures that are not first",
        ["Cause", "Example", "Step", "Intended", "Rank", "First"],
        rows,
        {},
    )
