"""Dialogs that list things: what an import read, and what blocks an export."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from smgse_engine.formats.imported import Imported
from smgse_engine.validation import Finding
from smgse_engine.wording import counted
from smgse_gui.dialogs.messages import Form
from smgse_gui.session import legible
from smgse_gui.widgets import Table, label


def _detailed(table: Table, items: Sequence[object]) -> QWidget:
    """A label that shows the whole of the current row's last cell."""
    detail = label()
    table.chosen.connect(lambda place: detail.setText(table.rows.cells(items[place])[-1]))
    table.fill(items)
    table.selectRow(0)
    return detail


def confirm_import(parent: QWidget, path: Path, imported: Imported) -> bool:
    examples, unreadable = imported.corpus.examples, sum(notice.unreadable for notice in imported.notices)
    form = Form(parent, f"Import {path.name}", f"Add {counted(len(examples), 'example')}")
    read = Table("Examples read", ["Example", "Title", "Steps"], lambda e: [e.id, e.title, legible(*e.texts)])
    read.fill(examples)
    parts: list[QWidget] = [
        label(f"Read {counted(len(examples), 'example')} from {counted(imported.rows, 'row')}."),
        read,
    ]
    if imported.notices:
        kinds = ("worth a look", "not read")
        notices = Table(
            "Rows to look at",
            ["Line", "", "Example", "Why"],
            lambda n: [str(n.line or ""), kinds[n.unreadable], n.example, n.message],
        )
        kept = f"{counted(unreadable, 'row')} could not be read. Each is kept as typed, and listed under Problems."
        detail = _detailed(notices, sorted(imported.notices, key=lambda notice: not notice.unreadable))
        parts += [label(kept if unreadable else "Every row was read. These are worth a look:"), notices, detail]
    form.lay_out(*parts, grow=read)
    form.resize(820, 560)
    form.ok.setFocus()
    return form.confirmed()


def confirm_leaving_out(parent: QWidget, errors: Sequence[Finding], total: int) -> bool:
    faulty = len({error.place for error in errors})
    form = Form(parent, "Export", f"Export the other {total - faulty:,}", "Go back and mend them")
    form.ok.setVisible(faulty < total)
    table = Table("Errors", ["Example", "Step", "Error"], lambda e: [e.example, str(e.step or ""), e.message])
    lead = (
        f"Nothing has been exported. It is blocked by {counted(len(errors), 'error')} in {counted(faulty, 'example')}:"
    )
    form.lay_out(label(lead), table, _detailed(table, errors), grow=table)
    form.resize(760, 380)
    return form.confirmed()
