"""A LaTeX file's own macros: their definitions, and their expansion within a bound."""

import re
from typing import NamedTuple

from smgse_engine import limits
from smgse_engine.errors import SmgseError

_DEFINITION = re.compile(
    r"\\(?:(?:re)?newcommand|providecommand|DeclareRobustCommand|(?P<operator>DeclareMathOperator))\*?\s*\{?\s*(?P<name>\\[A-Za-z]+)\s*\}?"
    r"\s*(?:\[(?P<count>\d)\]\s*(?:\[(?P<default>[^\]]*)\])?)?|\\def\s*(?P<def>\\[A-Za-z]+)(?P<parameters>(?:#\d)*)"
)
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_COMMAND = re.compile(r"\\[A-Za-z]+|\\.", re.DOTALL)
_OPTION = re.compile(r"\s*\[([^\]]*)\]")
_SPACE = re.compile(r"\s*")


class MacroError(SmgseError):
    """A macro cannot be expanded."""


class Macro(NamedTuple):
    body: str
    arity: int = 0
    default: str | None = None  # of an optional first argument


_BUILT_IN = {r"\mathchoice": Macro("{#1}", 4), r"\amp": Macro("&")}


def argument(text: str, start: int) -> tuple[str, int] | None:
    """The group or single token at `start`, and where it ends."""
    space = _SPACE.match(text, start)
    start, depth = space.end() if space else start, 0
    for token in _TOKEN.finditer(text, start, start + limits.MAX_EXPANDED):
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        if depth <= 0:
            return None if depth else (text[start + 1 : token.start()] if token[0] == "}" else token[0], token.end())
    return None


def definitions(text: str) -> tuple[dict[str, Macro], str]:
    """The macros that a text defines, and the text without their definitions but with all of its lines."""
    macros, kept, place = dict(_BUILT_IN), [], 0
    while found := _DEFINITION.search(text, place):
        body, end = argument(text, found.end()) or ("", found.end())
        if found["operator"]:
            body = rf"\operatorname{{{body}}}"
        count = int(found["count"] or len(found["parameters"] or "") // 2)
        macros[found["name"] or found["def"]] = Macro(body.replace("\n", " "), count, found["default"])
        kept += [text[place : found.start()], "\n" * text.count("\n", found.start(), end)]
        place = end
    return macros, "".join([*kept, text[place:]])


def expanded(text: str, macros: dict[str, Macro]) -> str:
    place = uses = 0
    while found := _COMMAND.search(text, place):
        place = found.end()
        if (macro := macros.get(found[0])) is None:
            continue
        uses += 1
        if uses > limits.MAX_EXPANSIONS or len(text) > limits.MAX_EXPANDED:
            raise MacroError(
                f"{found[0]} expands past the limit of {limits.MAX_EXPANSIONS} macros or "
                f"{limits.MAX_EXPANDED} characters in a row."
            )
        arguments = []
        if macro.default is not None:
            option = _OPTION.match(text, place)
            arguments.append(option[1] if option else macro.default)
            place = option.end() if option else place
        while len(arguments) < macro.arity:
            if not (taken := argument(text, place)):
                raise MacroError(f"{found[0]} needs {macro.arity} arguments.")
            arguments.append(taken[0])
            place = taken[1]
        text, place = (_joined([text[: found.start()], *_filled(macro, arguments), text[place:]]), found.start())
    return text


def _filled(macro: Macro, arguments: list[str]) -> list[str]:
    parts = re.split(r"#([1-9])", macro.body)
    filled = [part if at % 2 == 0 else "".join(arguments[int(part) - 1 : int(part)]) for at, part in enumerate(parts)]
    if sum(map(len, filled)) > limits.MAX_EXPANDED:
        raise MacroError(f"A macro expands past the limit of {limits.MAX_EXPANDED} characters in a row.")
    return filled


def _joined(parts: list[str]) -> str:
    r"""With a space wherever a command would run into letters, as `\cdot` and `x` would."""
    text = ""
    for part in parts:
        text += " " * bool(part[:1].isalpha() and re.search(r"\\[A-Za-z]+$", text[-40:])) + part
    return text
