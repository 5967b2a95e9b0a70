"""Keeps a copy of unsaved work, so that it survives a crash or a kill."""

import json
import secrets
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal, Slot

from smgse_engine.corpus import Corpus, Example
from smgse_engine.corpus.storage import parse_corpus
from smgse_engine.errors import SmgseError
from smgse_engine.files import read_bytes, write_bytes
from smgse_gui.document import Document, differing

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
        self._thread, self._closed = ThreadPoolExecutor(1), False  # one, so that copies are written in order
        self._pending: Future[bool] | None = None
        self._examples: tuple[Example, ...] = ()
        self._encoded: list[bytes] = []  # of each of those, so that only edited examples are encoded again
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write_meanwhile)
        document.changed.connect(self._schedule)
        document.renamed.connect(self._schedule)

    @Slot()
    def _schedule(self) -> None:
        if not self._timer.isActive():  # not restarted, or steady typing would put it off for ever
            self._timer.start()

    @Slot()
    def _write_meanwhile(self) -> None:
        if self._pending and not self._pending.done():  # a slow disk must not pile copies up
            self._schedule()
        elif not self._closed:
            self._pending = self._start()

    def write(self) -> bool:
        """Brings the copy up to date before it returns, and says whether it could."""
        return not self._closed and self._start().result()

    def _start(self) -> Future[bool]:
        document = self._document
        home = [str(document.path) if document.path else None, document.stamp]
        return self._thread.submit(self._keep, document.corpus if document.modified else None, home)

    def _keep(self, corpus: Corpus | None, home: list[str | None]) -> bool:
        try:
            if corpus is None:
                self._file.unlink(missing_ok=True)
                return True
            self._file.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            gone, come = differing(self._examples, corpus.examples)
            self._encoded[gone] = [
                json.dumps(e.model_dump(exclude_defaults=True)).encode() for e in corpus.examples[come]
            ]
            self._examples = corpus.examples
            head = json.dumps(corpus.model_dump(exclude={"examples"}) | {_KEY: home})[:-1].encode()
            write_bytes(self._file, b'%b, "examples": [%b]}' % (head, b",".join(self._encoded)))
        except (OSError, SmgseError) as error:
            self.failed.emit(f"The recovery copy cannot be kept, so save often. {error}")
            return False
        return True

    def close(self) -> None:
        self._closed = True
        self._timer.stop()
        self._thread.shutdown()
        if self._lock.isLocked():
            self._file.unlink(missing_ok=True)
            self._lock.unlock()
