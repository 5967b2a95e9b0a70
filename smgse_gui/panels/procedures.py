"""The selected step's whole procedures, best first, as rules with letters."""

import itertools

from smgse_engine.composition import CompleteProcedure, complete_procedures
from smgse_engine.search import StepExplanation
from smgse_gui.panels.panel import Panel
from smgse_gui.session import Session
from smgse_gui.widgets import Table, button, column, label, row

_AT_ONCE = 12


class ProceduresPanel(Panel):
    title = "Whole procedures"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = Table("Whole procedures", ["", "Rule", "Ranks of its parts"], list, stretch=1)
        self.more = button("Show more", self._extend)
        lead = label("Rules that turn the step before into this one. What stands in brackets is worked out.")
        self.lay_out(column(row(lead, self.more, grow=lead), self.table, grow=self.table))
        self._step: StepExplanation | None = None
        self._found: list[CompleteProcedure] = []
        self.table.hovered.connect(self._point)

    def refresh(self) -> str | None:
        if (step := self.session.analysis) is not self._step and step:
            self._step, self._found, self._rest = step, [], complete_procedures(step)
            self.table.fill([])
            self._extend()
        return None if step else self.session.hint

    def _extend(self) -> None:
        more = list(itertools.islice(self._rest, _AT_ONCE))
        rows = [
            (str(rank), found.rule, ", ".join(map(str, found.ranks)))
            for rank, found in enumerate(more, len(self._found) + 1)
        ]
        self._found += more
        self.table.fill([*self.table.rows.items, *rows])
        self.more.setEnabled(len(more) == _AT_ONCE)

    def _point(self, place: int) -> None:
        found = self._found[place] if place >= 0 else None
        used = (
            [found.source.numerals[k - 1] for part in found.procedures if not part.is_copy for k in part.numerals]
            if found
            else None
        )
        self.session.point_at(used)
