"""Maps a demonstration's source onto a new source, to find which numbers play which roles."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from smgse_engine.expression import Kind, Node, to_text
from smgse_engine.expression.rewriting import substituted

Term = tuple[int, Node]  # with the sign that stands before it
_CONSTANTS = ("π", "e", "i", "∞")
_MOST_ATTEMPTS = 20_000


class Binding(NamedTuple):
    """What the demonstration's numerals and letters stand for."""

    numerals: dict[Node, Fraction]
    letters: dict[str, Node]


class Site(NamedTuple):
    """Where the demonstration fits: a whole node, or some of the terms of the sum at that node."""

    binding: Binding
    node: Node
    used: tuple[int, ...] = ()

    def filled(self, root: Node, result: Node) -> Node:
        """`root` with the result in the place of what was matched."""
        if self.used:
            old = list(enumerate(terms(self.node)))
            new = [
                t
                for at, term in old
                for t in (terms(result) if at == min(self.used) else [] if at in self.used else [term])
            ]
            result = _sum(new)
        return substituted(
            root, {self.node: replace(result, brackets=self.node.brackets) if result.children else result}
        )


def terms(node: Node) -> list[Term]:
    if node.kind not in (Kind.ADD, Kind.SUBTRACT):
        return [(1, node)]
    left, right = node.children
    return [*([(1, left)] if left.brackets else terms(left)), (1 if node.kind is Kind.ADD else -1, right)]


def _sum(parts: list[Term]) -> Node:
    (sign, total), *rest = parts
    total = total if sign > 0 else Node(Kind.NEGATE, (total,))
    for sign, term in rest:
        total = Node(Kind.ADD if sign > 0 else Kind.SUBTRACT, (total, term))
    return total


def _factors(node: Node) -> list[Node]:
    if node.kind is not Kind.MULTIPLY:
        return [node]
    left, right = node.children
    return [*([left] if left.brackets else _factors(left)), right]


def _product(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Node(Kind.MULTIPLY, (_product(factors[:-1]), factors[-1]))


def _value(node: Node) -> Fraction | None:
    """Of a number, perhaps written as a fraction or with a minus sign outside it."""
    if node.kind is Kind.NUMBER:
        return node.value
    parts = [_value(child) for child in node.children] if node.kind in (Kind.NEGATE, Kind.DIVIDE) else [None]
    match parts:
        case [Fraction() as value]:
            return -value
        case [Fraction() as above, Fraction() as below] if below:
            return above / below
    return None


def _is_letter(node: Node) -> bool:
    return node.kind is Kind.SYMBOL and node.label not in _CONSTANTS


def _has_number_as_base(node: Node) -> bool:
    return _value(node.children[0] if node.kind is Kind.POWER else node) is not None


class Matcher:
    """`reason` says why the attempt that got furthest failed."""

    def __init__(self) -> None:
        self.reason = "it has another form"
        self._furthest = -1
        self._attempts = 0

    def sites(self, pattern: Node, root: Node) -> Iterator[Site]:
        """Outermost first, then from left to right."""
        nothing = Binding({}, {})
        inner_sums = {
            n.children[0]
            for n in root.walk()
            if len(terms(n)) > 1 and len(terms(n.children[0])) > 1 and not n.children[0].brackets
        }
        for node in root.walk():
            if node in inner_sums:
                continue
            if len(terms(node)) > len(terms(pattern)):
                for binding, used in self._some_terms(terms(pattern), terms(node), (), nothing):
                    yield Site(binding, node, used)
            elif node.children or not pattern.children:
                yield from (Site(binding, node) for binding in self._match(pattern, node, 1, nothing))

    def _fail(self, binding: Binding, reason: str) -> tuple[()]:
        if (progress := len(binding.numerals) + len(binding.letters)) > self._furthest:
            self._furthest, self.reason = progress, reason
        return ()

    def _differs(self, pattern: Node, node: Node, binding: Binding) -> tuple[()]:
        return self._fail(binding, f"it has {to_text(node)} where the demonstration has {to_text(pattern)}")

    def _some_terms(
        self, wanted: list[Term], found: list[Term], used: tuple[int, ...], binding: Binding
    ) -> Iterator[tuple[Binding, tuple[int, ...]]]:
        if not wanted:
            yield binding, used
            return
        (sign, pattern), *rest = wanted
        for place, (other_sign, node) in enumerate(found):
            if place not in used:
                for extended in self._match(pattern, node, sign * other_sign, binding):
                    yield from self._some_terms(rest, found, (*used, place), extended)

    def _each(self, pairs: list[tuple[Node, Node]], sign: int, binding: Binding) -> Iterator[Binding]:
        """Matches pairs in turn. The first takes the sign."""
        if not pairs:
            yield binding
            return
        for extended in self._match(*pairs[0], sign, binding):
            yield from self._each(pairs[1:], 1, extended)

    def _match(self, pattern: Node, node: Node, sign: int, binding: Binding) -> Iterator[Binding]:
        """The ways in which `pattern` can be `sign` times `node`."""
        self._attempts += 1
        if self._attempts > _MOST_ATTEMPTS:
            return
        if pattern.kind is Kind.NUMBER:
            if (value := _value(node)) is None:
                yield from self._differs(pattern, node, binding)
            else:
                yield _with(binding, pattern, sign * value)
        elif pattern.kind is Kind.NEGATE:
            yield from self._match(pattern.children[0], node, -sign, binding)
        elif node.kind is Kind.NEGATE:
            yield from self._match(pattern, node.children[0], -sign, binding)
        elif pattern.kind is Kind.MULTIPLY:
            yield from self._products(pattern, node, sign, binding)
        elif pattern.kind is node.kind is Kind.DIVIDE:
            yield from self._each(list(zip(pattern.children, node.children, strict=True)), sign, binding)
        elif sign < 0:
            yield from self._fail(binding, f"{to_text(node)} has the other sign, and no number to carry it")
        elif _is_letter(pattern):
            yield from self._letter(pattern, node, binding)
        elif pattern.kind is Kind.POWER and _is_letter(pattern.children[0]) and _has_number_as_base(node):
            yield from self._power_of_number(pattern, node, binding)
        elif len(terms(pattern)) == len(terms(node)) > 1:
            yield from (found for found, _ in self._some_terms(terms(pattern), terms(node), (), binding))
        elif (pattern.kind, pattern.label, len(pattern.children)) == (
            node.kind,
            node.label,
            len(node.children),
        ) and len(terms(node)) == 1:
            yield from self._each(list(zip(pattern.children, node.children, strict=True)), 1, binding)
        elif pattern.kind is Kind.POWER and _is_letter(node) and pattern.children[1].kind is Kind.NUMBER:
            yield from self._match(pattern.children[0], node, 1, _with(binding, pattern.children[1], Fraction(1)))
        else:
            yield from self._differs(pattern, node, binding)

    def _power_of_number(self, pattern: Node, node: Node, binding: Binding) -> Iterator[Binding]:
        """A base may be a number, although elsewhere a letter that stood for one would fit almost anything."""
        letter, exponent = pattern.children
        if node.kind is Kind.POWER:
            for extended in self._stands_for(letter, node.children[0], binding):
                yield from self._match(exponent, node.children[1], 1, extended)
        elif letter.label in binding.letters and exponent.kind is Kind.NUMBER:
            yield from self._stands_for(letter, node, _with(binding, exponent, Fraction(1)))
        else:
            yield from self._differs(pattern, node, binding)

    def _letter(self, pattern: Node, node: Node, binding: Binding) -> Iterator[Binding]:
        if not any(part.kind in (Kind.SYMBOL, Kind.ROOT, Kind.UNIT) for part in node.walk()) or node.kind in (
            Kind.RELATION,
            Kind.LIST,
        ):
            yield from self._differs(pattern, node, binding)
        else:
            yield from self._stands_for(pattern, node, binding)

    def _stands_for(self, pattern: Node, node: Node, binding: Binding) -> Iterator[Binding]:
        earlier = binding.letters.get(pattern.label)
        if earlier is not None and earlier.shape() != node.shape():
            yield from self._fail(
                binding,
                f"{to_text(earlier)} and {to_text(node)} are unlike, where the demonstration has {pattern.label} twice",
            )
        else:
            yield Binding(binding.numerals, {**binding.letters, pattern.label: node})

    def _products(self, pattern: Node, node: Node, sign: int, binding: Binding) -> Iterator[Binding]:
        wanted, found = _factors(pattern), _factors(node)
        if found[0].kind is Kind.NEGATE and _value(found[0]) is None:
            found[0], sign = found[0].children[0], -sign
        if wanted[0].kind is Kind.NUMBER and _value(found[0]) is None and wanted[1].kind is not Kind.NUMBER:
            binding, wanted, sign = _with(binding, wanted[0], Fraction(sign)), wanted[1:], 1  # an unwritten 1
        rest = found[len(wanted) - 1 :]
        if len(rest) > 1 and _is_letter(wanted[-1]) and all(_value(factor) is None for factor in rest):
            found = [*found[: len(wanted) - 1], _product(rest)]  # x may stand for ab
        if len(wanted) == len(found) and (len(found) > 1 or node.kind is not Kind.MULTIPLY or _is_letter(wanted[0])):
            yield from self._each(list(zip(wanted, found, strict=True)), sign, binding)
        else:
            yield from self._differs(pattern, node, binding)


def _with(binding: Binding, numeral: Node, value: Fraction) -> Binding:
    return Binding({**binding.numerals, numeral: value}, binding.letters)
