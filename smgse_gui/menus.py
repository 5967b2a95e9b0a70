"""Every command of the window, with its shortcut."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QSettings, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu, QTextBrowser

from smgse_engine.shipped import shipped_path
from smgse_gui import editing
from smgse_gui.dialogs.messages import Form, tell
from smgse_gui.drawing.colours import THEMES, apply_theme
from smgse_gui.files import SHIPPED, recent_files

if TYPE_CHECKING:
    from smgse_gui.window import Window

Key = QKeySequence.StandardKey


class _LettersChooseItems(QObject):
    """In an open menu a letter chooses an item. Left to Qt, Alt+F and then O would annotate a number."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and not event.modifiers():
            event.accept()
            return True
        return False


class Menus:
    """`actions` holds each by its text, without the & and the dots. `editing` needs an open corpus."""

    def __init__(self, window: Window) -> None:
        self.window = window
        self.actions: dict[str, QAction] = {}
        self.editing: list[QAction] = []
        for title, fill in (
            ("&File", self._file),
            ("&Edit", self._edit),
            ("E&xample", self._example),
            ("&Annotate", self._annotate),
            ("&Tools", self._tools),
            ("&View", self._view),
            ("&Help", self._help),
        ):
            fill(window.menuBar().addMenu(title))
        letters = _LettersChooseItems(window)
        for menu in window.menuBar().findChildren(QMenu):
            menu.installEventFilter(letters)

    def _add(self, menu: QMenu, text: str, do: Callable[[], object], *keys: str | Key, always: bool = False) -> QAction:
        action = self.actions[text.replace("&", "").rstrip("…")] = menu.addAction(text)
        action.setShortcuts(
            list(
                dict.fromkeys(
                    s
                    for key in keys
                    for s in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
                )
            )
        )
        action.triggered.connect(lambda: do())
        if not always:
            self.editing.append(action)
        return action

    def _file(self, menu: QMenu) -> None:
        files = self.window.files
        self._add(menu, "&New corpus", files.new, Key.New, always=True)
        self._add(menu, "&Open…", files.choose_and_open, Key.Open, always=True)
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(self._list_recent)
        shipped = menu.addMenu("Shipped e&xamples")
        for title, names in SHIPPED.items():
            self._add(shipped, title, partial(files.open_shipped, names), always=True)
        menu.addSeparator()
        self._add(menu, "&Save", files.save, Key.Save)
        self._add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "&Import…", files.choose_and_import, "Ctrl+I", always=True)
        self._add(menu, "&Export…", files.export, "Ctrl+Shift+E")
        self._add(menu, "Export a &hand-out…", partial(self.window.show_family, 3))
        menu.addSeparator()
        self._add(menu, "&Quit", self.window.close, "Ctrl+Q", always=True)

    def _list_recent(self) -> None:
        self.recent.clear()
        for name in recent_files():
            self.recent.addAction(name.replace("&", "&&")).triggered.connect(
                lambda _=False, name=name: self.window.files.take(Path(name))
            )
        if self.recent.isEmpty():
            self.recent.addAction("No recent files").setEnabled(False)

    def _edit(self, menu: QMenu) -> None:
        window, session = self.window, self.window.session
        undo, redo = (
            session.document.history.createUndoAction(menu, "&Undo"),
            session.document.history.createRedoAction(menu, "&Redo"),
        )
        undo.setShortcuts(Key.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addActions([undo, redo])
        self.actions |= {"Undo": undo, "Redo": redo}
        menu.addSeparator()

        def then_type(edit: Callable[[], None]) -> Callable[[], None]:
            def both() -> None:
                if window.steps.is_past_the_end():
                    session.said.emit("Click a step first.")
                    return
                edit()
                window.steps.focus_step()

            return both

        steps = [
            self._add(
                menu, "Insert step &below", then_type(partial(editing.insert_step, session, True)), "Ctrl+Return"
            ),
            self._add(
                menu, "Insert step &above", then_type(partial(editing.insert_step, session, False)), "Ctrl+Shift+Return"
            ),
            self._add(
                menu, "Du&plicate step", then_type(partial(editing.insert_step, session, True, copy=True)), "Alt+D"
            ),
            self._add(menu, "Move step up", then_type(partial(editing.move_step, session, -1)), "Alt+Up"),
            self._add(menu, "Move step down", then_type(partial(editing.move_step, session, 1)), "Alt+Down"),
            self._add(menu, "&Delete step", then_type(partial(editing.delete_step, session)), "Alt+Delete"),
            self._add(menu, "Accept a &flagged step…", window.steps.accept_step),
        ]
        window.steps.scroll_area.addActions(steps)
        window.steps.scroll_area.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        menu.addSeparator()
        self._add(menu, "&Type in the selected step", window.steps.focus_step, "F2")
        self._add(menu, "&Search examples", window.search, Key.Find)

    def _example(self, menu: QMenu) -> None:
        window, session = self.window, self.window.session

        def new() -> None:
            editing.new_example(session)
            window.steps.focus_step()

        listed = [
            self._add(menu, "&New example", new, "Ctrl+T"),
            self._add(menu, "Du&plicate example", partial(editing.duplicate_example, session), "Ctrl+Shift+D"),
            self._add(menu, "Move example &up", partial(editing.move_example, session, -1), "Alt+Shift+Up"),
            self._add(menu, "Move example do&wn", partial(editing.move_example, session, 1), "Alt+Shift+Down"),
            self._add(menu, "Put in a &family…", window.examples.choose_family, "Ctrl+G"),
            self._add(
                menu,
                "&Delete example",
                lambda: editing.delete_examples(session, window.examples.selected_places()),
                Key.Delete,
            ),
        ]
        listed[-1].setShortcutContext(Qt.ShortcutContext.WidgetShortcut)  # only while the list has the focus
        window.examples.tree.addActions(listed)
        menu.addSeparator()
        self._add(menu, "Next example", lambda: session.select(session.selection.example + 1), "Ctrl+PgDown")
        self._add(menu, "Previous example", lambda: session.select(session.selection.example - 1), "Ctrl+PgUp")
        menu.addSeparator()
        self._add(menu, "Make &variants", window.make_variants)
        self._add(menu, "Find &coincidences", partial(window.show_family, 1))
        self._add(menu, "&Apply to something new", partial(window.show_family, 2))

    def _annotate(self, menu: QMenu) -> None:
        window, panel = self.window, self.window.explanations
        self._add(menu, "&Start annotating", window.start_annotating, "F8")
        self._add(menu, "&Next number", partial(panel.go, 1, False), "N")
        self._add(menu, "&Previous number", partial(panel.go, -1, False), "P")
        menu.addSeparator()
        self._add(menu, "M&ark as intended", panel.accept, "A")
        self._add(menu, "&Build a procedure…", panel.build, "B")
        self._add(menu, "From &outside this step", partial(panel.record, kind="outside"), "O")
        self._add(menu, "&Unsure", partial(panel.record, kind="unsure"), "U")
        self._add(menu, "&Comment…", panel.comment, "C")
        self._add(menu, "&Remove my annotation", panel.clear, "R")
        # Single letters act only where numbers are shown, so that typing in a list cannot annotate.
        for action in menu.actions()[1:]:
            action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            for widget in (panel, window.splitter):
                widget.addAction(action)
        menu.addSeparator()
        blind = self._add(menu, "B&lind mode", lambda: window.session.set_blind(blind.isChecked()), "Ctrl+B")
        blind.setCheckable(True)
        blind.setChecked(window.session.blind)
        self._add(menu, "&Your name…", panel.ask_name, always=True)
        self._add(menu, "&Merge colleagues' files…", window.files.choose_and_merge, always=True)

    def _tools(self, menu: QMenu) -> None:
        window = self.window
        self._add(menu, "&Adjust the search…", window.settings_bar.adjust)
        self._add(menu, "&Compare two settings", partial(window.reveal, window.compare))
        self._add(menu, "Run the &study", window.run_study)
        menu.addSeparator()
        self._add(menu, "Export the &mapping…", window.mapping.export)
        self._add(menu, "Export the &trace…", window.stages.export)

    def _view(self, menu: QMenu) -> None:
        window = self.window
        for dock in window.docks.values():
            menu.addAction(dock.toggleViewAction())
            self.editing.append(dock.toggleViewAction())
        self._add(menu, "&Reset the layout", window.arrange)
        menu.addSeparator()
        themes, group = menu.addMenu("&Colours"), QActionGroup(menu)

        def choose(theme: str) -> None:
            QSettings().setValue("theme", theme)
            apply_theme(theme)

        for theme in THEMES:
            action = self._add(themes, f"&{theme}", partial(choose, theme), always=True)
            action.setCheckable(True)
            action.setChecked(theme == QSettings().value("theme", THEMES[0]))
            group.addAction(action)

    def _help(self, menu: QMenu) -> None:
        self._add(menu, "&Quick guide", self._guide, "F1", always=True)
        about = (
            f"SMGSE {version('smgse')}\n\nBuilt on Structure-Mapping-Guided Self-Explanation for Learning "
            "Mathematical Procedures, by Lee, MacLellan and Weitekamp."
        )
        self._add(menu, "&About", partial(tell, self.window, about), always=True)

    def _guide(self) -> None:
        form, page = Form(self.window, "Quick guide", "Close", None), QTextBrowser()
        page.setAccessibleName("Quick guide")
        page.setMarkdown(shipped_path("resources/guide.md").read_text(encoding="utf-8"))
        form.lay_out(page)
        form.resize(680, 620)
        form.confirmed()
