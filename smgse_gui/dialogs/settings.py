"""Choosing the model, the ordering and the learner's knowledge."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from smgse_engine.errors import SmgseError
from smgse_engine.procedure.notation import SIGNS
from smgse_engine.search.settings import (
    ALL_OPERATIONS,
    CONSTANTS,
    CUES,
    EIGHT_OPERATIONS,
    MODELS,
    ORDERINGS,
    Settings,
    read_constants,
)
from smgse_gui.dialogs.messages import Form
from smgse_gui.widgets import button, column, label, row, tooltip


def described(settings: Settings) -> str:
    order = f", {settings.ordering}" if settings.model == "paper" else ""
    plain = Settings(model=settings.model, ordering=settings.ordering)
    return f"{settings.model.capitalize()}{order}{' (adjusted)' * (settings != plain)}"


class SettingsBar(QWidget):
    changed = Signal(Settings)

    def __init__(self, settings: Settings, name: str = "") -> None:
        super().__init__()
        self.model, self.ordering = QComboBox(), QComboBox()
        self.model.addItems([model.capitalize() for model in MODELS])
        self.model.setAccessibleName(f"{name}Model")
        self.model.setToolTip(
            tooltip("Textbook explains real books' steps. Paper is the published model: one operation for each number.")
        )
        self.ordering.addItems([ordering.capitalize() for ordering in ORDERINGS])
        self.ordering.setAccessibleName(f"{name}Order")
        self.ordering.setToolTip(tooltip("The order in which the paper model tries calculations."))
        self.more = button("", self.adjust, "Seed, operations, constants and cues")
        self.setLayout(
            row(label("Model:", wrap=False), self.model, label(" Order:", wrap=False), self.ordering, self.more)
        )
        self._show(settings)
        self.model.activated.connect(
            lambda place: self.choose(replace(self.settings, model=MODELS[place], ordering="full", operations=()))
        )
        self.ordering.activated.connect(lambda place: self.choose(replace(self.settings, ordering=ORDERINGS[place])))

    def _show(self, settings: Settings) -> None:
        self.settings = settings
        self.model.setCurrentIndex(MODELS.index(settings.model))
        self.ordering.setCurrentIndex(ORDERINGS.index(settings.ordering))
        self.ordering.setEnabled(settings.model == "paper")
        self.more.setText("Adjusted…" if "adjusted" in described(settings) else "Adjust…")

    def choose(self, settings: Settings) -> None:
        self._show(settings)
        self.changed.emit(settings)

    def adjust(self) -> None:
        dialog = SettingsDialog(self, self.settings)
        if dialog.confirmed():
            self.choose(dialog.settings)


class SettingsDialog(Form):
    def __init__(self, parent: QWidget, settings: Settings) -> None:
        super().__init__(parent, f"Adjust the {settings.model} model")
        self.settings = settings
        paper = settings.model == "paper"
        self.operations = {
            name: QCheckBox(SIGNS.get(name, name)) for name in (EIGHT_OPERATIONS if paper else ALL_OPERATIONS)
        }
        self.cues = {name: QCheckBox(words.capitalize()) for name, words in CUES.items() if not paper}
        self.constants, self.seed, self.trouble = QLineEdit(), QSpinBox(maximum=10**9), label()
        form = QFormLayout()
        form.addRow("Operations:", row(*self.operations.values()))
        form.addRow("&Constants:", self.constants)
        if paper:
            form.addRow("&Seed for random orders:", self.seed)
        else:
            form.addRow("Cues:", column(*self.cues.values()))
        plain = Settings(model=settings.model, ordering=settings.ordering)
        self.lay_out(form, row(self.trouble, button("Restore defaults", lambda: self._fill(plain)), grow=self.trouble))
        self._fill(settings)

    def _fill(self, settings: Settings) -> None:
        for name, box in self.operations.items():
            box.setChecked(name in settings.known_operations)
        for name, box in self.cues.items():
            box.setChecked(name not in settings.cues_off)
        self.constants.setText(
            "-10..10" if settings.constants == CONSTANTS else ", ".join(map(str, settings.constants))
        )
        self.seed.setValue(settings.seed)

    def accept(self) -> None:
        operations = tuple(name for name, box in self.operations.items() if box.isChecked())
        try:
            if not operations:
                raise SmgseError("Choose at least one operation.")
            self.settings = replace(
                self.settings,
                operations=() if operations == Settings(model=self.settings.model).known_operations else operations,
                constants=read_constants(self.constants.text()),
                cues_off=tuple(name for name, box in self.cues.items() if not box.isChecked()),
                seed=self.seed.value(),
            )
        except SmgseError as error:
            self.trouble.setText(str(error))
        else:
            super().accept()
