"""Answers requests: one from the arguments, or many from a JSON Lines file."""

import json
import sys
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import click

from smgse_engine.cli.output import Answer, error_answer, print_json, workers
from smgse_engine.errors import SmgseError
from smgse_engine.files import decoded, json_fault, read_bytes

T = TypeVar("T")
Request = dict[str, Any]
_NAMES = {str: "text in quotes", int: "a whole number", list: "a list", dict: "an object"}


def field(request: object, name: str, kind: type[T], default: T | None = None) -> T:
    if not isinstance(request, dict):
        raise SmgseError(f'A request must be a JSON object with "{name}".')
    value = request.get(name)
    if value is None and default is not None:
        return default
    if not isinstance(value, kind) or isinstance(value, bool):
        raise SmgseError(f'"{name}" is missing.' if value is None else f'"{name}" must be {_NAMES[kind]}.')
    return value


def respond(
    answer: Callable[[Request], Answer],
    request: Request,
    batch: str | None,
    jobs: int | None,
    as_json: bool,
    show: Callable[[Answer], None],
    is_finding: Callable[[Answer], bool] = lambda answer: False,
) -> None:
    """`request` holds the command's arguments, with None for each that was not given."""
    missing = [name.upper() for name, value in request.items() if value is None]
    if batch is None and missing:
        raise click.UsageError(f"Missing {' and '.join(missing)}. Give that, or --batch.")
    if batch is not None and any(request.values()):
        raise click.UsageError("With --batch, requests come from the file alone.")
    if batch is None:
        found = answer(request)
        print_json(found) if as_json else show(found)
        sys.exit(is_finding(found))
    from smgse_engine.parallel import mapped

    text = decoded(sys.stdin.buffer.read() if batch == "-" else read_bytes(batch), batch).text
    if text.lstrip().startswith("[") and _is_list_of_requests(text):
        raise SmgseError(f"{batch} is one JSON list. Write one request a line, without the brackets and commas.")
    lines = text.rstrip().split("\n") if text.strip() else []
    failed = False
    with workers(jobs, len(lines)) as executor:
        for found in mapped(partial(_answer_line, answer), lines, executor):
            print_json(found)
            failed = failed or "error" in found or is_finding(found)
    sys.exit(failed)


def _is_list_of_requests(text: str) -> bool:
    try:
        return any(isinstance(entry, dict) for entry in json.loads(text))
    except (ValueError, RecursionError):
        return False


def _answer_line(answer: Callable[[Request], Answer], line: str) -> Answer:
    try:
        request = json.loads(line)
    except (ValueError, RecursionError) as error:
        return {"error": f"This line is not valid JSON. {json_fault(error)}" if line.strip() else "This line is empty."}
    try:
        return answer(request)
    except SmgseError as error:
        return error_answer(error)
    except Exception as error:  # a fault of ours on one line must not cost the answers to the others
        return {"error": f"SMGSE failed on this line, which is a bug: {error!r}"}
