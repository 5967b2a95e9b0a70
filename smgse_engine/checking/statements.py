"""Does one equation, inequality or list of them say the same as another?"""

import itertools

import sympy

from smgse_engine.checking.claims import Claim
from smgse_engine.checking.expressions import Slack, changed_conditions, compare, compare_meanings, rounded
from smgse_engine.checking.samples import Point, described, equal, is_zero, ordered, points, value_at
from smgse_engine.checking.symbolic import Expr, Meaning, letter, meaning, shown
from smgse_engine.checking.verdict import Check, worst
from smgse_engine.expression import Kind, Node
from smgse_engine.expression.statements import members, sides

MIRRORED = {"<": ">", ">": "<", "≤": "≥", "≥": "≤"}
_EQUIVALENT = Check("valid", "The solutions are unchanged.")


def compare_statements(source: Node, target: Node, slack: Slack, approximate: bool) -> Check:
    """Side by side if that works; otherwise by where each is true."""
    by_sides = _side_by_side(source, target, slack, approximate)
    if by_sides and all(check.verdict in ("valid", "conditional") for check in by_sides):
        return worst([Check("valid", "Each side keeps its value."), *by_sides])
    if differentiated := _differentiated(source, target):
        return differentiated
    # With one side untouched, the fault in the other is the clearest thing to report.
    one_sided = worst(by_sides) if any(check.verdict == "valid" for check in by_sides) else None
    if one_sided and any(
        node.kind in (Kind.TUPLE, Kind.MATRIX, Kind.INTEGRAL) for root in (source, target) for node in root.walk()
    ):
        return one_sided
    before, after = Claim(source), Claim(target)
    if not before.letters:
        return _numeric(before, after, one_sided)
    if undefined := (before.opaque ^ after.opaque) or (after.letters - before.letters):
        return Check("unknown", f"The step does not say what {ordered(undefined)[0]} is.")
    if any(len(case) > 1 for case in before.cases) and len(before.letters) > 1 and before.is_equation:
        return _system(before, after)
    if _scaled(before, after):
        return Check("valid", "The same is done to both sides.")
    check = _by_solutions(before, after)
    if check.verdict == "invalid" and (exact := _unrounded(before, target, slack)):
        again = _by_solutions(before, Claim(target, exact))
        if again.verdict != "invalid":
            return worst([rounded(approximate), again])
    gone = {name for c in before.comparisons for name in sympy.expand(c.residual).free_symbols} - after.letters
    if check.verdict == "invalid" and gone and (after.letters or len(gone) > 1):
        return Check("unknown", f"The step does not show what value {ordered(gone)[0]} is given.")
    return one_sided if check.verdict == "invalid" and one_sided and one_sided.verdict == "invalid" else check


def _side_by_side(source: Node, target: Node, slack: Slack, approximate: bool) -> list[Check]:
    old, new = members(source), members(target)
    if len(old) != len(new) or (
        getattr(source, "label", "") != target.label and Kind.LIST in (source.kind, target.kind)
    ):
        return []
    checks = []
    for before, after in zip(old, new, strict=True):
        (old_sides, old_signs), (new_sides, new_signs) = sides(before), sides(after)
        if [sign.replace("≈", "=") for sign in old_signs] != [sign.replace("≈", "=") for sign in new_signs]:
            return []
        checks += [compare(a, b, slack, approximate) for a, b in zip(old_sides, new_sides, strict=True)]
    # Signs of ± that are dropped or gained change the solutions, which the claims will show.
    return checks if not any("±" in check.reason for check in checks) else []


def _differentiated(source: Node, target: Node) -> Check | None:
    """f(x) = … → f′(x) = …, or the other way."""
    if source.kind is not Kind.RELATION or target.kind is not Kind.RELATION:
        return None
    (old, old_order, variable), (new, new_order, other) = (_derived(sides(node)[0][0]) for node in (source, target))
    if old != new or abs(old_order - new_order) != 1:
        return None
    lower, higher = (
        meaning(node.children[1]) for node in ((source, target) if new_order > old_order else (target, source))
    )
    names = ordered(lower.value.free_symbols)
    by = letter(variable or other) if variable or other else names[0] if len(names) == 1 else letter("x")
    slope = Meaning(lower.value.diff(by), lower.nonzero, lower.nonnegative)
    check = compare_meanings(*((slope, higher) if new_order > old_order else (higher, slope)))
    return check if check.verdict in ("invalid", "unknown") else Check("valid", "One is the derivative of the other.")


def _derived(name: Node) -> tuple[object, int, str]:
    """For a name such as f″(x) or dy/dx: what is differentiated, how often, and by which letter."""
    if name.kind is Kind.APPLY and name.children[1].kind is Kind.SYMBOL:
        return *_derived(name.children[0])[:2], name.children[1].label
    if name.kind is Kind.PRIME:
        base, order, variable = _derived(name.children[0])
        return base, order + 1, variable
    if name.kind is Kind.DERIVATIVE:
        base, order, _ = _derived(name.children[0])
        return base, order + (int(name.children[2].value) if name.children[2:] else 1), name.children[1].label
    return name.shape(), 0, ""


def _numeric(before: Claim, after: Claim, one_sided: Check | None) -> Check:
    if after.letters:
        return Check("unknown", f"The step does not say what {ordered(after.letters)[0]} is.")
    if one_sided:
        return one_sided
    was, now = before.holds({}, real=False), after.holds({}, real=False)
    if was and now:
        return Check("valid", "Both statements are true.")
    old, new = before.comparisons[0], after.comparisons[0]
    if not was and equal(abs(old.residual), abs(new.residual)):
        return Check("valid", "The two sides differ, and by as much as before.")
    if was or now:
        false = new if was else old
        statement = f"{shown(false.left.value)} {false.sign} {shown(false.right.value)}"
        return Check(
            "invalid",
            f"{'This step' if was else 'The step before'} says {statement}, which is false; the other is true.",
        )
    return Check("unknown", "Both statements are false.")


def _scaled(before: Claim, after: Claim) -> bool:
    """Whether the difference of the sides is only multiplied by a number, with the sign turned if it must be."""
    if len(before.comparisons) != 1 or len(after.comparisons) != 1:
        return False
    old, new = before.comparisons[0], after.comparisons[0]
    ratios = []
    for point in points(before.letters):
        values: list[Expr] = [value_at(side, point, real=True) for side in (old.left, old.right, new.left, new.right)]
        if (None in values[:2]) != (None in values[2:]):
            return False
        if None not in values and not equal(values[0], values[1]):
            ratios.append((values[2] - values[3]) / (values[0] - values[1]))
    if len(ratios) < 3 or is_zero(ratios[0]) or not all(equal(ratios[0], ratio) for ratio in ratios[1:]):
        return False
    turned = MIRRORED.get(old.sign, old.sign) if ratios[0].evalf() < 0 else old.sign
    return (
        new.sign == turned
        and not changed_conditions(before.domain, after.domain, roots=False)
        and not _has_corners(before, after)
    )


def _has_corners(*claims: Claim) -> bool:
    """Samples can miss the stretch beyond the corner of an absolute value."""
    absolutes = [set().union(*(side.value.atoms(sympy.Abs) for side in claim.meanings)) for claim in claims]
    return absolutes[0] != absolutes[1]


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


def _by_solutions(before: Claim, after: Claim) -> Check:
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


def _unrounded(before: Claim, target: Node, slack: Slack) -> dict[Node, Expr]:
    """For each numeral of the target that is a rounded solution of the source, that solution."""
    if len(before.letters) != 1 or not slack:
        return {}
    solutions = [x for x in before.turning_points(ordered(before.letters)[0], {})[0] if x.evalf().is_real]
    exact: dict[Node, Expr] = {}
    for side in (side for member in members(target) for side in sides(member)[0]):
        numerals = [node for node in side.walk() if node.kind is Kind.NUMBER]
        if len(numerals) == 1 and numerals[0] in slack and numerals[0].value:
            written = sympy.Rational(numerals[0].value)
            scale = meaning(side).value / written  # the sign or the per cent around the numeral
            near = [
                x / scale for x in solutions if scale.is_Rational and abs(x / scale - written) <= slack[numerals[0]]
            ]
            if near:
                exact[numerals[0]] = near[0]
    return exact


def _system(before: Claim, after: Claim) -> Check:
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
