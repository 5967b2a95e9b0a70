"""Do two expressions have the same value?"""

import sympy

from smgse_engine.checking.samples import Point, at, described, equal, ordered, points, value_at
from smgse_engine.checking.symbolic import Expr, Meaning, branches, is_matrix, letter, meaning, shown
from smgse_engine.checking.units import converted
from smgse_engine.checking.verdict import VERDICTS, Check, worst
from smgse_engine.expression import Node

#: The numerals of the target that may have been rounded, each with how far it may be out.
Slack = dict[Node, Expr]

SAME = Check("valid", "The value is unchanged.")


def compare(source: Node, target: Node, slack: Slack, approximate: bool) -> Check:
    """`approximate` says that the author wrote ≈. With ±, both signs must be accounted for."""

    def pair(old: int, new: int) -> Check:
        before, after = meaning(source, old), meaning(target, new)
        check = compare_meanings(before, after)
        if check.verdict == "invalid" and (own := {n: s for n, s in slack.items() if n in set(target.walk())}):
            nudged = [meaning(target, new, {n: sympy.Rational(n.value) + s}).value for n, s in own.items()]
            if _within(before.value, after.value, nudged, before.letters | after.letters):
                return rounded(approximate)
        return check

    old_signs, new_signs = branches(source), branches(target)
    if len(old_signs) == len(new_signs):
        straight = worst([pair(sign, sign) for sign in old_signs])
        if straight.verdict != "invalid" or len(old_signs) == 1:
            return straight
        return min(straight, worst([pair(sign, -sign) for sign in old_signs]), key=lambda c: VERDICTS.index(c.verdict))
    checks = [pair(old, new) for old in old_signs for new in new_signs]
    if sum(check.verdict == "invalid" for check in checks) == 1:
        return Check("conditional", "It holds for only one of the two signs of ±.")
    return worst(checks)


def rounded(approximate: bool) -> Check:
    if approximate:
        return Check("valid", "The value is correctly rounded.")
    return Check("conditional", "It holds only after rounding. Write ≈ to say so.")


def _within(exact: Expr, given: Expr, nudged: list[Expr], letters: set[Expr]) -> bool:
    if is_matrix(exact) != is_matrix(given):
        return False
    entries = zip(exact, given, *nudged, strict=False) if is_matrix(exact) else [(exact, given, *nudged)]
    for wanted, got, *others in entries:
        for point in points(letters):
            error, *spreads = (abs(at(value - got, point).evalf(30)) for value in (wanted, *others))
            if not error.is_finite or error > sum(spreads) * (1 + 1e-12):
                return False
    return True


def compare_meanings(before: Meaning, after: Meaning) -> Check:
    variable = before.integrated or after.integrated
    if variable is None:
        return _by_samples(before, after)
    # After a substitution there is another variable, of which the step alone says nothing.
    others = [name for name in ordered(after.letters - before.letters) if not after.value.diff(name).is_number]
    if others or after.integrated not in (None, variable):
        return Check("unknown", f"The step does not say what {others[0] if others else after.integrated} stands for.")
    old, new = (Meaning(side.value.diff(variable).doit(), side.nonzero, side.nonnegative) for side in (before, after))
    check = _by_samples(old, new, subject="their derivatives differ: ", domain=False)
    finished = before.integrated and not after.integrated
    if check.verdict == "valid" and finished and not after.letters - before.letters:
        return Check("conditional", "It is one antiderivative. Add + C for all of them.")
    return Check("valid", "Both steps have the same derivative.") if check.verdict == "valid" else check


def _by_samples(before: Meaning, after: Meaning, subject: str = "", domain: bool = True) -> Check:
    units = before.units | after.units
    letters = before.letters | after.letters
    real = bool(letters - units) and not (before.value.has(sympy.I) or after.value.has(sympy.I))
    agreed: list[Point] = []
    differed: list[tuple[Point, Expr, Expr]] = []
    lopsided = False
    angles = any(side.value.has(sympy.sin, sympy.cos, sympy.tan, sympy.sec) for side in (before, after))
    for point in _telling_points(letters, units, before, after):
        a, b = value_at(before, point, real), value_at(after, point, real)
        if a is None or b is None:
            lopsided = lopsided or (a is None) != (b is None)
        elif equal(a, b):
            agreed.append(point)
        else:
            differed.append((point, a, b))
            # Books take the letters to be positive, and an angle to be acute.
            if all(0 < value < (1 if angles else sympy.oo) for value in point.values()):
                return _difference(before, after, subject, *differed[0])
    if differed and agreed:
        where = "acute angles" if angles else "positive values"
        return Check("conditional", f"It holds for {where}, but not at {described(differed[0][0])}.")
    if differed:
        return _difference(before, after, subject, *differed[0])
    if not agreed:
        return _undefined(before, after, lopsided, bool(letters))
    domain = domain and not before.differentiated and not after.differentiated
    conditions = changed_conditions(before, after, roots=lopsided) if domain else []
    return Check("conditional", f"It holds provided that {' and '.join(conditions)}.") if conditions else SAME


def _telling_points(letters: set[Expr], units: set[Expr], *sides: Meaning) -> list[Point]:
    """The usual points, and one on each side of every place where an absolute value or a root turns."""
    found = [
        {name: abs(value) if name in units else value for name, value in point.items()} for point in points(letters)
    ]
    turning = {part.args[0] for side in sides for part in side.value.atoms(sympy.Abs)}
    for inner in ordered(turning.union(*(side.nonnegative for side in sides))):
        for name in ordered(inner.free_symbols - units)[:1]:
            line = at(inner, {other: value for other, value in found[0].items() if other != name})
            if line.is_polynomial(name) and sympy.degree(line, name) == 1:
                turn = sympy.solve(line, name)
                found += [{**found[0], name: x + step} for x in turn for step in (sympy.Rational(-1, 3), sympy.S.One)]
    return found


def _undefined(before: Meaning, after: Meaning, lopsided: bool, has_letters: bool) -> Check:
    if lopsided:
        side = (
            "The step before"
            if all(value_at(before, p, has_letters) is None for p in points(before.letters))
            else "This step"
        )
        return Check("invalid", f"{side} is undefined, as when dividing by zero, but the other is not.")
    if has_letters:
        return Check("unknown", "No value was found at which both steps are defined.")
    return Check("conditional", "Both steps are undefined, as when dividing by zero.")


def _difference(before: Meaning, after: Meaning, subject: str, point: Point, a: Expr, b: Expr) -> Check:
    units = before.units | after.units
    if units and not is_matrix(a) and after.value != 0:
        ratio = sympy.cancel(before.value / after.value)
        if ratio.free_symbols and not (before.units and after.units):
            ones = dict.fromkeys(units, sympy.S.One)  # one of the steps leaves its units unwritten
            if (
                plain := _by_samples(Meaning(before.value.xreplace(ones)), Meaning(after.value.xreplace(ones)))
            ) is SAME:
                return plain
        elif ratio.free_symbols and ratio.free_symbols <= units:
            return converted(ratio)
        elif not ratio.free_symbols:
            point, a, b = {}, before.value, after.value
    if undefined := (before.opaque ^ after.opaque) or (before.units ^ after.units):
        return Check("unknown", f"The step does not say what {ordered(undefined)[0]} is.")
    new = after.letters - before.letters - {letter("C")}
    if new and (len(new) > 1 or before.letters <= after.letters or any(str(name)[0].isupper() for name in new)):
        return Check("unknown", f"The step does not say what {ordered(new)[0]} stands for.")
    where = f"At {described(point)}, {subject}the" if point else f"{subject}the".capitalize()
    close = not (is_matrix(a) or is_matrix(b)) and a.is_number and abs((a - b).evalf()) < 1e-4 * abs(a.evalf())
    apart = f", which differs by {shown(abs(a - b).evalf(3))}" if close else ""
    return Check("invalid", f"{where} step before gives {shown(a)} but this one gives {shown(b)}{apart}.")


def changed_conditions(before: Meaning, after: Meaning, roots: bool) -> list[str]:
    """What one side needs in order to be defined and the other does not."""
    old, new = ({f for part in side.nonzero for f in _factors(part)} - side.units for side in (before, after))
    conditions = [text for factor in ordered(old ^ new) for text in _nonzero(factor)]
    if roots:
        changed = ordered({*before.nonnegative} ^ {*after.nonnegative})
        conditions += [f"{shown(part)} ≥ 0" for part in changed if not part.is_nonnegative and not part.is_number]
    return conditions


def _factors(value: Expr) -> list[Expr]:
    if value.is_number:
        return []
    parts = sympy.Mul.make_args(sympy.factor(sympy.numer(sympy.together(value))))
    bases = [part.base if part.is_Pow and part.exp.is_number else part for part in parts]
    bases = [base.args[0] if isinstance(base, sympy.Abs | sympy.sign) else base for base in bases]
    return [base for base in bases if not (base.is_number or base.is_positive or isinstance(base, sympy.factorial))]


def _nonzero(factor: Expr) -> list[str]:
    names = ordered(factor.free_symbols)
    if len(names) == 1 and factor.is_polynomial(names[0]) and sympy.degree(factor, names[0]) <= 2:
        return [f"{names[0]} ≠ {shown(root)}" for root in sympy.solve(factor, names[0])]
    return [f"{shown(factor)} ≠ 0"]
