"""Locks, ranges and conditions for an example's variants."""

from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QScrollArea, QWidget

from smgse_engine.corpus import Example, Variation
from smgse_engine.errors import SmgseError
from smgse_engine.expression import read, to_text
from smgse_engine.families.conditions import read_condition, read_variation
from smgse_gui.dialogs.messages import Form
from smgse_gui.widgets import Paragraphs, holder, label


class VariationDialog(Form):
    """Raises `ReadError` if a step cannot be read."""

    def __init__(self, parent: QWidget, example: Example) -> None:
        numerals = [
            (place, tree, node) for place, tree in enumerate(map(read, example.texts), 1) for node in tree.numerals
        ]
        super().__init__(parent, "Limits for variants")
        self.variation = example.variation or Variation()
        self.locks: list[QCheckBox] = []
        self.ranges: list[tuple[QLineEdit, QLineEdit]] = []
        grid = QGridLayout()
        for k, (place, tree, node) in enumerate(numerals, 1):
            lock, ends = (QCheckBox("Keep"), (QLineEdit(placeholderText="from"), QLineEdit(placeholderText="to")))
            lock.setChecked(k in self.variation.locked)
            lock.setAccessibleName(f"Keep numeral {k}")
            for end, value in zip(ends, self.variation.ranges.get(k, ("", "")), strict=True):
                end.setText(str(value))
                end.setMaximumWidth(70)
                end.setAccessibleName(f"Numeral {k} {end.placeholderText()}")
            where = label(f"the {node.label} of {to_text(tree.parent.get(node, node))}, step {place}")
            for at, widget in enumerate((label(f"#{k}"), where, lock, *ends)):
                grid.addWidget(widget, k, at)
            self.locks.append(lock)
            self.ranges.append(ends)
        grid.setColumnStretch(1, 1)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setWidget(holder(grid))
        self.conditions, self.trouble = Paragraphs("Conditions", "#1 < #2\ngcd(#1, #2) = 1"), label()
        self.conditions.setPlainText("\n".join(self.variation.conditions))
        self.conditions.setMaximumHeight(80)
        if self.variation.steps:
            self.trouble.setText("The steps have changed since these were set. Check that each is on the right number.")
        lead = label("Keep a number as it is, or give it a range of whole numbers. Leave the rest to SMGSE.")
        self.lay_out(lead, scroll, label("Conditions, one on each line:"), self.conditions, self.trouble, grow=scroll)
        self.resize(560, 480)

    def accept(self) -> None:
        locked = [k for k, lock in enumerate(self.locks, 1) if lock.isChecked()]
        ranges = [
            f"{k}={low.text()}..{high.text()}"
            for k, (low, high) in enumerate(self.ranges, 1)
            if (low.text() + high.text()).strip()
        ]
        conditions = [line.strip() for line in self.conditions.toPlainText().split("\n") if line.strip()]
        try:
            for condition in conditions:
                read_condition(condition, len(self.locks))
            self.variation = self.variation.replace(**dict(read_variation(locked, ranges, conditions)))
        except SmgseError as error:
            self.trouble.setText(str(error))
        else:
            super().accept()
