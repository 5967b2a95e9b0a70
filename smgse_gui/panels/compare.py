"""The selected number's explanations under two settings, side by side."""

import itertools
from functools import partial

from smgse_engine.corpus.readings import intended_procedure
from smgse_engine.procedure import with_values
from smgse_engine.search import Settings, StepExplanation, explain
from smgse_gui.dialogs.settings import SettingsBar, described
from smgse_gui.jobs import Latest
from smgse_gui.panels.panel import Panel
from smgse_gui.session import Session
from smgse_gui.widgets import Table, column, label, row

_ROWS = 50


class ComparePanel(Panel):
    title = "Compare"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.bar = SettingsBar(Settings(model="paper"), "Compared ")
        self.table = Table("Comparison", ["", "", "", "", ""], list)
        self.lay_out(column(row(label("Compare with", wrap=False), self.bar, None), self.table, grow=self.table))
        self._asked: object = None
        self._other: StepExplanation | None = None
        self._thinker = Latest(self)
        self.bar.changed.connect(self.invalidate)

    def refresh(self) -> str | None:
        step, number = self.session.analysis, self.session.number
        if step is None or number is None:
            return self.session.number_hint
        if self._asked != (asked := (step.source, step.target, self.bar.settings)):
            self._asked, self._other = asked, None
            self._thinker.run(partial(explain, *asked), self._explained)
        sides = [self._listed(step), self._listed(self._other) if self._other else []]
        rows = [
            (str(rank), *ours, *theirs)
            for rank, (ours, theirs) in enumerate(itertools.zip_longest(*sides, fillvalue=("", "")), 1)
        ]
        self.table.fill(
            rows,
            header=[
                "",
                described(step.settings) + ", what-if anchor" * bool(self.session.what_if),
                "Tested",
                described(self.bar.settings),
                "Tested",
            ],
        )
        return None

    def _explained(self, other: StepExplanation) -> None:
        self._other = other
        self.invalidate()

    def _listed(self, step: StepExplanation) -> list[tuple[str, str]]:
        number = step.numbers[self.session.selection.numeral - 1]
        intended = intended_procedure(self.session.step, number.numeral) if self.session.step else None
        starred = number.rank_of(intended) if intended else None
        return [
            (
                f"{'★ ' * (rank == starred)}{with_values(e.procedure, step.source.values)}    {e.procedure}",
                str(e.tested),
            )
            for rank, e in enumerate(number.explanations[:_ROWS], 1)
        ]
