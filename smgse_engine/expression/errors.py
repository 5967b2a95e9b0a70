"""What is raised for text that cannot be read and for values that do not exist."""

from smgse_engine.errors import SmgseError

_SHOWN = 60  # characters on each side of the caret


class ReadError(SmgseError):
    """Unreadable text. `span` is the place in `text`, and `hint` says what to do in a teacher's words."""

    def __init__(self, hint: str, text: str, span: tuple[int, int]) -> None:
        super().__init__(hint, text, span)
        self.hint = hint
        self.text = text
        self.span = span

    def __str__(self) -> str:
        return f"{self.hint} (at character {self.span[0] + 1})"

    def caret(self) -> str:
        """Two lines: the text, and a caret under the place."""
        start = max(0, self.span[0] - _SHOWN)
        shown = "".join(c if c.isprintable() else " " for c in self.text[start : self.span[0] + _SHOWN])
        return f"{shown}\n{' ' * (self.span[0] - start)}^"


class NoValue(SmgseError):
    """There is no single real value: a letter has none given, or the expression is not a number."""


class Undefined(NoValue):
    """The calculation has no real result, such as a division by zero."""


class TooLarge(NoValue):
    """The result would pass the limit on a number's size."""
