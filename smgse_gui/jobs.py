"""Work away from the window's thread. Results come back through slots, and only while they are wanted."""

import concurrent.futures
import multiprocessing
import os
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal, Slot

from smgse_engine.errors import SmgseError
from smgse_engine.parallel import WORKER_DIED, Progress, process_pool

T = TypeVar("T")
_MOST_WORKERS = 4


class Workers(Executor):
    """Processes for whole-corpus work, started on first use and again if one dies. One core is left to paint."""

    def __init__(self, start: Callable[[int], Executor] = process_pool) -> None:
        self.count = max(1, min(_MOST_WORKERS, (os.cpu_count() or 1) - 1))
        self._start = start
        self._pool: Executor | None = None
        self._guard = threading.Lock()

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        with self._guard:
            self._pool = self._pool or self._start(self.count)
            try:
                return self._pool.submit(fn, *args, **kwargs)
            except BrokenExecutor:
                self._pool = self._start(self.count)
                return self._pool.submit(fn, *args, **kwargs)

    def call(self, progress: Progress, function: Callable[..., T], *arguments: Any) -> T:
        """Waits for one call in a process, while giving `progress` the chance to cancel."""
        future = self.submit(function, *arguments)
        while not concurrent.futures.wait([future], timeout=0.05).done:
            progress(0, 0)
        try:
            return future.result()
        except BrokenExecutor:
            raise SmgseError(WORKER_DIED) from None

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        with self._guard:
            if isinstance(self._pool, concurrent.futures.ProcessPoolExecutor):
                for process in multiprocessing.active_children():  # they hold nothing that is worth waiting for
                    process.terminate()
            if self._pool:
                self._pool.shutdown(wait, cancel_futures=cancel_futures)
            self._pool = None


class Latest(QObject):
    """Runs one function at a time on a thread. A newer request makes every earlier one's result void."""

    _done = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread, self._closed = ThreadPoolExecutor(1), False
        self._current: tuple[Future[Any], Callable[[Any], None], Callable[[SmgseError], None] | None] | None = None
        self._done.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._current is not None

    def run(
        self, work: Callable[[], T], then: Callable[[T], None], failed: Callable[[SmgseError], None] | None = None
    ) -> None:
        self.cancel()
        if self._closed:  # a timer may still fire while the window is going
            return
        future = self._thread.submit(work)
        self._current = future, then, failed
        future.add_done_callback(self._done.emit)

    def cancel(self) -> None:
        current, self._current = self._current, None
        if current:
            current[0].cancel()

    def close(self) -> None:
        self._closed = True
        self.cancel()
        self._thread.shutdown(cancel_futures=True)

    @Slot(object)
    def _deliver(self, future: Future[Any]) -> None:
        if self._current and self._current[0] is future:
            (_, then, failed), self._current = self._current, None
            self.finishing()
            if failed and isinstance(error := future.exception(), SmgseError):
                failed(error)
            else:
                then(future.result())

    def finishing(self) -> None:
        """Called just before a result is handed over."""


class _Cancelled(Exception):
    pass


class LongJob(Latest):
    """The one long piece of work that the status bar shows, with its progress and a way to cancel it."""

    started = Signal(str)
    progressed = Signal(int, int)
    ended = Signal()
    refused = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.label = ""
        self._stop = threading.Event()

    def start(
        self, label: str, work: Callable[[Progress], T], then: Callable[[T], None], failed: Callable[[SmgseError], None]
    ) -> None:
        if self.busy:
            self.refused.emit(f"Still busy: {self.label}. Wait for that, or cancel it, and then try again.")
            return
        stop, self.label = threading.Event(), label

        def progress(done: int, total: int) -> None:
            if stop.is_set():
                raise _Cancelled
            self.progressed.emit(done, total)

        self.run(lambda: work(progress), then, failed)
        self._stop = stop
        self.started.emit(label)

    @Slot()
    def cancel(self) -> None:
        self._stop.set()
        super().cancel()
        self.ended.emit()

    def finishing(self) -> None:
        self.ended.emit()
