"""The corpus file: UTF-8 JSON in a stable order."""

import json
import math
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from smgse_engine.corpus.model import VERSION, Corpus
from smgse_engine.files import FileError, decoded, read_bytes, write_bytes

_SINGULAR = {"examples": "example", "steps": "step", "annotations": "annotation", "tags": "tag"}
_PROBLEMS = {
    "missing": "is missing",
    "string_type": "must be text in quotes",
    "int_type": "must be a whole number",
    "bool_type": "must be true or false",
    "tuple_type": "must be a list",
    "model_type": "must be an object in braces",
}


def load_corpus(path: str | Path) -> Corpus:
    """Raises `FileError`, with the place and the cause, for a damaged file or one from a newer version."""
    return parse_corpus(read_bytes(path), path)


def save_corpus(corpus: Corpus, path: str | Path) -> None:
    """Saves whatever the corpus holds, finished or not. A failed save leaves the old file whole."""
    write_bytes(path, corpus_bytes(corpus))


def corpus_bytes(corpus: Corpus) -> bytes:
    data = {"format": corpus.format, "version": corpus.version, **corpus.model_dump(exclude_defaults=True)}
    data.setdefault("examples", [])
    return (json.dumps(data, ensure_ascii=False, indent=1) + "\n").encode("utf-8", "backslashreplace")


def parse_corpus(content: bytes, name: str | Path) -> Corpus:
    text, guess = decoded(content, name)
    if guess:
        raise FileError(
            f"{name} is not UTF-8 text, as a corpus must be. It looks like {guess}: save it again as UTF-8."
        )
    data = parse_json(text, name)
    if not isinstance(data, dict) or data.get("format") != "smgse-corpus":
        raise FileError(
            f'{name} is not a corpus: it lacks "format": "smgse-corpus". To bring in other files, import them.'
        )
    version = data.get("version")
    if type(version) is not int or version < 1:
        raise FileError(f'{name}: "version" must be a whole number from 1.')
    if version > VERSION:
        raise FileError(
            f"{name} has format version {version}, from a newer SMGSE. This one reads up to {VERSION}: update it."
        )
    if "examples" not in data:
        raise FileError(f'{name}: "examples" is missing.')
    try:
        return Corpus.model_validate(data)
    except ValidationError as error:
        raise FileError(f"{name}: {described(error)}") from None


def parse_json(text: str, name: str | Path) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):  # json would silently keep only the last
            keys = [key for key, _ in pairs]
            twice = next(key for key in found if keys.count(key) > 1)
            near = found.get("id") or found.get("text") or keys[0]
            raise FileError(f'{name}: the key "{twice}" stands twice in the object with {near!r}.')
        return found

    def finite(word: str) -> float:
        if not math.isfinite(value := float(word)):
            raise FileError(f"{name}: {word} is not a number that can be kept.")
        return value

    if not text.strip():
        raise FileError(f"{name} is empty.")
    try:
        return json.loads(text, object_pairs_hook=unique, parse_constant=finite, parse_float=finite)
    except json.JSONDecodeError as error:
        raise FileError(f"{name} is damaged at line {error.lineno}, column {error.colno}: {error.msg}.") from None
    except (RecursionError, ValueError):
        raise FileError(f"{name} is damaged: it is nested too deeply, or holds too long a number.") from None


def described(error: ValidationError) -> str:
    """The first fault, as `example 3, step 2, "text" is missing.`"""
    fault = error.errors()[0]
    place: list[str] = []
    for part in fault["loc"]:
        if isinstance(part, int) and place:
            key = place.pop().strip('"')
            place.append(f"{_SINGULAR.get(key, key)} {part + 1}")
        else:
            place.append(f'"{part}"')
    return f"{', '.join(place)} {_PROBLEMS.get(fault['type']) or 'is wrong: ' + fault['msg']}."


def schema_text() -> str:
    """The JSON Schema that ships as `resources/corpus.schema.json`."""
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **Corpus.model_json_schema()}
    schema["required"] = ["format", "version", "examples"]
    return json.dumps(schema, ensure_ascii=False, indent=1) + "\n"
