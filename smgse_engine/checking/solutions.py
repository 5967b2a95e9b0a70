"""Compares two claims by where each is true."""

import itertools

import sympy

from smgse_engine.checking.claims import Claim
from smgse_engine.checking.expressions import Slack, changed_conditions
from smgse_engine.checking.samples import Point, at, described, is_zero, ordered, points, value_at
from smgse_engine.checking.symbolic import Expr, meaning
from smgse_engine.checking.verdict import Check, worst
from smgse_engine.expression import Kind, Node
from smgse_engine.expression.statements import members, sides

_EQUIVALENT = Check("valid", "The solutions are unchanged.")


def _unknown(before: Claim, after: Claim) -> Expr:
    """The letter to solve for: one that the target isolates, or else the one of lowest degree."""
    for comparison in after.comparisons:
        for side in (comparison.left.value, comparison.right.value):
            if side.is_Symbol and side not in before.domain.units:
                return side

    def degree(name: Expr) -> int:
        residuals = [c.residual for c in before.comparisons + after.comparisons]
        return max(sympy.degree(r, name) if r.is_polynomial(name) and r.has(name) else 50 for r in residuals)

    return min(ordered(before.letters - before.domain.units or before.letters), key=degree)


def by_solutions(before: Claim, after: Claim) -> Check:
    """Fixes the other letters, then compares truth at every turning point and between them."""
    unknown = _unknown(before, after)
    checks = []
    for others in itertools.islice(points(before.letters - {unknown}), 4):
        check = _on_a_line(before, after, unknown, others)
        if check.verdict == "invalid" and any(value < 0 for value in others.values()):
            check = Check("conditional", f"It holds for positive values, but not at {described(others)}.")
        checks.append(check)
        if check.verdict == "invalid":
            return check
    conditions = [c for c in changed_conditions(before.domain, after.domain, roots=False) if len(before.letters) > 1]
    if conditions:
        checks.append(Check("conditional", f"It holds provided that {' and '.join(conditions)}."))
    return worst(checks)


def _on_a_line(before: Claim, after: Claim, unknown: Expr, others: Point) -> Check:
    (old, old_whole), (new, new_whole) = (claim.turning_points(unknown, others) for claim in (before, after))
    turning = list(dict.fromkeys(old + new))
    real = sorted((x for x in turning if is_zero(sympy.im(x.evalf(30)))), key=lambda x: sympy.re(x.evalf(30)))
    equations = before.is_equation and after.is_equation
    parts = [
        part for side in before.meanings + after.meanings for part in (*side.nonnegative, *side.value.atoms(sympy.Abs))
    ]
    rooted = any(part.has(unknown) for part in parts)
    # Complex solutions count where nothing would make them meaningless: x² = −4 is not x² = −9.
    with_complex = equations and not rooted
    lost: list[tuple[Point, bool, bool]] = []
    gained: list[tuple[Point, bool, bool]] = []
    shared = shared_real = False
    for x in [*(turning if with_complex else real), *_between(real)]:
        point = {unknown: x, **others}
        was, now = before.holds(point, not with_complex), after.holds(point, not with_complex)
        shared |= was and now
        shared_real |= was and now and x in real
        if was != now:
            (lost if was else gained).append((point, x in turning, x in real))
    if shared_real and not any(side.value.has(sympy.I) for side in before.meanings + after.meanings):
        lost, gained = ([entry for entry in found if entry[2] or not entry[1]] for found in (lost, gained))
    if not (lost or gained):
        if old_whole and new_whole:
            return _EQUIVALENT
        if shared and (old_whole or new_whole):
            return Check("conditional", f"The step may {'lose' if new_whole else 'gain'} solutions.")
        return Check("unknown", "The solutions could not all be found.")
    isolated = all(at_turn for _, at_turn, _ in lost + gained)
    if (
        equations
        and isolated
        and not (lost and gained)
        and (shared or (gained and all(_extraneous(before, point) for point, *_ in gained)))
    ):
        point, *_ = (lost or gained)[0]
        change = "loses" if lost else "gains"
        if not any(is_real for _, _, is_real in lost + gained):
            return Check("conditional", f"The real solutions are the same, but it {change} {described(point)}.")
        return Check("conditional", f"It {change} a solution: {described(point)}.")
    if (
        equations
        and not (lost and gained)
        and shared
        and not any(at_turn for _, at_turn, _ in lost + gained)
        and not (old_whole and new_whole)
    ):
        return Check("conditional", f"The step may {'lose' if lost else 'gain'} solutions.")
    # For an inequality, a point clear of the boundary is the most convincing.
    point, *_ = min(lost + gained, key=lambda entry: (entry[1] != equations, not entry[0][unknown].is_Rational))
    holder, other = (
        ("the step before", "this one") if any(point is p for p, *_ in lost) else ("this step", "the one before")
    )
    return Check("invalid", f"At {described(point)}, {holder} is true but {other} is not.")


def _extraneous(before: Claim, point: Point) -> bool:
    """Whether clearing a denominator or squaring would make this a solution."""
    for left, _, right in before.comparisons:
        a, b = (value_at(side, point, real=False) for side in (left, right))
        if a is None or b is None or any(part.free_symbols for part in left.nonnegative + right.nonnegative):
            return True
    return False


def _between(turning: list[Expr]) -> list[Expr]:
    """A simple value in each stretch between turning points, and beyond the first and the last."""
    ends = [sympy.Rational(str(sympy.re(x.evalf(30)))) for x in turning] or [sympy.S.Zero]
    inside = [
        whole if low + 1e-20 < (whole := sympy.floor((low + high) / 2)) < high - 1e-20 else (low + high) / 2
        for low, high in itertools.pairwise(ends)
        if high - low > 1e-20
    ]
    return [sympy.ceiling(ends[-1]) + 1, sympy.floor(ends[0]) - 1, *inside]


def unrounded(before: Claim, target: Node, slack: Slack) -> dict[Node, Expr]:
    """For each numeral of the target that is a rounded solution of the source, that solution."""
    if len(before.letters) != 1 or not slack:
        return {}
    (unknown,) = before.letters
    listed, complete = before.turning_points(unknown, {})
    solutions = [x for x in listed if x.evalf().is_real]
    exact: dict[Node, Expr] = {}
    for side in (side for member in members(target) for side in sides(member)[0]):
        numerals = [node for node in side.walk() if node.kind is Kind.NUMBER]
        if len(numerals) == 1 and numerals[0] in slack and numerals[0].value:
            written = sympy.Rational(numerals[0].value)
            scale = meaning(side).value / written  # the sign or the per cent around the numeral
            ends = [scale * (written + side * slack[numerals[0]]) for side in (-1, 1)]
            if not scale.is_number:
                continue
            near = [x for x in solutions if min(ends) <= x <= max(ends)]
            if not complete:  # as for sin x = 0.6, whose solutions cannot be listed
                near += [x for found in before.comparisons if (x := _bisected(found.residual, unknown, *ends))]
            if near:
                exact[numerals[0]] = near[0] / scale
    return exact


def _bisected(residual: Expr, unknown: Expr, low: Expr, high: Expr) -> Expr | None:
    """Where the residual changes sign between two values, if it does."""

    def positive(x: Expr) -> bool:
        return bool(sympy.re(at(residual, {unknown: x}).evalf(45)) > 0)

    low, high, start = low.evalf(45), high.evalf(45), positive(low)
    if start == positive(high):
        return None
    for _ in range(125):
        middle = (low + high) / 2
        low, high = (middle, high) if positive(middle) == start else (low, middle)
    return low


def as_systems(before: Claim, after: Claim) -> Check:
    def solutions(claim: Claim) -> list[Point]:
        names = ordered(claim.letters)
        return [s for case in claim.cases for s in sympy.solve([c.residual for c in case], names, dict=True)]

    def counterexample(one: Claim, other: Claim) -> Point | None:
        for solution in solutions(one):
            *_, free = itertools.islice(points((before.letters | after.letters) - solution.keys()), 3)
            point = {name: value.xreplace(free) for name, value in solution.items()} | free
            if not other.holds(point):
                return point
        return None

    if point := counterexample(before, after):
        return Check("invalid", f"At {described(point)}, the step before is true but this one is not.")
    if counterexample(after, before):
        return Check("conditional", "This step follows from the one before, but says less.")
    return _EQUIVALENT
