"""Which intended procedures rank differently in two runs, or under two settings."""

from collections.abc import Iterable
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from smgse_engine.corpus import Corpus, Example
from smgse_engine.corpus.storage import parse_json
from smgse_engine.files import FileError, decoded, read_bytes
from smgse_engine.parallel import mapped
from smgse_engine.search import Settings
from smgse_engine.study.subproblems import annotated_steps, searched

Record = dict[str, Any]
_KEY = ("example", "step", "numeral")


class Change(NamedTuple):
    """A rank is None where the procedure is not found, and "absent" where that side lacks the number."""

    example: str
    step: int
    numeral: int
    value: str
    intended: str
    before: int | str | None
    after: int | str | None


def saved_ranks(path: str | Path) -> list[Record]:
    """From the `study.json` of a saved run, or from the folder that holds it."""
    path = Path(path) / "study.json" if Path(path).is_dir() else path
    run = parse_json(decoded(read_bytes(path), path).text, path)
    records = run.get("numbers") if isinstance(run, dict) and run.get("format") == "smgse-study" else None
    fields = {"example": str, "step": int, "numeral": int, "value": str, "intended": str, "rank": int | None}
    if not isinstance(records, list) or not all(
        isinstance(r, dict) and all(isinstance(r.get(f, ()), kind) for f, kind in fields.items()) for r in records
    ):
        raise FileError(f"{path} is not a saved study. To compare two settings on a corpus, give --before and --after.")
    return records


def ranks(corpora: Iterable[Corpus], settings: Settings, executor: Executor | None = None) -> list[Record]:
    examples = [example for corpus in corpora for example in corpus.examples]
    return [record for records in mapped(partial(_ranks, settings=settings), examples, executor) for record in records]


def _ranks(example: Example, settings: Settings) -> list[Record]:
    records = []
    for place, source, target, meant in annotated_steps(example):
        numbers = searched(source, target, list(meant), settings).numbers
        for k, procedure in meant.items():
            found = {
                "value": numbers[k - 1].node.label,
                "intended": str(procedure),
                "rank": numbers[k - 1].rank_of(procedure),
            }
            records.append({"example": example.id, "step": place, "numeral": k, **found})
    return records


def changes(before: list[Record], after: list[Record]) -> list[Change]:
    old, new = ({tuple(record[field] for field in _KEY): record for record in records} for records in (before, after))
    found = []
    for key, record in (old | new).items():
        was, now = (side[key]["rank"] if key in side else "absent" for side in (old, new))
        if was != now:
            found.append(
                Change(
                    record["example"], record["step"], record["numeral"], record["value"], record["intended"], was, now
                )
            )
    return found
