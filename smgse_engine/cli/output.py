"""Prints answers: JSON for programs, tables and progress for people."""

import json
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from smgse_engine.errors import SmgseError
from smgse_engine.expression import ReadError

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from smgse_engine.parallel import Progress

Answer = dict[str, Any]
_WORTH_PROCESSES = 150  # items; for fewer, starting processes takes longer than the work


def print_json(answer: object) -> None:
    click.echo(json.dumps(answer))


def say(text: str = "") -> None:
    """Users' text must not steer the terminal, so control characters are shown and not sent."""
    click.echo(_inert(text))


def _inert(text: str) -> str:
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)


def error_answer(error: SmgseError) -> Answer:
    return {"error": str(error), "position": error.span[0]} if isinstance(error, ReadError) else {"error": str(error)}


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD)
    for heading in header:
        table.add_column(Text(heading), overflow="fold")
    for row in rows:
        table.add_row(*(Text(_inert(cell)) for cell in row))
    say(title)
    Console(width=None if sys.stdout.isatty() else 160).print(table)


@contextmanager
def progress_bar(label: str) -> Iterator["Progress | None"]:
    """On standard error, and only where that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress as Bar

    with Bar(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextmanager
def workers(jobs: int | None, items: int) -> Iterator["Executor | None"]:
    if (jobs or (os.cpu_count() if items >= _WORTH_PROCESSES else 1)) in (1, None):
        yield None
        return
    from smgse_engine.parallel import process_pool

    pool = process_pool(jobs)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
