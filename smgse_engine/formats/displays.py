"""Finds the display maths in a LaTeX or Markdown text, and cuts each display into rows and cells."""

import bisect
import re
from collections.abc import Iterator
from typing import NamedTuple

from smgse_engine.formats.macros import argument

_ALIGNING = r"align|aligned|alignat|alignedat|flalign|eqnarray|gather|gathered|multline|split|equation|displaymath"
_OPENING = re.compile(
    rf"\\begin\s*\{{(?P<environment>(?:{_ALIGNING})\*?)\}}|(?P<bracket>(?<!\\)\\\[)|(?P<dollars>(?<!\\)\$\$)|"
    r"(?P<fence>^[ \t]*```+ *(?:math|latex|tex)\b)"
    r"|(?P<section>\\(?:chapter|(?:sub)*section)\*?(?=\s*\{))|^#{1,6}[ \t]+(?P<heading>[^\n]+)",
    re.MULTILINE,
)
_WRAPPER = re.compile(
    rf"\\(?:begin|end)\s*\{{(?:{_ALIGNING})\*?\}}(?:(?<=at\}})\{{\d+\}}|(?<=at\*\}})\{{\d+\}}|\[[tbc]\])?|^\$\$|\$\$$"
)
_ROW_EDGE = re.compile(r"\\\\\*?(?:\[-?[\d.]+\s*[a-z]{2}\])?|\\(?:begin|end)(?![A-Za-z])|\\.|[{}&]", re.DOTALL)


class Row(NamedTuple):
    line: int
    text: str


class Display(NamedTuple):
    """`three_columns` marks `eqnarray`, whose relation has a cell of its own. `closed` is false if it never ends."""

    heading: str
    rows: list[Row]
    three_columns: bool = False
    closed: bool = True


def without_comments(text: str) -> str:
    text = re.sub(r"(?m)(\\.)|%.*$", lambda found: found[1] or "", text)
    return re.sub(
        r"(?s)\\begin\{(comment|verbatim)\}.*?(\\end\{\1\}|\Z)", lambda found: "\n" * found[0].count("\n"), text
    )


def displays(text: str) -> Iterator[Display]:
    newlines = [found.start() for found in re.finditer("\n", text)]
    heading, place = "", 0
    while found := _OPENING.search(text, place):
        place = found.end()
        if found["section"] or found["heading"]:
            heading = (found["heading"] or (argument(text, place) or ("", 0))[0]).strip()
            continue
        name = found["environment"] or ""
        closing = (
            rf"\\end\s*\{{{re.escape(name)}\}}"
            if name
            else r"\\\]"
            if found["bracket"]
            else r"\$\$"
            if found["dollars"]
            else "```"
        )
        end = re.compile(closing).search(text, place)
        # A display that is never closed ends with its paragraph, so that the rest of the file survives.
        stop = end or re.compile(r"\n\s*\n|\Z").search(text, place)
        assert stop
        start = found.start() if name else place
        body = _WRAPPER.sub(lambda wrapper: re.sub(r"[^\n]", " ", wrapper[0]), text[start : stop.start()])
        rows = [
            Row(bisect.bisect(newlines, start + at + len(part) - len(part.lstrip()) - 1) + 1, " ".join(part.split()))
            for at, part in pieces(body, rows=True)
            if part.strip()
        ]
        yield Display(heading, rows, "eqnarray" in name, end is not None)
        place = stop.end()


def pieces(text: str, rows: bool) -> list[tuple[int, str]]:
    """The rows of a display or the cells of a row, each with where it starts. A matrix stays whole."""
    found, start, depth = [], 0, 0
    for edge in _ROW_EDGE.finditer(text):
        depth = max(0, depth + {"{": 1, "}": -1, r"\begin": 1, r"\end": -1}.get(edge[0], 0))
        # A brace that is never closed must not swallow the rows after it.
        loose = (
            rows
            and depth
            and r"\begin" not in text[start : edge.start()]
            and text.count("{", start) > text.count("}", start)
        )
        if (edge[0].startswith("\\\\") if rows else edge[0] == "&") and (not depth or loose):
            found.append((start, text[start : edge.start()]))
            start, depth = edge.end(), 0
    return [*found, (start, text[start:])]
