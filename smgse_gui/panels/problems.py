"""What validation finds in the whole corpus. A click goes to the place."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox

from smgse_engine.validation import Finding
from smgse_engine.wording import counted
from smgse_gui.panels.example_model import caption
from smgse_gui.panels.panel import Panel
from smgse_gui.session import Session
from smgse_gui.widgets import Table, button, column, label, row

#: The findings that say nothing of the engine's ranking or of anyone's answer.
_SHOWN_BLIND = frozenset(
    {"unreadable", "invalid", "duplicate-id", "duplicate", "short", "unchecked", "outdated", "no-numeral", "stale"}
)


class ProblemsPanel(Panel):
    title = "Problems"
    revealing = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = Table("Problems", ["", "Example", "Step", "Problem"], self._cells)
        self.summary = label(wrap=False)
        self.warnings, self.only_this = QCheckBox("Warnings"), QCheckBox("This example only")
        self.warnings.setChecked(True)
        self.toggle = button("Stop", self._toggle)
        self.lay_out(
            column(row(self.summary, None, self.toggle, self.warnings, self.only_this), self.table, grow=self.table)
        )
        self._listed: object = None
        self._errors = 0
        self.table.opened.connect(self._jump)
        for changed in (self.warnings.toggled, self.only_this.toggled, session.reviewer.summarised):
            changed.connect(self.invalidate)

    def _cells(self, finding: Finding) -> list[str]:
        example = caption(self._about.examples, finding.place)
        return [
            "✗ error" if finding.is_error else "! warning",
            example,
            str(finding.step or ""),
            finding.message,
        ]

    def refresh(self) -> str | None:
        session, reviewer = self.session, self.session.reviewer
        if not session.corpus.examples:
            return "Problems in your examples will be listed here."
        place = session.selection.example if self.only_this.isChecked() else None
        if self._listed != (listed := (id(reviewer.findings), place, self.warnings.isChecked(), session.blind)):
            self._listed, self._source, self._about = listed, reviewer.findings, reviewer.summarised_corpus
            self._visible = [f for f in reviewer.findings if not session.blind or f.kind in _SHOWN_BLIND]
            self._errors = sum(finding.is_error for finding in self._visible)
            shown = [f for f in self._visible if place in (None, f.place) and (f.is_error or self.warnings.isChecked())]
            self.table.fill(shown, shown.index(self.table.current) if self.table.current in shown else -1)
        outdated = reviewer.summarised_corpus is not session.corpus
        tally = f"{counted(self._errors, 'error')}, {counted(len(self._visible) - self._errors, 'warning')}"
        left = f"{reviewer.trouble or 'Checking…'} {counted(reviewer.unchecked, 'example')} to go. So far: "
        self.summary.setText("Checking…" if outdated else left * bool(reviewer.unchecked) + tally)
        self.table.setEnabled(not outdated)
        self.toggle.setVisible(bool(reviewer.unchecked > 1 or (reviewer.unchecked and reviewer.trouble)))
        self.toggle.setText("Carry on" if reviewer.trouble else "Stop")
        return None

    def _toggle(self) -> None:
        reviewer = self.session.reviewer
        reviewer.resume() if reviewer.trouble else reviewer.stop()

    @Slot(int)
    def _jump(self, place: int) -> None:
        finding = self.table.rows.items[place]
        self.session.select(finding.place, (finding.step or 2) - 1, finding.numeral or 0)
