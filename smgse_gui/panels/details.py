"""The selected example's title, family, tags, notes and credit, and the selected step's note."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QFrame, QScrollArea

from smgse_gui import editing
from smgse_gui.panels.panel import Panel
from smgse_gui.session import Session
from smgse_gui.widgets import Field, Paragraphs, column, holder

_FIELDS = {
    "title": "",
    "family": "Groups similar examples",
    "tags": "Separated by commas",
    "context": "Such as geometry",
    "credit": "Where it comes from",
    "id": "",
}


def _tags(text: str) -> tuple[str, ...]:
    return tuple(tag.strip() for tag in text.split(",") if tag.strip())


class DetailsPanel(Panel):
    title = "Details"
    revealing = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.fields = {name: Field(name.capitalize(), placeholder) for name, placeholder in _FIELDS.items()}
        self.notes, self.step_note = Paragraphs("Notes"), Field("Step note", "On the selected step")
        self.notes.setFixedHeight(self.fontMetrics().height() * 3 + 12)
        form = QFormLayout()
        form.setContentsMargins(0, 0, 0, 0)
        form.setSpacing(3)
        rows = [*self.fields.values()]
        for widget in (*rows[:3], self.notes, self.step_note, *rows[3:]):
            form.addRow(widget.accessibleName(), widget)
        for name, field in self.fields.items():
            if name != "id":
                field.textEdited.connect(partial(self._edit, name))
        self.fields["id"].editingFinished.connect(self._rename)  # half an id may be another example's
        self.notes.edited.connect(partial(self._edit, "notes"))
        self.step_note.textEdited.connect(self._edit_step_note)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setWidget(holder(form))
        self.lay_out(column(scroll))

    def refresh(self) -> str | None:
        example, step = self.session.example, self.session.step
        if example is None:
            return "An example's title, tags and notes go here."
        for name, field in self.fields.items():
            if name == "id" and field.hasFocus() and field.isModified():
                continue
            if name != "tags":
                field.show_text(getattr(example, name))
            elif _tags(field.text()) != example.tags:
                field.show_text(", ".join(example.tags))
        self.notes.show_text(example.notes)
        self.step_note.setEnabled(step is not None)
        self.step_note.show_text(step.note if step else "")
        return None

    def _edit(self, name: str, text: str) -> None:
        if example := self.session.example:
            self.session.edit_example(
                f"change the {name}", example.replace(**{name: _tags(text) if name == "tags" else text}), key=name
            )

    def _rename(self) -> None:
        field = self.fields["id"]
        if field.isModified():
            field.setModified(False)
            editing.rename(self.session, field.text().strip())
            self.invalidate()

    def _edit_step_note(self, text: str) -> None:
        if step := self.session.step:
            self.session.edit_step(
                "change a step's note", step.replace(note=text), key=("note", self.session.selection.step)
            )
