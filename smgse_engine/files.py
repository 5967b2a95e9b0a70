"""Reads and writes whole files, with errors that name the cause. A write is all or nothing."""

import codecs
import contextlib
import json
import os
import re
import secrets
import shutil
from pathlib import Path
from typing import NamedTuple

from smgse_engine import limits
from smgse_engine.errors import SmgseError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY = re.compile(r"[\udc80-\udcff]")  # a byte that is not UTF-8, as `surrogateescape` keeps it


class FileError(SmgseError):
    """A file cannot be read or written. The message names the file, the place and the cause."""


class Decoded(NamedTuple):
    text: str  # with \n for every line ending
    guess: str | None  # the encoding, where the file does not say which it has


def read_bytes(path: str | Path) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise FileError(f"Cannot read {path}: {error.strerror}.") from error
    if len(data) > limits.MAX_FILE_BYTES:
        raise FileError(f"{path} is larger than {limits.MAX_FILE_BYTES >> 20} MB, which is the limit.")
    return data


def decoded(data: bytes, name: str | Path, encoding: str | None = None) -> Decoded:
    """Text by its byte-order mark, else as UTF-8, else in the likeliest older encoding."""
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and 0 in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    guess = None
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise
            text, guess = _guessed(data)
    except LookupError:
        raise FileError(f"There is no encoding called {encoding}.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise FileError(f"{name}, line {line}: this is not {error.encoding} text. Save it as UTF-8.") from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise FileError(f"{name} is not a text file: line {line} holds a NUL character.")
    return Decoded(text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"), guess)


def _guessed(data: bytes) -> tuple[str, str]:
    """The text, and the name of the encoding that it was taken to have."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    # One byte pasted in from an older file must not garble every sign in a file that is otherwise UTF-8.
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * strays:
        text = _STRAY.sub(lambda found: bytes([ord(found[0]) - 0xDC00]).decode("cp1252", "replace"), text)
        return text, "a mix of UTF-8 and cp1252"
    guess = _likeliest(data)
    return data.decode(guess), guess


def _likeliest(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # A few signs such as ² and × are too little for a statistical guess, and Windows-1252 is by far
    # the commonest source of them. Other alphabets show as runs of high bytes.
    high = [byte > 127 for byte in data]
    runs = sum(a and b and c for a, b, c in zip(high, high[1:], high[2:], strict=False))
    with contextlib.suppress(UnicodeDecodeError):
        if runs * 20 < sum(high):
            data.decode("cp1252")
            return "cp1252"
    best = from_bytes(data).best()
    return best.encoding if best else "cp1252"


def json_fault(error: Exception) -> str:
    """Why `json` refused a text, as a sentence."""
    if not isinstance(error, json.JSONDecodeError):
        return "It is nested too deeply, or holds too long a number."
    if error.msg.startswith("Invalid \\"):
        return f"Write each backslash twice (column {error.colno})."
    return f"{error.msg.removesuffix(' at')} at column {error.colno}."


def write_bytes(path: str | Path, data: bytes) -> None:
    """Writes beside the file and then renames, so that a failure at any point leaves the old one whole."""
    final = Path(os.path.realpath(path))
    partial = final.with_name(f".{final.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        if final.exists() and not os.access(final, os.W_OK):
            raise PermissionError(0, "the file is read-only")
        with open(partial, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if final.exists():
            shutil.copymode(final, partial)
        os.replace(partial, final)
    except OSError as error:
        raise FileError(f"Cannot write {path}: {error.strerror}. Nothing was changed.") from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def write_text(path: str | Path, text: str) -> None:
    write_bytes(path, text.encode("utf-8", "backslashreplace"))
