"""The open corpus, its undo history, and its file."""

import gc
import hashlib
import itertools
import operator
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from smgse_engine.corpus import Corpus, Example
from smgse_engine.corpus.storage import corpus_bytes, parse_corpus
from smgse_engine.errors import SmgseError
from smgse_engine.files import FileError, read_bytes, write_bytes

_MANY = 1000  # examples


class ChangedOnDisk(SmgseError):
    """Someone else has written the file since it was opened or last saved."""


@dataclass(frozen=True)
class Selection:
    """What every panel shows. Places count from 0, except `numeral`, which counts from 1 and is 0 for none."""

    example: int = 0
    step: int = 0
    numeral: int = 0
    explanation: int = 0


@dataclass(frozen=True)
class Side:
    """One end of an edit: the examples that differ, the corpus's own fields, and the selection."""

    examples: tuple[Example, ...]
    fields: Corpus
    selection: Selection


class Edit(QUndoCommand):
    """Replaces a run of examples. Successive edits with the same `key`, such as keystrokes, undo as one."""

    def __init__(self, document: "Document", text: str, start: int, before: Side, after: Side, key: Hashable) -> None:
        super().__init__(text)
        self.document, self.start, self.before, self.after, self.key = document, start, before, after, key

    def id(self) -> int:
        return -1 if self.key is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not (isinstance(other, Edit) and (other.key, other.start) == (self.key, self.start)):
            return False
        if len(other.before.examples) != len(self.after.examples):
            return False
        self.after = other.after
        return True

    def redo(self) -> None:
        self.document.splice(self.start, len(self.before.examples), self.after)

    def undo(self) -> None:
        self.document.splice(self.start, len(self.after.examples), self.before)


def _stamp(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _in_common(old: Iterable[Example], new: Iterable[Example], most: int) -> int:
    return min(most, next(itertools.compress(itertools.count(), map(operator.is_not, old, new)), most))


def differing(old: tuple[Example, ...], new: tuple[Example, ...]) -> tuple[slice, slice]:
    """The run of `old` that was replaced, and the run of `new` that replaced it. Examples compare by identity."""
    shortest = min(len(old), len(new))
    head = _in_common(old, new, shortest)
    tail = _in_common(reversed(old), reversed(new), shortest - head)
    return slice(head, len(old) - tail), slice(head, len(new) - tail)


def _spare_the_collector(examples: tuple[Example, ...]) -> None:
    """Examples hold no cycles, yet looking through many of them for one would stop the window for a moment."""
    if len(examples) >= _MANY:
        gc.freeze()


class Document(QObject):
    #: The selection to show, and the place of the one example that changed, or -1 if more did.
    changed = Signal(Selection, int)
    #: It is now another document, or has another file.
    renamed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.corpus = Corpus()
        self.path: Path | None = None
        self.stamp = ""  # of the file's content as it was last read or written
        self.history = QUndoStack(self)

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    def reset(self, corpus: Corpus, path: Path | None = None, stamp: str = "", modified: bool = False) -> None:
        _spare_the_collector(corpus.examples)
        self.corpus, self.path, self.stamp = corpus, path, stamp
        self.history.clear()
        if modified:
            self.history.resetClean()
        self.renamed.emit()
        self.changed.emit(Selection(step=1), -1)

    def open(self, path: Path) -> None:
        """Raises `FileError`, and then leaves the document as it was."""
        content = read_bytes(path)
        gc.disable()  # or half of the time would go on looking through what has just been read
        try:
            self.reset(parse_corpus(content, path), path.absolute(), _stamp(content))
        finally:
            gc.enable()

    def save(self, path: Path, overwrite: bool = False) -> None:
        """Raises `FileError` or `ChangedOnDisk`, and then the document still counts as modified."""
        path, content = path.absolute(), corpus_bytes(self.corpus)
        # The lock keeps a second window from writing between this look at the file and this write.
        lock = QLockFile(f"{path}.lock")
        if not lock.tryLock(2000) and lock.error() == QLockFile.LockError.LockFailedError:
            raise FileError(f"Another window is saving {path}. Try again.")
        try:
            own = self.path is not None and path.resolve() == self.path.resolve()
            if own and not overwrite and path.exists() and _stamp(read_bytes(path)) != self.stamp:
                raise ChangedOnDisk(f"{path.name} has been changed by someone else since you opened it.")
            write_bytes(path, content)
        finally:
            lock.unlock()
        self.path, self.stamp = path, _stamp(content)
        self.history.setClean()
        self.renamed.emit()

    def edit(self, text: str, corpus: Corpus, before: Selection, after: Selection, key: Hashable = None) -> None:
        """Makes `corpus` current as one undoable edit, which keeps only the examples that differ."""
        old, new = self.corpus.examples, corpus.examples
        gone, come = differing(old, new)
        was = Side(old[gone], self.corpus.replace(examples=()), before)
        now = Side(new[come], corpus.replace(examples=()), after)
        _spare_the_collector(now.examples)
        if (was.examples, was.fields) != (now.examples, now.fields):
            self.history.push(Edit(self, text, gone.start, was, now, key))

    def splice(self, start: int, count: int, side: Side) -> None:
        examples = self.corpus.examples
        self.corpus = side.fields.replace(examples=examples[:start] + side.examples + examples[start + count :])
        self.changed.emit(side.selection, start if count == len(side.examples) == 1 else -1)
