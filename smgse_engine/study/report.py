"""Saves a run: as JSON, as tables in CSV and LaTeX, as figures, and as a page beside the paper's figures."""

import json
import re
from pathlib import Path

from smgse_engine.files import FileError, write_bytes, write_text
from smgse_engine.formats.delimited import csv_bytes
from smgse_engine.formats.handout_latex import escaped
from smgse_engine.study.figures import figures
from smgse_engine.study.running import Run
from smgse_engine.study.tables import Table, surprise_table, tables

_INTRODUCTION = """# Study results

`smgse study --page` writes this page; do not edit it. It ran the {model} model with seed {seed}.

**The corpora differ.** The paper's corpora were not found in public. Rows marked "paper" quote Lee, MacLellan
and Weitekamp (arXiv 2609.33079) on theirs. The other rows are measured on the corpora given to this run, so
the figures can be alike but are not a replication."""


def save_run(run: Run, folder: str | Path) -> None:
    folder = Path(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"Cannot make the folder {folder}: {error.strerror}.") from error
    write_text(folder / "study.json", json.dumps(run, ensure_ascii=False, indent=1) + "\n")
    for table in tables(run):
        write_text(folder / f"{table.name}.tex", _latex(table))
    # The CSV files hold numbers to compute with, where the tables hold medians and ranges in one cell.
    conditions = [{"condition": name, **summary} for name, summary in run["conditions"].items()]
    for row in conditions:
        ranges = row.pop("ranges")
        row.update(
            {
                f"{measure}_{end}": value
                for measure, span in ranges.items()
                for end, value in zip(("least", "most"), span, strict=True)
            }
        )
    for name, rows in (("conditions", conditions), ("numbers", run["numbers"])):
        write_bytes(folder / f"{name}.csv", csv_bytes([list(rows[0]), *(list(row.values()) for row in rows)]))
    for table in [*tables(run)[1:], surprise_table(run)]:
        write_bytes(
            folder / f"{table.name}.csv",
            csv_bytes([table.header, *([_number(cell) for cell in row] for row in table.rows)]),
        )
    for format in ("png", "pdf"):
        for name, content in figures(run, format).items():
            write_bytes(folder / f"{name}.{format}", content)


def _number(cell: str) -> float | str:
    return json.loads(cell.replace(",", "")) if re.fullmatch(r"(0|[1-9][\d,]*)(\.\d+)?", cell) else cell


def _latex(table: Table) -> str:
    header, *rows = (
        " & ".join(escaped(cell).replace("–", "--") for cell in row) + r" \\" for row in [table.header, *table.rows]
    )
    columns = "l" + "r" * (len(table.header) - 1)
    lines = [
        r"\begin{table}",
        rf"\caption{{{escaped(table.title)}}}",
        rf"\begin{{tabular}}{{{columns}}}",
        r"\hline",
        header,
        r"\hline",
    ]
    return "\n".join([*lines, *rows, r"\hline", r"\end{tabular}", "\\end{table}\n"])


def save_page(run: Run, path: str | Path) -> None:
    """A Markdown page, with its figures beside it."""
    path = Path(path)
    parts = [_INTRODUCTION.format(**run["settings"])]
    for table in [*tables(run), surprise_table(run)]:
        rows = [table.header, ["---"] * len(table.header)]
        for row in table.rows:
            rows.append([re.sub(r"[\\`*_\[\]<>|&]", r"\\\g<0>", " ".join(cell.split())) for cell in row])
            if row[0] in table.published:
                rows.append([f"*{cell}*" for cell in ("paper", *table.published[row[0]])])
        parts += [f"## {table.title}", "\n".join(f"| {' | '.join(row)} |" for row in rows)]
    parts.append("## Figures")
    for name, content in figures(run).items():
        write_bytes(path.with_name(f"{path.stem}-{name}.png"), content)
        parts.append(f"![{name}]({path.stem}-{name}.png)")
    write_text(path, "\n\n".join(parts) + "\n")
