"""Stops Python code that runs too long, on any thread and any platform."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


class OutOfTime(BaseException):
    """Not an `Exception`, so that SymPy's own handlers let it through."""


@contextmanager
def deadline(seconds: float) -> Iterator[None]:
    """Raises `OutOfTime` at the first function call after the time is up.

    SymPy cannot be interrupted, signals reach only the main thread, and a process for each check would
    cost more than the check. A trace function is called on every Python call of its own thread.
    """
    end, clock = time.monotonic() + seconds, time.monotonic

    def watch(frame: FrameType, event: str, argument: object) -> None:
        # An exception raised while a generator is being closed would be swallowed, and the watch with it.
        if clock() > end and not frame.f_code.co_flags & _GENERATOR and frame.f_code.co_name != "__del__":
            raise OutOfTime

    earlier = sys.gettrace()
    sys.settrace(watch)
    try:
        yield
    finally:
        sys.settrace(earlier)


_GENERATOR = 0x20  # inspect.CO_GENERATOR, without the cost of importing inspect
