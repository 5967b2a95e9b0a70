"""Does one equation, inequality or list of them say the same as another?"""

import sympy

from smgse_engine.checking.claims import Claim
from smgse_engine.checking.expressions import Slack, changed_conditions, compare, rounded
from smgse_engine.checking.functions import about_a_function
from smgse_engine.checking.samples import equal, is_zero, ordered, points, value_at
from smgse_engine.checking.solutions import as_systems, by_solutions, unrounded
from smgse_engine.checking.symbolic import Expr, shown
from smgse_engine.checking.verdict import Check, worst
from smgse_engine.expression import Kind, Node
from smgse_engine.expression.statements import members, sides

MIRRORED = {"<": ">", ">": "<", "≤": "≥", "≥": "≤"}


def compare_statements(source: Node, target: Node, slack: Slack, approximate: bool) -> Check:
    """Side by side if that works; otherwise by where each is true."""
    by_sides = _side_by_side(source, target, slack, approximate)
    if by_sides and all(check.verdict in ("valid", "conditional") for check in by_sides):
        return worst([Check("valid", "Each side keeps its value."), *by_sides])
    if found := about_a_function(source, target, slack, approximate):
        return found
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
        return as_systems(before, after)
    if _scaled(before, after):
        return Check("valid", "The same is done to both sides.")
    check = by_solutions(before, after)
    if check.verdict == "invalid" and (exact := unrounded(before, target, slack)):
        again = by_solutions(before, Claim(target, exact))
        if again.verdict != "invalid":
            return worst([rounded(approximate), again])
    gone = {name for c in before.comparisons for name in sympy.expand(c.residual).free_symbols} - after.letters
    if check.verdict == "invalid" and gone and (after.letters or len(gone) > 1):
        return Check("unknown", f"The step does not show what value {ordered(gone)[0]} is given.")
    return one_sided if check.verdict == "invalid" and one_sided and one_sided.verdict == "invalid" else check


def _side_by_side(source: Node, target: Node, slack: Slack, approximate: bool) -> list[Check]:
    old, new = members(source), members(target)
    if len(old) != len(new) or (source.label != target.label and Kind.LIST in (source.kind, target.kind)):
        return []
    checks = []
    for before, after in zip(old, new, strict=True):
        (old_sides, old_signs), (new_sides, new_signs) = sides(before), sides(after)
        if [sign.replace("≈", "=") for sign in old_signs] != [sign.replace("≈", "=") for sign in new_signs]:
            return []
        checks += [compare(a, b, slack, approximate) for a, b in zip(old_sides, new_sides, strict=True)]
    # Signs of ± that are dropped or gained change the solutions, which the claims will show.
    return checks if not any("±" in check.reason for check in checks) else []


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
