"""The selected number's ranked explanations, why they rank so, and the annotator's reading of it."""

import itertools

from PySide6.QtCore import QEvent, QObject, QSettings, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QPlainTextEdit

from smgse_engine.corpus import Annotation
from smgse_engine.corpus.readings import current, intended_procedure, procedure_of
from smgse_engine.procedure import Procedure, with_values
from smgse_engine.search import Explanation, NumberExplanation
from smgse_engine.search.reasons import cue_names, names, why
from smgse_gui import annotating
from smgse_gui.dialogs.builder import Builder
from smgse_gui.dialogs.messages import ask_text
from smgse_gui.panels.panel import Panel
from smgse_gui.session import Session
from smgse_gui.widgets import Table, button, column, label, row

_HEADLINES = {
    "copied": "{} is copied from the step before",
    "explained": "{} comes from {}",
    "doubtful": "? {} probably comes from outside this step",
    "unexplained": "? {} has no explanation in the step before",
}
_KINDS = {"outside": "from outside this step", "unsure": "unsure"}


class ExplanationsPanel(Panel):
    title = "Explanations"
    revealing = False
    #: The annotator's name has been set.
    named = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.headline, self.readings = label(), label()
        font = self.headline.font()
        font.setBold(True)
        font.setPointSizeF(font.pointSizeF() * 1.15)
        self.headline.setFont(font)
        self.table = Table("Explanations", ["", "Calculation", "Stage", "Tested"], self._cells, stretch=1)
        self.reasons = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.reasons.setFrameShape(QFrame.Shape.NoFrame)
        self.reasons.setAccessibleName("Why this rank?")
        self.reasons.viewport().setAutoFillBackground(False)
        self.reasons.setFixedHeight(self.fontMetrics().height() * 6 + 10)
        self.mark = button(
            "Mark (A)",
            self.accept,
            "Record the selected explanation as the intended one, and go to the next open number",
        )
        self.build_button = button("Build (B)", self.build, "Click or type a procedure of your own")
        others = (
            button("Outside (O)", lambda: self.record(kind="outside"), "This number comes from outside the step"),
            button("Unsure (U)", lambda: self.record(kind="unsure")),
        )
        for each in (self.mark, self.build_button, *others):
            each.setMinimumWidth(60)
        self.lay_out(
            column(
                self.headline,
                self.table,
                self.reasons,
                self.readings,
                row(self.mark, self.build_button, *others),
                grow=self.table,
            )
        )
        self._intended_rank: int | None = None
        self._listed: tuple[object, object] = (None, None)
        self.table.chosen.connect(lambda place: session.select(explanation=place))
        self.table.hovered.connect(self._point)
        self.table.installEventFilter(self)

    def take_focus(self) -> None:
        self.table.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                self.accept()
                return True
            if event.text() in tuple("123456789") and int(event.text()) <= len(self.table.rows.items):
                self.session.select(explanation=int(event.text()) - 1)
                self.accept()
                return True
        return False

    def _cells(self, item: tuple[int, str, Explanation]) -> list[str]:
        rank, shown, explanation = item
        star = " ★" * (rank == self._intended_rank)
        return [f"{rank}{star}", shown + "  ✓" * bool(explanation.holds), explanation.stage, str(explanation.tested)]

    def _point(self, place: int) -> None:
        step, items = self.session.analysis, self.table.rows.items
        pointed = (
            step
            and 0 <= place < len(items)
            and [step.source.numerals[k - 1] for k in items[place][2].procedure.numerals]
        )
        self.session.point_at(pointed or None)

    def refresh(self) -> str | None:
        session = self.session
        analysis, number, step = session.analysis, session.number, session.step
        if analysis is None or number is None or step is None:
            self._listed = (None, None)
            self.table.fill([])
            return session.number_hint
        blind = session.blind
        intended = intended_procedure(step, number.numeral)
        self._intended_rank = number.rank_of(intended) if intended else None
        items = self.table.rows.items
        if self._listed != (number, (blind, self._intended_rank)):
            self._listed = (number, (blind, self._intended_rank))
            items = [] if blind else list(zip(itertools.count(1), names(analysis, number, 200), number.explanations))
        self.table.fill(items, session.selection.explanation)
        shown = number.node.label.replace("-", "−")
        headline = _HEADLINES[number.status].format(shown, items[0][1] if items else "")
        self.headline.setText(
            f"Where does {shown} come from?" if blind else "What if: " * bool(session.what_if) + headline
        )
        self.reasons.setPlainText(
            "Blind mode hides the ranking. Press Enter or B to say where it comes from."
            if blind
            else self._reasons(number, intended)
        )
        visible = [a for a in current(step, number.numeral) if not blind or a.annotator == session.annotator]
        self.readings.setText("Intended: " + ("; ".join(map(self._reading, visible)) or "not annotated yet"))
        self.mark.setEnabled(session.explanation is not None)
        return None

    def _reasons(self, number: NumberExplanation, intended: Procedure | None) -> str:
        analysis, selected = self.session.analysis, self.session.explanation
        # With the top row selected, the open question is why the intended procedure is not there.
        subject = (
            intended
            if intended and not self.session.selection.explanation
            else selected.procedure
            if selected
            else None
        )
        if analysis is None or subject is None:
            return (
                "No calculation on the numbers of the step before gives it. "
                "It may be a value that is put in from outside."
            )
        lines = ["Why this rank? " + " ".join(why(analysis, number, subject))]
        if selected:
            holds = {True: "  ✓ holds for other numbers", False: "  does not hold for other numbers", None: ""}
            lines.insert(0, f"{selected.procedure}{holds[selected.holds]}")
        if selected and (cues := cue_names(selected)):
            lines.append("Costs (lower is better): " + ", ".join(f"{name} {cost:+.1f}" for name, cost in cues) + ".")
        return "\n".join(lines)

    def _reading(self, annotation: Annotation) -> str:
        procedure, analysis = procedure_of(annotation), self.session.analysis
        said = (
            with_values(procedure, analysis.source.values)
            if procedure and analysis
            else _KINDS.get(annotation.kind, annotation.procedure)
        )
        number = self.session.number
        if procedure and analysis and number and (rank := number.rank_of(procedure)) and not self.session.blind:
            said = names(analysis, number, rank)[-1]
        about = ", ".join(filter(None, (annotation.annotator, "final" * annotation.final, annotation.comment)))
        return f"{said} ({about})" if about else str(said)

    def ask_name(self) -> bool:
        question = "Your name goes with each annotation, so that several people's work can be merged."
        if name := ask_text(self, "Your name", question, self.session.annotator):
            QSettings().setValue("annotator", name)
            self.named.emit()
            self.session.changed.emit()
        return bool(name)

    def _ready(self) -> bool:
        if self.session.number is None:
            self.session.said.emit(self.session.number_hint)
        return self.session.number is not None and bool(self.session.annotator or self.ask_name())

    def record(self, **reading: object) -> None:
        if self._ready():
            annotating.record(self.session, **reading)
            self.go(1, only_open=True)

    def accept(self) -> None:
        if explanation := self.session.explanation:
            self.record(procedure=str(explanation.procedure))
        else:
            self.build()

    def build(self) -> None:
        session = self.session
        if self._ready() and session.analysis and session.number and session.step:
            own = annotating.own(session, session.step, session.number.numeral)
            text, comment = (own.procedure or "", own.comment) if own else ("", "")
            builder = Builder(
                self, session.analysis.source, session.analysis.target, session.number.node, text, comment
            )
            if builder.confirmed():
                self.record(procedure=str(builder.procedure), comment=builder.comment.text().strip())

    def _own(self) -> Annotation | None:
        step, number = self.session.step, self.session.number
        own = annotating.own(self.session, step, number.numeral) if step and number else None
        if own is None:
            self.session.said.emit("You have not annotated this number.")
        return own

    def comment(self) -> None:
        if (own := self._own()) and (
            text := ask_text(self, "Comment", "A comment on your annotation:", own.comment)
        ) is not None:
            annotating.record(self.session, **{**dict(own), "comment": text})

    def clear(self) -> None:
        if own := self._own():
            annotating.remove(self.session, [own])

    def go(self, by: int, only_open: bool) -> None:
        annotating.go(self.session, by, only_open)
        self.take_focus()
