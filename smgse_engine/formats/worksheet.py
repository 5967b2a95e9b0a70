"""What a hand-out holds, whatever its format: problems, and the numerals to leave blank."""

import re
from typing import NamedTuple

from smgse_engine.corpus import Corpus, Example
from smgse_engine.expression import Expression, Kind, Node, read, to_latex
from smgse_engine.expression.rewriting import substituted
from smgse_engine.families.coincidences import procedure_meant
from smgse_engine.search import explain


class Problem(NamedTuple):
    example: Example
    steps: list[Expression]
    changed: list[Node]  # in reading order, through all of the steps
    blanks: set[Node]
    copies: dict[Node, Node]  # each numeral that is carried over, with its original in the step before

    @property
    def answer(self) -> list[Expression]:
        """For the key: the steps that have blanks, or else the last one."""
        return [step for step in self.steps if not self.blanks.isdisjoint(step.numerals)] or self.steps[-1:]


class Worksheet(NamedTuple):
    title: str
    problems: list[Problem]
    credits: list[str]


def worksheet(corpus: Corpus, faded: bool) -> Worksheet:
    """Faded, each family's first example is fully worked and its last has every changed number blank.

    Blanks grow from the end backward, so that a learner first finishes a solution and later starts one.
    """
    families: dict[str, list[Example]] = {}
    for example in corpus.examples:
        families.setdefault(example.family, []).append(example)
    problems = []
    for members in families.values():
        for place, example in enumerate(members):
            problems.append(_problem(example, (place / (len(members) - 1) if members[1:] else 1) * faded))
    credits = [corpus.credit, *(example.credit for example in corpus.examples)]
    title = next(iter(families)) if len(families) == 1 else ""
    return Worksheet(title or corpus.title or "Worked examples", problems, list(dict.fromkeys(filter(None, credits))))


def _problem(example: Example, share: float) -> Problem:
    steps = [read(text) for text in example.texts]
    changed: list[Node] = []
    copies: dict[Node, Node] = {}
    for step, source, target in zip(example.steps[1:], steps, steps[1:], strict=False):
        for number in explain(source, target).numbers:
            procedure = procedure_meant(step, number)
            if procedure and procedure.is_copy:
                copies[number.node] = source.numerals[procedure.numerals[0] - 1]
            else:
                changed.append(number.node)
    blanks = set(changed[len(changed) - int(-(-share * len(changed) // 1)) :])
    for copy, original in copies.items():  # a later copy would give the answer away
        if original in blanks:
            blanks.add(copy)
    return Problem(example, steps, changed, blanks, copies)


def latex_with(step: Expression, stand_ins: dict[Node, str]) -> str:
    """The step as LaTeX, with other LaTeX in the place of some numerals."""
    texts = list(stand_ins.values())
    marks = {
        node: Node(Kind.REFERENCE, label=f"<{place}>", brackets=node.brackets) for place, node in enumerate(stand_ins)
    }
    latex = to_latex(Expression("", substituted(step.root, marks), lead=step.lead))
    return re.sub(r"\\#<(\d+)>", lambda found: texts[int(found[1])], latex)


def printable(text: str) -> str:
    """Without the control characters that no document format can hold."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]", " ", text)
