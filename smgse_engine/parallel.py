"""Runs whole-corpus work on any `concurrent.futures.Executor`, with results in order."""

import itertools
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from typing import TypeVar

from smgse_engine.errors import SmgseError

T = TypeVar("T")
R = TypeVar("R")

WORKER_DIED = "A worker process stopped unexpectedly, perhaps for lack of memory. Nothing was changed."
#: Told how many items are done and how many there are. It may raise, to cancel the work.
Progress = Callable[[int, int], None]


def process_pool(workers: int | None = None) -> ProcessPoolExecutor:
    """Fresh processes, because a forked copy of a program with threads can deadlock."""
    return ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), initializer=_follow_parent)


def _follow_parent() -> None:
    """A worker leaves Ctrl+C to its parent, and does not outlive a parent that is killed."""

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()


def _each(function: Callable[[T], R], items: list[T]) -> list[R]:
    return [function(item) for item in items]


def mapped(function: Callable[[T], R], items: Iterable[T], executor: Executor | None, batch: int = 16) -> Iterator[R]:
    """Only a few batches are under way at once, so memory stays flat and stopping early wastes little."""
    if executor is None:
        yield from map(function, items)
        return
    remaining, ahead = iter(items), 2 * (os.cpu_count() or 1)
    pending: deque[Future[list[R]]] = deque()
    try:
        while True:
            while len(pending) < ahead and (chunk := list(itertools.islice(remaining, batch))):
                pending.append(executor.submit(_each, function, chunk))
            if not pending:
                return
            yield from pending.popleft().result()
    except BrokenExecutor:
        raise SmgseError(WORKER_DIED) from None
    finally:
        for future in pending:
            future.cancel()


def reported(results: Iterable[R], total: int, progress: Progress | None) -> Iterator[R]:
    for done, result in enumerate(results, 1):
        if progress:
            progress(done, total)
        yield result
