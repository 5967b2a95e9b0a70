"""Opening, saving, importing, merging and exporting, with the questions that keep work from being lost."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QDateTime, QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from smgse_engine.corpus import Corpus, Merged, load_corpus, merge
from smgse_engine.errors import SmgseError
from smgse_engine.formats.exporting import DATA_FORMATS, HANDOUT_FORMATS, ExportBlocked, export_corpus
from smgse_engine.formats.imported import Imported
from smgse_engine.formats.importing import ENDINGS, import_file
from smgse_engine.shipped import shipped_path
from smgse_engine.validation import Finding
from smgse_engine.wording import counted
from smgse_gui import editing
from smgse_gui.dialogs.messages import CANCEL, ask, choose_destination, choose_files, tell
from smgse_gui.dialogs.reports import confirm_import, confirm_leaving_out
from smgse_gui.document import ChangedOnDisk
from smgse_gui.recovery import Recovery, orphans
from smgse_gui.session import Session

SHIPPED = {
    "Worked examples to start from": ("showcase",),
    "The study's corpora": ("primary", "extended", "competing", "transfer"),
}
_RECENT = 8


def recent_files() -> list[str]:
    stored = QSettings().value("recent", [])
    return [stored] if isinstance(stored, str) else list(stored) if isinstance(stored, list) else []


def _merged(corpus: Corpus, paths: list[Path]) -> Merged:
    return merge([corpus, *map(load_corpus, paths)])


class Files(QObject):
    #: There is now a corpus to show.
    opened = Signal()
    #: Colleagues' files were merged in, with these conflicts.
    merged = Signal(object)
    #: An export was held back so that its errors can be mended.
    blocked = Signal()

    def __init__(self, window: QWidget, session: Session, recovery: Recovery) -> None:
        super().__init__(window)
        self.window, self.session, self.document, self.recovery = window, session, session.document, recovery

    def _fail(self, error: SmgseError) -> None:
        tell(self.window, error)

    def start(self, file: str | None, example: bool) -> None:
        """Offers work that a killed window left, and otherwise opens what was asked for."""
        for orphan in orphans():
            when = QDateTime.fromSecsSinceEpoch(int(orphan.file.stat().st_mtime)).toString("d MMMM, HH:mm")
            answer = ask(
                self.window,
                f"SMGSE stopped with unsaved work on {orphan.name}, from {when}. Recover it?",
                "Recover",
                "Discard it",
                "Not now",
            )
            if answer == "Recover":
                try:
                    orphan.restore(self.document)
                except SmgseError as error:
                    self._fail(error)
                    continue
                if self.recovery.write():  # only once this window has a copy of its own
                    orphan.discard()
                self.opened.emit()
                self.session.said.emit("Recovered." + f" {file} was not opened." * bool(file))
                return
            if answer == "Discard it":
                orphan.discard()
        if file:
            self.take(Path(file))
        elif example:
            self.open_shipped()

    def may_discard(self) -> bool:
        job = self.session.job
        writing = job.busy and job.label.startswith(("Exporting", "Saving"))
        if writing and ask(self.window, f"{job.label} has not finished.", "Stop it", "Wait") == "Wait":
            return False
        if not self.document.modified:
            return True
        name = self.document.path.name if self.document.path else "this corpus"
        answer = ask(self.window, f"Save your changes to {name}?", "Save", "Discard changes", CANCEL)
        return self.save() if answer == "Save" else answer != CANCEL

    def new(self) -> None:
        if self.may_discard():
            self.document.reset(Corpus(examples=(editing.BLANK,)))
            self.opened.emit()

    def open_shipped(self, names: tuple[str, ...] = ("showcase",)) -> None:
        """As a copy without a file, so that saving cannot change what is shipped."""
        if self.may_discard():
            corpora = [load_corpus(shipped_path(f"corpus/{name}.json")) for name in names]
            whole = corpora[0].replace(examples=tuple(example for corpus in corpora for example in corpus.examples))
            self.document.reset(whole.replace(title="") if corpora[1:] else whole)
            self.opened.emit()

    def choose_and_open(self) -> None:
        for path in choose_files(self.window, "Open a corpus", "Corpora", (".json",))[:1]:
            self.take(path)

    def take(self, path: Path) -> None:
        """Opens a corpus, and imports anything else."""
        if path.suffix.lower() != ".json":
            self.import_path(path)
        elif self.may_discard():
            try:
                self.document.open(path)
            except SmgseError as error:
                self._fail(error)
                return
            self._remember()
            self.opened.emit()

    def _remember(self) -> None:
        QSettings().setValue("recent", list(dict.fromkeys([str(self.document.path), *recent_files()]))[:_RECENT])

    def save(self) -> bool:
        return self._save_to(self.document.path) if self.document.path else self.save_as()

    def save_as(self) -> bool:
        path = choose_destination(self.window, "Save the corpus", self._stem(), {".json": "Corpus"})
        return path is not None and self._save_to(path)

    def _stem(self) -> str:
        return self.document.path.stem if self.document.path else "examples"

    def _save_to(self, path: Path, overwrite: bool = False) -> bool:
        try:
            self.document.save(path, overwrite)
        except ChangedOnDisk as error:
            answer = ask(
                self.window,
                f"{error} Saving over it would lose their changes.",
                "Save under another name",
                "Save over it",
                CANCEL,
            )
            return answer != CANCEL and (
                self._save_to(path, overwrite=True) if answer == "Save over it" else self.save_as()
            )
        except SmgseError as error:
            self._fail(error)
            return False
        self._remember()
        self.recovery.write()
        self.session.said.emit(f"Saved {path}.")
        return True

    def choose_and_import(self) -> None:
        for path in choose_files(self.window, "Import examples", "LaTeX, text and spreadsheets", ENDINGS)[:1]:
            self.import_path(path)

    def import_path(self, path: Path) -> None:
        def offer(imported: Imported) -> None:
            if confirm_import(self.window, path, imported):
                editing.add_imported(self.session, imported.corpus)
                self.opened.emit()

        self.session.job.start(
            f"Reading {path.name}",
            lambda progress: self.session.workers.call(progress, import_file, path),
            offer,
            self._fail,
        )

    def choose_and_merge(self) -> None:
        paths, corpus = (
            choose_files(self.window, "Merge colleagues' files", "Corpora", (".json",)),
            self.session.corpus,
        )

        def take(merged: Merged) -> None:
            if self.session.corpus is not corpus:
                tell(
                    self.window,
                    "The corpus was edited while the files were being read, so nothing was merged. Try again.",
                )
                return
            self.session.edit("merge", merged.corpus)
            self.opened.emit()
            self.merged.emit(merged.conflicts)
            self.session.said.emit(
                f"Merged {counted(len(paths), 'file')}, with {counted(len(merged.conflicts), 'conflict')}."
            )

        if paths:
            self.session.job.start("Merging", lambda progress: _merged(corpus, paths), take, self._fail)

    def export(self) -> None:
        self._choose_export("Export the validated corpus", f"{self._stem()}-export", DATA_FORMATS, None, False)

    def export_handout(self, family: str | None, faded: bool) -> None:
        self._choose_export("Export a hand-out", family or self._stem(), HANDOUT_FORMATS, family, faded)

    def _choose_export(self, title: str, stem: str, formats: dict[str, str], family: str | None, faded: bool) -> None:
        path = choose_destination(self.window, title, stem, formats)
        if path and self.document.path and path.resolve() == self.document.path.resolve():
            tell(self.window, "That is your working file, and an export may leave examples out. Choose another name.")
        elif path:
            self._export(self.session.corpus, path, family, faded, skip_invalid=False)

    def _export(self, corpus: Corpus, path: Path, family: str | None, faded: bool, skip_invalid: bool) -> None:
        def done(errors: tuple[Finding, ...]) -> None:
            left_out = f" Left out {counted(len({error.place for error in errors}), 'example')}." if errors else ""
            self.session.said.emit(f"Wrote {path}.{left_out}")

        def failed(error: SmgseError) -> None:
            if not isinstance(error, ExportBlocked):
                self._fail(error)
            elif confirm_leaving_out(
                self.window, error.errors, sum(family in (None, e.family) for e in corpus.examples)
            ):
                self._export(corpus, path, family, faded, skip_invalid=True)
            else:
                self.blocked.emit()

        work = partial(
            export_corpus,
            corpus,
            path,
            family=family,
            faded=faded,
            skip_invalid=skip_invalid,
            executor=self.session.workers,
        )
        self.session.job.start(f"Exporting {path.name}", lambda progress: work(progress=progress), done, failed)
