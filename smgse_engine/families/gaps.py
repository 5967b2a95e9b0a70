"""What a sound step claims, as a list of differences that must all stay zero.

One difference is enough to test a step. Solving for several of its numerals at once takes one for each claim.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from smgse_engine.expression import Expression, Kind, Node
from smgse_engine.expression.statements import members, sides
from smgse_engine.search.textbook.sampling import FAILURES, Point, Sampler, arbitrary, letters, sampler

#: From values for the numerals of the source and then of the target. Empty where they cannot be worked out.
Gaps = Callable[[Sequence[Fraction]], list[float]]
_Claim = tuple[Sampler, Sampler]  # two things that are equal

_SCALES = (1.0, 0.31, 1.83, -0.67, 2.71)  # of the letters' values; five points fix a quartic
_CALCULUS = (Kind.DERIVATIVE, Kind.INTEGRAL, Kind.LIMIT, Kind.PRIME)
_NOISE, _CALCULUS_NOISE = 1e-9, 1e-6  # calculus is sampled by finite steps


def closed(gaps: list[float]) -> bool:
    return bool(gaps) and not any(gaps)


def step_gaps(source: Expression, target: Expression) -> Gaps | None:
    """None for a step that is neither an identity nor the statement of solutions."""
    with suppress(*FAILURES):
        for claims in _readings(source.root, target.root):
            gaps = _measured(claims, source, target)
            if closed(gaps(source.values + target.values)):
                return gaps
    return None


def fact_gaps(tree: Expression) -> Gaps | None:
    """None unless the tree is an equation that is true as it stands, like 500 + 150(8) = 1700."""
    if tree.root.kind is Kind.RELATION and tree.root.label == "=":
        with suppress(*FAILURES):
            left, right = map(sampler, tree.root.children)
            gaps = _measured(_everywhere([(left, right)], letters(tree.root)), tree)
            return gaps if closed(gaps(tree.values)) else None
    return None


def _measured(claims: list[_Claim], *trees: Expression) -> Gaps:
    numerals = [node for tree in trees for node in tree.numerals]
    noise = _CALCULUS_NOISE if any(node.kind in _CALCULUS for tree in trees for node in tree.nodes) else _NOISE

    def gaps(values: Sequence[Fraction]) -> list[float]:
        with suppress(*FAILURES):
            point: Point = {"±": 1, **{node: float(value) for node, value in zip(numerals, values, strict=True)}}
            pairs = [(complex(a(point)), complex(b(point))) for a, b in claims]
            return [
                0.0 if abs(a - b) <= noise * (1 + abs(a) + abs(b)) else (a - b).real + (a - b).imag for a, b in pairs
            ]
        return []

    return gaps


def _readings(source: Node, target: Node) -> Iterator[list[_Claim]]:
    """The ways in which the target may follow from the source, the most demanding first."""
    if source.kind is target.kind and source.kind in (Kind.LIMIT, Kind.BOUNDS, Kind.INTEGRAL, Kind.DERIVATIVE):
        # Where only the inside is rewritten, it is not enough that the two values happen to agree.
        inside = [(sampler(a), sampler(b)) for a, b in zip(source.children, target.children, strict=False)]
        yield _everywhere(inside, letters(source))
    old, new = ([sides(member)[0] for member in members(root)] for root in (source, target))
    before, after = ([sampler(side) for chain in chains for side in chain] for chains in (old, new))
    names = list(dict.fromkeys(letters(source) + letters(target)))
    if len(before) == len(after):
        yield _everywhere(list(zip(before, after, strict=True)), names)
    if any(len(chain) != 2 for chain in old + new):
        return
    equations = list(zip(before[::2], before[1::2], strict=True))
    if all(left.kind is Kind.SYMBOL and not letters(right) for left, right in new):
        solutions = [(left.label, sampler(right)) for left, right in new]
        if len(dict(solutions)) == len(solutions):  # a system, which holds at all of them together
            yield _at(equations, dict(solutions))
        else:
            yield [claim for name, value in solutions for claim in _at(equations, {name: value})]
    if len(old) == len(new) == 1:
        yield _everywhere([(_difference(*before), _difference(*after))], names)


def _difference(left: Sampler, right: Sampler) -> Sampler:
    return lambda point: left(point) - right(point)


def _everywhere(claims: list[_Claim], names: list[str]) -> list[_Claim]:
    def fixed(value: float) -> Sampler:
        return lambda point: value

    places = [{name: fixed(arbitrary(name * at) * scale) for name in names} for at, scale in enumerate(_SCALES, 1)]
    return list(itertools.chain(*(_at(claims, place) for place in places))) if names else claims


def _at(claims: list[_Claim], place: dict[str, Sampler]) -> list[_Claim]:
    def there(side: Sampler) -> Sampler:
        return lambda point: side({**point, **{name: value(point) for name, value in place.items()}})

    return [(there(a), there(b)) for a, b in claims]
