"""The reader's place in the token stream, and its way of reporting trouble there."""

from typing import Literal, NoReturn

from smgse_engine import limits
from smgse_engine.expression.errors import ReadError
from smgse_engine.expression.tokens import Scanner, Token
from smgse_engine.expression.tree import Ambiguity, Kind, Node

#: What a comma between digits does here: join them, separate entries, or either (in round brackets).
Commas = Literal["join", "separate", "either"]


class Cursor:
    def __init__(self, text: str) -> None:
        scanner = Scanner(text)
        self.text = text
        self.plain = scanner.plain
        self.tokens = scanner.tokens
        self.warnings = scanner.warnings
        self.place = 0
        self.token = self.tokens[0]
        self.last_end = 0
        self.commas: Commas = "join"
        self._nesting = 0

    def peek(self, ahead: int = 1) -> Token:
        """The token `ahead` places on (or back); the end token outside the stream."""
        place = self.place + ahead
        return self.tokens[place if 0 <= place < len(self.tokens) else -1]

    def take(self) -> Token:
        token = self.token
        if token.kind != "end":
            self.place += 1
            self.token = self.tokens[self.place]
            self.last_end = token.end
        return token

    def accept(self, kind: str) -> bool:
        if self.token.kind != kind:
            return False
        self.take()
        return True

    def expect(self, kind: str, hint: str) -> Token:
        if self.token.kind != kind:
            self.fail(hint)
        return self.take()

    def node(self, kind: Kind, start: int, *children: Node, label: str = "", style: str = "") -> Node:
        """A node that spans from `start` to the last token taken."""
        return Node(kind, children, label, (start, self.last_end), style)

    def descend(self) -> None:
        self._nesting += 1
        if self._nesting > limits.MAX_NESTING:
            self.fail(f"This is nested more than {limits.MAX_NESTING} levels deep, which is the limit.")

    def ascend(self) -> None:
        self._nesting -= 1

    def written(self, start: int) -> str:
        """The text from `start` to the last token taken."""
        return self.text[start : self.last_end]

    def warn(self, message: str, start: int) -> None:
        self.warnings.append(Ambiguity(message, (start, self.last_end)))

    def fail(self, hint: str, token: Token | None = None) -> NoReturn:
        token = token or self.token
        raise ReadError(hint, self.text, (token.start, token.end))
