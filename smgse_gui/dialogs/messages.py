"""Questions, notices and file choosers, all in plain text."""

from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QLayout, QLineEdit, QMessageBox, QWidget

from smgse_gui.widgets import column, label

CANCEL = "Cancel"


def ask(parent: QWidget, text: str, *answers: str, details: str = "") -> str:
    """The answer chosen. The first is the default, and the last is what Escape gives."""
    box = QMessageBox(
        QMessageBox.Icon.Question if answers[1:] else QMessageBox.Icon.Warning, "SMGSE", "", parent=parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setDetailedText(details)
    roles = [QMessageBox.ButtonRole.AcceptRole] * (len(answers) - 1) + [QMessageBox.ButtonRole.RejectRole]
    buttons = [box.addButton(answer, role) for answer, role in zip(answers, roles, strict=True)]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    answer = next(
        (answer for answer, button in zip(answers, buttons, strict=True) if button is box.clickedButton()), answers[-1]
    )
    box.deleteLater()
    return answer


def tell(parent: QWidget, text: object, details: str = "") -> None:
    ask(parent, str(text), "OK", details=details)


class Form(QDialog):
    """A dialog with OK and Cancel under its content."""

    def __init__(self, parent: QWidget, title: str, ok: str = "OK", cancel: str | None = CANCEL) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.buttons = QDialogButtonBox()
        self.ok = self.buttons.addButton(ok, QDialogButtonBox.ButtonRole.AcceptRole)
        self.ok.setDefault(True)
        if cancel:
            self.buttons.addButton(cancel, QDialogButtonBox.ButtonRole.RejectRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def lay_out(self, *parts: QWidget | QLayout, grow: QWidget | None = None) -> None:
        layout = column(*parts, self.buttons, grow=grow)
        layout.setContentsMargins(12, 12, 12, 12)
        layout.setSpacing(8)
        self.setLayout(layout)

    def confirmed(self) -> bool:
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return accepted


def ask_text(parent: QWidget, title: str, question: str, text: str = "") -> str | None:
    form, field = Form(parent, title), QLineEdit(text)
    field.setAccessibleName(title)
    field.setMinimumWidth(380)
    field.selectAll()
    form.lay_out(label(question), field)
    return field.text().strip() if form.confirmed() else None


def _folder() -> Path:
    return Path(str(QSettings().value("folder", Path.home())))


def choose_files(parent: QWidget, title: str, kind: str, endings: tuple[str, ...]) -> list[Path]:
    patterns = " ".join(f"*{ending}" for ending in endings)
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(_folder()), f"{kind} ({patterns});;All files (*)")
    if names:
        QSettings().setValue("folder", str(Path(names[0]).parent))
    return list(map(Path, names))


def choose_destination(parent: QWidget, title: str, stem: str, formats: dict[str, str]) -> Path | None:
    """`formats` names each ending. A name typed without one of them gets the chosen one."""
    filters = {f"{name} (*{ending})": ending for ending, name in formats.items()}
    safe = "".join(c if c.isalnum() or c in " -_" else "-" for c in stem)
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(_folder() / safe), ";;".join(filters))
    if not name:
        return None
    path = Path(name)
    if path.suffix.lower() not in formats:
        path = path.with_name(path.name + filters.get(chosen, next(iter(formats))))
        if path.exists() and ask(parent, f"{path.name} already exists.", "Replace it", CANCEL) == CANCEL:
            return None
    QSettings().setValue("folder", str(path.parent))
    return path
