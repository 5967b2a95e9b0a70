"""Reads what people type or paste: plain text, Unicode and LaTeX, mixed freely."""

from smgse_engine import limits
from smgse_engine.expression.errors import ReadError
from smgse_engine.expression.grammar import Parser
from smgse_engine.expression.tree import Expression


def read(text: str) -> Expression:
    """The tree of `text`, with a warning for each ambiguous form. Raises `ReadError`."""
    return _read(text, references=False)


def read_with_references(text: str) -> Expression:
    """As `read`, but `#2` is allowed, as it is in a procedure."""
    return _read(text, references=True)


def _read(text: str, references: bool) -> Expression:
    _within(len(text), limits.MAX_LENGTH, "characters", text)
    parser = Parser(text, references)
    lead, root = parser.whole()
    expression = Expression(text, root, tuple(sorted(parser.warnings, key=lambda w: w.span)), lead)
    _within(len(expression.numerals), limits.MAX_NUMERALS, "numerals", text)
    _within(len(expression.nodes), limits.MAX_NODES, "numerals, letters and operations", text)
    _within(max(expression.depth.values()), limits.MAX_DEPTH, "operations in a row", text)
    return expression


def _within(count: int, limit: int, what: str, text: str) -> None:
    if count > limit:
        raise ReadError(f"This has more than {limit} {what}, which is the limit. Split it up.", text, (0, 1))
