"""Turns plain text, Unicode and LaTeX into one stream of tokens, with decoration dropped."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple, NoReturn

from smgse_engine.expression import vocabulary as words
from smgse_engine.expression.errors import ReadError
from smgse_engine.expression.tree import Ambiguity


class Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


_RAISED, _LOWERED = "".join(words.SUPERSCRIPTS), "".join(words.SUBSCRIPTS)
_PIECE = re.compile(
    r"(?:\s|~(?!=)|\\\s)*(?:(?P<number>[0-9]+\.[0-9]+|\.[0-9]+|[0-9]+)|(?P<letters>[A-Za-z]+)"
    rf"|(?P<raised>[{_RAISED}]+)|(?P<lowered>[{_LOWERED}]+)|(?P<reference>#[0-9]{{1,4}})"
    r'|(?P<quoted>"[^"\\{}]*")'
    r"|(?P<sign>\\[A-Za-z]+|\\.|\*\*|=/=|°\s?[CF]\b|[<>=!~]=|=[<>]|<>|->|\+/[-−]|\+-|\.\.\.|.)|$)",
    re.DOTALL,
)
_GROUP_START = re.compile(r"\s*\*?(\[[^\]]*\])?\s*")
_BRACE = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_DELIMITER = re.compile(r"\s*(\.|<|>|\||\\\||\\[vV]ert\b)")
_AXIS = re.compile(r"\s*(?:\{\s*\\?([ijk])(?:math)?\s*\}|([ijk]))")
_SUM_IN_BRACES = re.compile(r"\{[^{}()]*\w\s*[-+][^{}()]*\}")
_BRACE_LABEL = re.compile(r"\s*[_^]")
_ARGUMENTS = {"frac": 2, "^": 1, "_": 1, "root": 1}
_KEPT = {*words.SIGNS, *_RAISED, *_LOWERED, *words.VULGAR_FRACTIONS}


@cache
def _plain(character: str) -> str:
    """The ordinary form of a word processor's variant, such as an italic 𝑥; always one character."""
    if character in _KEPT:
        return character
    if unicodedata.category(character) in ("Cf", "Zs"):
        return " "
    if character in "“”":
        return '"'
    normal = unicodedata.normalize("NFKC", character)
    return normal if len(normal) == 1 else character


class Scanner:
    """One pass over a text. `plain` is the text in ordinary characters, at the same positions."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.plain = text if text.isascii() else "".join(map(_plain, text))
        self.tokens: list[Token] = []
        self.warnings: list[Ambiguity] = []
        self._at = 0
        self._latex = "\\" in text
        self._delimited = "$" in text and re.search(r"(?<!\\)\$(?!\s?\.?[0-9])", text) is not None
        self._wanted = 0  # arguments that the last command still waits for
        # For each open brace: where it is, the arguments still wanted after it, and what it is for.
        self._braces: list[tuple[int, int, str]] = []
        self._labelled = False  # the next brace belongs to \overbrace or \underbrace
        self._scan()

    def _fail(self, hint: str, start: int) -> NoReturn:
        raise ReadError(hint, self.text, (start, max(self._at, start + 1)))

    def _emit(self, kind: str, text: str, start: int, end: int | None = None) -> None:
        self.tokens.append(Token(kind, text, start, self._at if end is None else end))
        self._wanted = _ARGUMENTS.get(kind) or (self._wanted and self._wanted - 1)

    def _scan(self) -> None:
        while (piece := _PIECE.match(self.plain, self._at)) and (group := piece.lastgroup):
            text, start, self._at = piece[group], piece.start(group), piece.end()
            if group == "sign":
                self._sign(text, start)
            elif group == "number":
                if self._wanted and self._in_braceless_fraction():
                    text, self._at = text[0], start + 1
                    if text == ".":
                        self._fail("Put braces around each part of the fraction.", start)
                elif self._wanted and self._latex and len(text) > 1 and self.tokens[-1].kind in "^_":
                    self._warn(f"All of {text} is read as the script. LaTeX would take one digit: use braces.", start)
                self._emit("number", text, start)
            elif group == "letters":
                self._letters(text, start)
            elif group == "reference":
                self._emit("reference", text[1:], start)
            elif group == "quoted":
                self._words("", text[1:-1], start)
            else:
                self._script(text, start, raised=group == "raised")
        if self._braces:
            self._at = 0
            self._fail("This brace is never closed. Add a }.", self._braces[-1][0])
        self.tokens.append(Token("end", "", len(self.text), len(self.text)))

    def _in_braceless_fraction(self) -> bool:
        return self.tokens[-1].kind not in ("^", "_", "root", "]")

    def _letters(self, run: str, start: int) -> None:
        before = self.tokens[-1] if self.tokens else None
        after_number = before is not None and before.kind == "number"
        spaced = before is not None and before.end < start and not self._latex
        if len(run) == 1:
            if after_number and spaced and run in words.UNIT_LETTERS:
                self._warn(f'{run} is read as a letter. For a unit, type "{run}" in quotes.', start)
            self._emit("name", run, start)
        elif words.UNIT.fullmatch(run) and self._takes_unit(run, after_number and spaced):
            self._warn(f"{run} is read as a unit, not as letters multiplied together.", start)
            self._emit("unit", run, start)
        elif run in words.WORDS:
            self._emit(*words.WORDS[run], start)
        else:
            parts = list(words.INNER_WORD.finditer(run))
            if len(parts) > 3 or (after_number and words.UNIT.fullmatch(run)) or run in ("cost", "mod", "off"):
                spelt = " ".join(part[0] for part in parts)
                self._warn(f'{run} is read as {spelt}. For a word or a unit, type "{run}" in quotes.', start)
            for part in parts:
                kind, text = words.WORDS.get(part[0], ("name", part[0]))
                self._emit(kind, text, start + part.start(), start + part.end())

    def _takes_unit(self, run: str, after_number: bool) -> bool:
        if run in words.FUNCTIONS and re.match(r"\s*[\w(^\\]", self.plain[self._at : self._at + 9]):
            return False
        return after_number or [token.kind for token in self.tokens[-2:]] == ["unit", "/"]

    def _warn(self, message: str, start: int) -> None:
        self.warnings.append(Ambiguity(message, (start, self._at)))

    def _script(self, run: str, start: int, raised: bool) -> None:
        table = words.SUPERSCRIPTS if raised else words.SUBSCRIPTS
        digits, ahead = "".join(table[character] for character in run), self.plain[self._at :]
        if raised and digits.isdigit() and (below := re.match(rf"[⁄/]([{_LOWERED[:10]}]+)", ahead)):  # ¹⁄₂
            self._at += below.end()
            self._vulgar(digits, unicodedata.normalize("NFKC", below[1]), start)
            return
        if raised and digits.isdigit() and ahead.startswith("√"):
            if not self.tokens or self.tokens[-1].kind not in ("number", "name", ")"):
                self._at += 1
                self._emit("root", digits, start)
                return
            self._warn(f"The raised {digits} is read as an exponent. For a root, type root(8, {digits}).", start)
        self._emit("^" if raised else "_", "^" if raised else "_", start, start)
        self._emit("{", "{", start, start)
        for part in re.finditer(r"[0-9]+|.", digits):
            kind = "number" if part[0].isdigit() else "name" if part[0].isalpha() else part[0]
            self._emit(kind, part[0], start + part.start(), start + part.end())
        self._emit("}", "}", self._at)

    def _sign(self, sign: str, start: int) -> None:
        if sign == "{" or (sign == "[" and self.tokens and self.tokens[-1].kind == "root"):
            self._open(sign, start)
        elif sign == "}" or (sign == "]" and self._braces and self._braces[-1][2] == "index"):
            self._close(sign, start)
        elif sign == "$" and self._delimited:
            pass
        elif sign in words.SIGNS:
            if sign == r"\circ" and not self.plain[:start].rstrip("{ ").endswith("^"):
                self._fail("Composition of functions cannot be read. Write f(g(x)).", start)
            if sign == "!=" and self.plain[start - 1 : start].isdigit():
                self._warn("!= is read as ≠. For a factorial, put a space before the =.", start)
            self._emit(*words.SIGNS[sign], start)
        elif sign == "+-":
            self._plus_minus(start)
        elif sign in words.VULGAR_FRACTIONS:
            above, below = unicodedata.normalize("NFKC", sign).split("⁄")
            self._vulgar(above, below, start)
        elif sign[0] == "°":
            self._emit("unit", f"°{sign[-1]}", start)
        elif sign in words.ACCENTS.values() and self.tokens and self.tokens[-1].kind == "name":
            letter = self.tokens.pop()
            self.tokens.append(Token("name", letter.text + sign, letter.start, self._at))
        elif sign == ".":
            self._emit(".", ".", start)
        elif sign[0] == "\\":
            self._command(sign, start)
        else:
            shown = sign if sign.isprintable() else f"U+{ord(sign):04X}"
            if sign.isalpha():
                self._fail(f"This {sign} is the {unicodedata.name(sign, shown).lower()}. Type a Latin letter.", start)
            self._fail(f"The sign {shown} has no meaning here. Remove it, or type the maths another way.", start)

    def _vulgar(self, above: str, below: str, start: int) -> None:
        for kind, text in (("frac", "frac"), ("number", above), ("number", below)):
            self._emit(kind, text, start)

    def _plus_minus(self, start: int) -> None:
        opens = not self.tokens or self.tokens[-1].kind == "relation"
        if opens or self.plain[self._at : self._at + 1] == " ":
            self._warn("+- is read as ±. To add a negative number, put it in brackets.", start)
            self._emit("±", "±", start)
        else:
            self._at = start + 1
            self._emit("+", "+", start)

    def _open(self, sign: str, start: int) -> None:
        # In LaTeX a brace that is no command's argument cannot be seen, so it must not group.
        if sign == "[":
            purpose = "index"
        elif self._wanted or not self._latex:
            purpose = "group"
        else:
            purpose = "labelled" if self._labelled else "unseen"
            if self.tokens and self.tokens[-1].kind in ("*", "/", "÷") and _SUM_IN_BRACES.match(self.plain, start):
                self._warn("Braces cannot be seen in LaTeX, so they do not group. Use round brackets.", start)
        self._labelled = False
        self._braces.append((start, 1 if sign == "[" else max(0, self._wanted - 1), purpose))
        if purpose in ("group", "index"):
            self._emit(sign, sign, start)
        self._wanted = 0

    def _close(self, sign: str, start: int) -> None:
        if not self._braces:
            self._fail("This brace closes nothing. Remove it, or add a { before it.", start)
        _, wanted, purpose = self._braces.pop()
        if purpose in ("group", "index"):
            self._emit(sign, sign, start)
            self._wanted = wanted
        elif purpose == "labelled" and (label := _BRACE_LABEL.match(self.plain, self._at)):
            self._at = label.end()
            self._argument(start)

    def _argument(self, start: int) -> str:
        """Consumes a command's next argument, and any [option] before it, as raw text."""
        lead = _GROUP_START.match(self.plain, self._at)
        first = lead.end() if lead else self._at
        depth = 0
        for piece in _BRACE.finditer(self.plain, first):
            depth += {"{": 1, "}": -1}.get(piece[0], 0)
            if depth == 0:
                self._at = piece.end()
                return self.plain[first + 1 : piece.start()] if piece[0] == "}" else piece[0]
            if depth < 0:
                break
        self._fail("This command needs something in braces after it.", start)

    def _command(self, name: str, start: int) -> None:
        if name in (r"\mathbf", r"\boldsymbol", r"\hat") and (axis := _AXIS.match(self.plain, self._at)):
            self._at = axis.end()
            self._emit("name", (axis[1] or axis[2]) + words.ACCENTS["hat"], start)  # a unit vector, not √−1
        elif name in words.DECORATION:
            self._labelled = name.endswith("brace")
            for _ in range(words.DECORATION[name]):
                self._argument(start)
        elif name in (r"\left", r"\right"):
            self._delimiter(name == r"\left", start)
        elif name in words.TEXT_COMMANDS:
            self._words(name, self._argument(start), start)
        elif name in (r"\begin", r"\end"):
            self._environment(name[1:], start)
        elif name[1:] in words.ACCENTS and (letter := self._argument(start).strip()).isalpha():
            self._emit("name", letter[0] + words.ACCENTS[name[1:]], start)
        elif name == r"\overline":
            self._fail("A repeating decimal cannot be read. Write it as a fraction.", start)
        else:
            self._fail(f"{name} is not among the commands that can be read. Write it another way.", start)

    def _delimiter(self, left: bool, start: int) -> None:
        if found := _DELIMITER.match(self.plain, self._at):
            self._at = found.end()
            if found[1] in "<>":
                self._emit(*words.SIGNS["⟨" if left else "⟩"], start)
            elif found[1] != ".":
                self._emit("open|" if left else "close|", "|", start)
            elif left:
                self._emit("open.", "", start)

    def _words(self, command: str, written: str, start: int) -> None:
        text = " ".join(re.sub(r"\\[,;: ]|~", " ", re.sub(r"\\([%&#_])", r"\1", written)).split())
        if text in words.SIGNS:
            self._emit(*words.SIGNS[text], start)
        elif text in ("or", "and", "of") or (command == r"\operatorname" and text in words.WORDS):
            self._emit(*words.WORDS[text], start)
        elif command == r"\mathrm" and text in ("d", "e", "i"):
            self._emit("name", text, start)
        elif text in words.FUNCTIONS and not words.UNIT.fullmatch(text):
            self._emit("function", text, start)
        elif re.fullmatch(r"[0-9]+(\.[0-9]+)?", text):
            self._emit("number", text, start)
        elif re.search(r'["\\{}$]', text):
            self._fail("Only plain words can stand inside \\text. Move the maths out of it.", start)
        elif text:
            self._emit("unit", text, start)

    def _environment(self, edge: str, start: int) -> None:
        name = self._argument(start).rstrip("*")
        if name == "array" and edge == "begin":
            self._argument(start)
        if name in words.MATRICES:
            self._emit("begin" if edge == "begin" else "stop", name, start)
        elif name not in ("equation", "displaymath", "math"):
            self._fail(f"A {name} block holds several steps. Import it, or give one step at a time.", start)
