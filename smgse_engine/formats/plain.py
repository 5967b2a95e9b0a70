"""Imports plain text: a step a line, or steps joined by arrows, with a blank line between examples."""

import re

from smgse_engine.corpus import Example, Step
from smgse_engine.expression.vocabulary import WORDS
from smgse_engine.formats.imported import Collector

_ARROW = re.compile(
    r"(lim\s*_?\s*[({]?\s*\\?\w+\s*)?(-+>|=+>|[→⟶⇒⟹]|\\(?:to|(?:long)?rightarrow|Rightarrow|implies)(?![a-zA-Z]))"
)
_NUMBERING = re.compile(r"(?i:step\s*\d+\s*[.):]?\s+|\(?\d{1,3}[.)]\s+(?![-+*/=^]\s)|[•*]\s+)")


def split_at_arrows(text: str) -> list[str]:
    """The steps in a line. The arrow of a limit joins none."""
    cuts = [found.span(2) for found in _ARROW.finditer(text) if not found[1]]
    edges = [0, *(edge for cut in cuts for edge in cut), len(text)]
    return [part for start, end in zip(edges[::2], edges[1::2], strict=True) if (part := text[start:end].strip())]


def read_plain(text: str, collector: Collector) -> None:
    """A line that starts with `# ` gives the next example its title, and a line of words the next step its note."""
    steps: list[Step] = []
    remarks: list[str] = []
    id = title = ""
    chained = False  # the line before was a whole chain of arrows

    def finish() -> None:
        nonlocal title
        if steps:
            collector.examples.append(Example(id=id, title=title, notes=" ".join(remarks), steps=tuple(steps)))
            remarks.clear()
            steps.clear()
            title = ""

    for line, typed in enumerate((*text.split("\n"), ""), 1):
        typed = typed.strip()
        if not typed or re.match(r"#+\s", typed):
            finish()
            title = typed.lstrip("#").strip() or title
            continue
        if _is_prose(typed):
            remarks.append(typed)
            continue
        collector.rows += 1
        numbering = _NUMBERING.match(typed)
        parts = split_at_arrows(typed[numbering.end() if numbering else 0 :]) or [typed]
        whole = len(parts) > 1 and not _ARROW.match(typed)
        if whole and chained and steps:
            if parts[0] == steps[-1].text:
                parts = parts[1:]
            else:
                finish()
        chained = whole and not typed.endswith(("->", "→", "=>"))
        id = id if steps else collector.new_id()
        first, *rest = [collector.step(part, line, id) for part in parts]
        steps += [first.replace(note=" ".join(remarks)), *rest]
        remarks.clear()

    if remarks and collector.examples:
        last = collector.examples[-1]
        collector.examples[-1] = last.replace(notes=" ".join([last.notes, *remarks]).strip())


def _is_prose(line: str) -> bool:
    words = [word for word in re.findall(r"(?<![\\\w])[A-Za-z]{3,}", line) if word not in WORDS]
    return len(words) >= 2 and not re.search(r'[=<>≤≥≈→+*/^\\"]', line)
