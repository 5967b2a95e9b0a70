"""What an import gives: the examples that it read, and a notice for everything that it could not."""

from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

from smgse_engine.corpus import Corpus, Example, Step
from smgse_engine.corpus.model import fresh_ids
from smgse_engine.expression import ReadError, read
from smgse_engine.parallel import mapped

BATCH = 200  # of steps or displays for one worker at a time


class Notice(NamedTuple):
    """`unreadable` marks a row that was kept as typed. Other notices ask only for a look."""

    line: int | None
    message: str
    example: str = ""
    unreadable: bool = False


@dataclass(frozen=True)
class Imported:
    corpus: Corpus
    notices: tuple[Notice, ...]
    rows: int  # of maths, readable or not


def _notices(step: tuple[str, int, str]) -> list[Notice]:
    text, line, example = step
    try:
        return [Notice(line, warning.message, example) for warning in read(text).warnings]
    except ReadError as error:
        message = f"{text} cannot be read: {error}" if text.strip() else "A step of this row is empty."
        return [Notice(line, message, example, unreadable=True)]


class Collector:
    """Gathers examples and notices as a reader goes through a file."""

    def __init__(self, stem: str, executor: Executor | None = None) -> None:
        self.executor = executor
        self._unread: list[tuple[str, int, str]] = []
        self.examples: list[Example] = []
        self.notices: list[Notice] = []
        self.rows = 0
        self._stem = stem
        self._taken: set[str] = set()

    def new_id(self, wanted: str = "") -> str:
        return next(fresh_ids(wanted or f"{self._stem}-{len(self._taken) + 1}", self._taken))

    def step(self, text: str, line: int, example: str) -> Step:
        """A step as typed. If it is unreadable or ambiguous, `catch_up` will add a notice."""
        self._unread.append((text, line, example))
        return Step(text=text)

    def catch_up(self) -> None:
        for notices in mapped(_notices, self._unread, self.executor, BATCH):
            self.notices += notices
        self._unread = []

    def result(self) -> Imported:
        self.catch_up()
        notices = sorted(dict.fromkeys(self.notices), key=lambda notice: notice.line or 0)
        return Imported(Corpus(examples=tuple(self.examples)), tuple(notices), self.rows)
