"""Builds a procedure by clicking numerals and operations, or by typing it."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from smgse_engine.expression import Expression, Node, NoValue, ReadError
from smgse_engine.procedure import Procedure, readings, value_text, with_values
from smgse_engine.search.reasons import where
from smgse_gui.dialogs.messages import Form
from smgse_gui.drawing.maths_view import Marks, MathsView
from smgse_gui.widgets import Table, button, column, holder, label, row

_OPERATIONS = {
    "+": " + ",
    "−": " - ",
    "×": " * ",
    "÷": " / ",
    "power": " ^ ",
    "√": "sqrt(",
    "gcd": "gcd(",
    "lcm": "lcm(",
    "(": "(",
    ",": ", ",
    ")": ")",
}


class Builder(Form):
    """`procedure` is the one to record, once there is one that gives the number."""

    def __init__(
        self, parent: QWidget, source: Expression, target: Expression, number: Node, text: str, comment: str
    ) -> None:
        super().__init__(parent, f"Where does {number.label} come from?", "Mark as intended")
        self.source, self.number = source, number
        self.procedure: Procedure | None = None
        self.before, after = MathsView("The step before", headroom=12), MathsView("This step")
        after.present(target, Marks(selected=number, changed=frozenset([number])))
        after.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.field, self.comment = QLineEdit(text), QLineEdit(comment)
        self.field.setAccessibleName("Procedure")
        self.field.setPlaceholderText("Such as 5^2, or #2 ^ #3")
        self.comment.setAccessibleName("Comment")
        self.comment.setPlaceholderText("Comment (optional)")
        self.result_label = label()
        self.choices = Table("Which numerals you mean", ["Procedure", "Uses"], self._choice)
        self.choices.setMinimumHeight(6 * self.fontMetrics().height() + 20)
        self.question = holder(
            column(label("That number stands in more than one place. Which do you mean? Use ↑ and ↓."), self.choices)
        )
        keys = [button(sign, partial(self._insert, typed)) for sign, typed in _OPERATIONS.items()]
        for key in keys:
            key.setMinimumWidth(28)
            key.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.lay_out(
            label("Click numbers in the step before and choose operations, or type the calculation."),
            self.before,
            after,
            row(*keys),
            self.field,
            self.result_label,
            self.question,
            self.comment,
        )
        self.resize(540, 0)
        self.before.picked.connect(lambda numeral: self._insert(f"#{numeral}"))
        self.field.textChanged.connect(self._read)
        self.choices.chosen.connect(lambda place: self._try(self.choices.rows.items[place]))
        self.choices.opened.connect(lambda _: self.field.setFocus())
        self._read()
        self.field.selectAll()
        self.field.setFocus()

    def _choice(self, procedure: Procedure) -> list[str]:
        return [str(procedure), ", ".join(where(self.source, k) for k in procedure.numerals)]

    def _insert(self, text: str) -> None:
        self.field.insert(text)
        self.field.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if move := {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}.get(Qt.Key(event.key())):
            self.choices.selectRow(
                max(0, min(self.choices.currentIndex().row() + move, len(self.choices.rows.items) - 1))
            )
        else:
            super().keyPressEvent(event)

    def _read(self) -> None:
        found: list[Procedure] = []
        message = ""
        try:
            found = readings(self.field.text(), self.source.values) if self.field.text().strip() else []
        except ReadError as error:
            message = error.hint
        self.choices.fill(found if found[1:] else [])
        self.question.setVisible(bool(found[1:]))
        self._try(found[0] if len(found) == 1 else None)
        if found[1:]:  # nothing is chosen for the annotator: they must say which
            self._say(found[0])
        elif not found:
            self.result_label.setText(message)

    def _say(self, procedure: Procedure) -> bool:
        shown = with_values(procedure, self.source.values)
        try:
            result = procedure.run(self.source.values)
        except NoValue as error:
            self.result_label.setText(f"✗ {shown} gives no number. {error}")
            return False
        right = result == self.number.value
        self.result_label.setText(
            f"✓ {shown} = {value_text(result)}"
            if right
            else f"✗ {shown} = {value_text(result)}, not {self.number.label}"
        )
        return right

    def _try(self, procedure: Procedure | None) -> None:
        self.procedure = procedure if procedure and self._say(procedure) else None
        self.ok.setEnabled(self.procedure is not None)
        numerals = dict(enumerate(self.source.numerals, 1))
        used = frozenset(numerals[k] for k in (procedure.numerals if procedure else ()) if k in numerals)
        self.before.present(self.source, Marks(evidence=used, badges={node: f"#{k}" for k, node in numerals.items()}))
