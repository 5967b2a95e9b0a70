"""Keeps a copy of unsaved work, so that it survives a crash or a kill."""

import json
import secrets
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal, Slot

from smgse_engine.corpus import Corpus, Example
from smgse_engine.corpus.storage import parse_corpus
from smgse_engine.errors import SmgseError
from smgse_engine.files import read_bytes, write_text
from smgse_gui.document import Document

_DELAY_MS = 1000
_KEY = "recovered-from"


def _folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)) / "recovery"


def _lock(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process has gone, however old it is
    return lock


@dataclass
class Orphan:
    """Work left by a window that is no longer running. Holding it keeps other windows from offering it too."""

    file: Path
    lock: QLockFile

    @property
    def name(self) -> str:
        try:
            return Path(json.loads(self.file.read_bytes())[_KEY][0]).name
        except (OSError, ValueError, LookupError, TypeError):
            return "an untitled corpus"

    def restore(self, document: Document) -> None:
        data = dict(parse_corpus(read_bytes(self.file), self.file))
        path, stamp = data.pop(_KEY, (None, ""))
        document.reset(Corpus(**data), Path(path) if path else None, stamp, modified=True)

    def discard(self) -> None:
        self.file.unlink(missing_ok=True)
        self.lock.unlock()


def orphans() -> list[Orphan]:
    """Newest first."""
    found = [Orphan(file, lock) for file in _folder().glob("*.json") if (lock := _lock(file)).tryLock(0)]
    return sorted(found, key=lambda orphan: -orphan.file.stat().st_mtime)


class Recovery(QObject):
    """The copy is itself a corpus file, with one more key that says where the work belongs."""

    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._file = _folder() / f"{secrets.token_hex(8)}.json"
        self._lock = _lock(self._file)
        self._written: dict[int, tuple[Example, str]] = {}  # so that only edited examples are encoded again
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._schedule)
        document.renamed.connect(self._schedule)

    @Slot()
    def _schedule(self) -> None:
        if not self._timer.isActive():  # not restarted, or steady typing would put it off for ever
            self._timer.start()

    @Slot()
    def write(self) -> bool:
        document = self._document
        try:
            if not document.modified:
                self._file.unlink(missing_ok=True)
                return True
            self._file.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            examples = document.corpus.examples
            self._written = {
                id(e): self._written.get(id(e)) or (e, json.dumps(e.model_dump(exclude_defaults=True)))
                for e in examples
            }
            head = document.corpus.model_dump(exclude={"examples"}) | {
                _KEY: [document.path and str(document.path), document.stamp]
            }
            write_text(
                self._file,
                f'{json.dumps(head)[:-1]}, "examples": [{",".join(self._written[id(e)][1] for e in examples)}]}}',
            )
        except (OSError, SmgseError) as error:
            self.failed.emit(f"The recovery copy cannot be kept, so save often. {error}")
            return False
        return True

    def close(self) -> None:
        self._timer.stop()
        if self._lock.isLocked():
            self._file.unlink(missing_ok=True)
            self._lock.unlock()
