"""Reads one written number: its separators, decimal comma, e-notation and currency sign."""

import re
from decimal import Decimal
from fractions import Fraction

from smgse_engine import limits
from smgse_engine.expression.cursor import Cursor
from smgse_engine.expression.tokens import Token
from smgse_engine.expression.tree import Kind, Node

_THOUSANDS = re.compile(
    r"[1-9][0-9]{0,2}(?P<mark>,|\{,\}|,\\!|\\,| )[0-9]{3}(?:(?P=mark)[0-9]{3})*(?![0-9])(?:\.[0-9]+)?"
)
_DECIMAL_COMMA = re.compile(r"[0-9]+(?P<mark>,|\{,\})[0-9]+(?![0-9]|[.,][0-9])")
_EXPONENT = re.compile(r"[eE]([-+−]?[0-9]+)(?![0-9]|\.[0-9])")
_MAY_CONTINUE = frozenset({",", "{", "number"})


def read_number(cursor: Cursor, whole_token: bool = False) -> Node:
    """The number at the cursor. With `whole_token`, as in a bare exponent, nothing after it is joined on."""
    start = cursor.token.start
    style = cursor.take().text if cursor.token.kind == "currency" else ""
    token = cursor.expect("number", "A number must follow the currency sign.")
    digits = token.text
    if not whole_token:
        if cursor.token.kind in _MAY_CONTINUE:
            digits = _joined(cursor, token)
        if cursor.token.text in ("e", "E"):
            digits = _scientific(cursor, token, digits)
        if cursor.token.kind == "currency" and cursor.peek().kind != "number":
            style = cursor.take().text
        if "." in digits and cursor.accept("…"):
            style += "…"
            cursor.warn(f"{cursor.written(start)} is read as {digits} cut short, not as repeating.", start)
    if len(digits) > limits.MAX_DIGITS:
        _too_long(cursor, token)
    whole, point, decimals = digits.partition(".")
    value = Fraction(int(whole + decimals), 10 ** len(decimals)) if point else Fraction(int(whole))
    label = (whole.lstrip("0") or "0") + point + decimals
    return Node(Kind.NUMBER, (), label, (start, cursor.last_end), style, "", value)


def _too_long(cursor: Cursor, token: Token) -> None:
    cursor.fail(f"This number has more than {limits.MAX_DIGITS} digits, which is the limit.", token)


def _take_through(cursor: Cursor, end: int) -> None:
    while cursor.token.start < end:
        cursor.take()


def _joined(cursor: Cursor, token: Token) -> str:
    if (found := _THOUSANDS.match(cursor.plain, token.start)) and _is_thousands(cursor, found):
        _take_through(cursor, found.end())
        digits = found[0].replace(found["mark"], "")
        if found["mark"] == "," and cursor.commas == "either":
            cursor.warn(f"{found[0]} is read as one number. For two, put a space after the comma.", token.start)
        return digits
    found = _DECIMAL_COMMA.match(cursor.plain, token.start)
    in_list = cursor.peek(-2).kind == "," and cursor.peek(-2).end == token.start
    if found and (found["mark"] != "," or (cursor.commas == "join" and not in_list)):
        _take_through(cursor, found.end())
        digits = found[0].replace(found["mark"], ".")
        cursor.warn(
            f"{found[0]} is read as the decimal {digits}. For two numbers, put a space after the comma.", token.start
        )
        return digits
    return token.text


def _is_thousands(cursor: Cursor, found: re.Match[str]) -> bool:
    after = cursor.plain[found.end() :].lstrip()
    if found["mark"] == " ":
        return not after.startswith("/") or " 0" in found[0]  # 2 125/500 is a mixed number
    if found["mark"] != "," or ",0" in found[0] or cursor.commas == "join":
        return True
    if cursor.commas == "separate":
        return False
    back = -3 if cursor.peek(-2).kind == "-" else -2
    fills_brackets = cursor.peek(back).kind == "(" and after.startswith((")", r"\right)"))
    stands_alone = cursor.peek(back - 1).kind in ("end", "relation", ",")
    if fills_brackets and stands_alone and found[0].count(",") == 1:
        cursor.warn(f"({found[0]}) is read as a point. For one number, leave out the comma.", found.start())
        return False
    return True


def _scientific(cursor: Cursor, token: Token, digits: str) -> str:
    found = _EXPONENT.match(cursor.plain, cursor.last_end)
    if not found:
        return digits
    if len(found[1]) > 6 or abs(int(found[1].replace("−", "-"))) > limits.MAX_DIGITS:
        _too_long(cursor, token)
    exponent = int(found[1].replace("−", "-"))
    _take_through(cursor, found.end())
    cursor.warn(
        f"{cursor.written(token.start)} is read as {digits} × 10^{exponent}. For the letter e, put a * before it.",
        token.start,
    )
    return format(Decimal(f"{digits}e{exponent}"), "f")
