"""The search for the selected number, stage by stage: what entered, and every calculation tested."""

from PySide6.QtCore import Qt, QTimer, Slot
from PySide6.QtWidgets import QCheckBox, QLineEdit, QSlider

from smgse_engine.errors import SmgseError
from smgse_engine.files import write_bytes
from smgse_engine.formats.inspection import trace_bytes
from smgse_engine.procedure import value_text, with_values
from smgse_engine.search import NumberExplanation, Stage, Trial
from smgse_engine.wording import counted
from smgse_gui.dialogs.messages import choose_destination, tell
from smgse_gui.jobs import Latest
from smgse_gui.panels.panel import Panel
from smgse_gui.session import Session
from smgse_gui.widgets import Table, button, column, label, row

_PLAIN_SIGNS = str.maketrans("−×÷", "-*/", " ")


class StagesPanel(Panel):
    title = "Search stages"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.slider, self.summary = QSlider(Qt.Orientation.Horizontal), label()
        self.slider.setRange(1, 1)
        self.slider.setPageStep(1)
        self.slider.setAccessibleName("Stage")
        self.back, self.forward = (
            button("◀", lambda: self._move(-1), "The stage before"),
            button("▶", lambda: self._move(1), "The next stage"),
        )
        for arrow, name in ((self.back, "Previous stage"), (self.forward, "Next stage")):
            arrow.setFixedWidth(30)
            arrow.setAccessibleName(name)
        self.summary.setMinimumHeight(2 * self.fontMetrics().height())
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter calculations")
        self.hits, self.everything = QCheckBox("Hits"), QCheckBox("All stages")
        self.table = Table("Calculations tested", ["Stage", "Result", "Calculation", "Procedure"], self._cells)
        self.lay_out(
            column(
                row(
                    self.back,
                    self.slider,
                    self.forward,
                    button("Export…", self.export, "Every calculation tested, as CSV"),
                    grow=self.slider,
                ),
                self.summary,
                self.table,
                row(self.filter, self.hits, self.everything),
                grow=self.table,
            )
        )
        self._number: NumberExplanation | None = None
        self._stages: list[Stage] = []
        self._followed: object = None
        self._tracer = Latest(self)
        self._pause = QTimer(self, singleShot=True, interval=120)  # the trace is not worth making between keystrokes
        self._pause.timeout.connect(self._trace)
        self.slider.valueChanged.connect(self._show_stage)
        self.slider.actionTriggered.connect(lambda: self._light(self.slider.sliderPosition()))
        for changed in (self.filter.textChanged, self.hits.toggled, self.everything.toggled):
            changed.connect(self._show_stage)
        self.table.hovered.connect(self._point)
        self.table.chosen.connect(self._point)

    def refresh(self) -> str | None:
        if (number := self.session.number) is not self._number:
            self._number, self._stages, self._followed = number, [], None
            self._tracer.cancel()
            self.table.fill([])
            self._pause.start()
        if number is None:
            return self.session.number_hint
        self.widget(1).setEnabled(bool(self._stages))  # type: ignore[union-attr]
        if not self._stages:
            self.summary.setText("Tracing the search…")
        elif self._followed != (selected := (self.session.explanation,)):
            self._followed = selected
            self.slider.setValue(selected[0].stage_number if selected[0] else 1)
            self._show_stage()
        return None

    @Slot()
    def _trace(self) -> None:
        if number := self._number:
            self._tracer.run(lambda: list(number.stages()), self._traced)

    def _traced(self, stages: list[Stage]) -> None:
        self.slider.setMaximum(len(stages))
        self._stages = stages
        self.invalidate()

    def _move(self, by: int) -> None:
        self.slider.setValue(self.slider.value() + by)
        self._light(self.slider.value())

    def _light(self, place: int) -> None:
        """Lights up all that is in the pool by this stage."""
        self.session.point_at(node for stage in self._stages[:place] for node in stage.evidence)

    def _point(self, place: int) -> None:
        step = self.session.analysis
        used = self.table.rows.items[place][1].procedure.numerals if 0 <= place < len(self.table.rows.items) else None
        self.session.point_at([step.source.numerals[k - 1] for k in used] if step and used else None)

    def _cells(self, item: tuple[int, Trial]) -> list[str]:
        place, trial = item
        values = self.session.analysis.source.values if self.session.analysis else ()
        result = "no exact value" if trial.result is None else value_text(trial.result)[:40]
        return [
            str(place),
            f"{'✓' if trial.hit else '✗'} {result}",
            with_values(trial.procedure, values),
            str(trial.procedure),
        ]

    @Slot()
    def _show_stage(self) -> None:
        if not self._stages:
            return
        place = self.slider.value()
        stage = self._stages[place - 1]
        distance = "" if stage.distance is None else f", at distance {stage.distance}"
        tally = (
            f"{counted(len(stage.trials), 'calculation')}, {counted(sum(trial.hit for trial in stage.trials), 'hit')}"
        )
        self.summary.setText(
            f"Stage {place} of {len(self._stages)}, {stage.name}. Enters: {stage.entered}{distance}. {tally}."
        )
        listed = enumerate(self._stages, 1) if self.everything.isChecked() else [(place, stage)]
        items = [(at, trial) for at, one in listed for trial in one.trials if trial.hit or not self.hits.isChecked()]
        if wanted := self.filter.text().translate(_PLAIN_SIGNS):
            items = [
                item for item in items if any(wanted in cell.translate(_PLAIN_SIGNS) for cell in self._cells(item)[1:])
            ]
        self.table.fill(items)

    def export(self) -> None:
        step, number = self.session.analysis, self.session.number
        if step is None or number is None or self.session.blind:
            tell(self, self.hint.text() or self.session.number_hint)
        elif path := choose_destination(self, "Export the trace", "trace", {".csv": "CSV"}):
            try:
                write_bytes(path, trace_bytes(step, number))
                self.session.said.emit(f"Wrote {path}.")
            except SmgseError as error:
                tell(self, error)
