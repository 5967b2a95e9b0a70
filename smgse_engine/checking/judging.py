"""Decides which question a step asks, and asks it. Importing this module imports SymPy."""

import contextlib

import sympy

from smgse_engine.checking.claims import Claim
from smgse_engine.checking.conventions import excused
from smgse_engine.checking.deadline import OutOfTime, deadline
from smgse_engine.checking.expressions import Slack, compare
from smgse_engine.checking.mending import mendings
from smgse_engine.checking.statements import compare_statements
from smgse_engine.checking.substitution import substitution
from smgse_engine.checking.symbolic import Unchecked
from smgse_engine.checking.verdict import Check, worst
from smgse_engine.errors import SmgseError
from smgse_engine.expression import Expression, Kind, Node, read, to_text
from smgse_engine.expression.statements import members, sides, without_context

SECONDS = 3.0


def judged(source: Expression, target: Expression, suggest: bool) -> Check:
    check = Check("unknown", f"The check was given up after {SECONDS:g} seconds.")
    with contextlib.suppress(OutOfTime), deadline(SECONDS):
        check = _guarded(source, target)
        if check.verdict == "invalid":
            with contextlib.suppress(Exception):  # the verdict stands unless a convention excuses it
                check = excused(source, target, _guarded) or check
        doubts = [doubt for doubt in source.warnings + target.warnings if "as a function" not in doubt.message]
        if check.verdict == "invalid" and doubts:
            check = Check("invalid", f"{check.reason} Note that {doubts[0].message}")
        if check.verdict == "invalid" and suggest:
            with contextlib.suppress(Exception):  # the verdict stands without a suggestion
                for text, change in mendings(source, target):
                    mended = _guarded(source, read(text))
                    if mended.verdict == "valid" or "provided" in mended.reason or "rounding" in mended.reason:
                        return Check("invalid", f"{check.reason} {change}.", text)
    return check


def _guarded(source: Expression, target: Expression) -> Check:
    try:
        return _judge(source, target)
    except (Unchecked, SmgseError) as error:
        return Check("unknown", str(error))
    except sympy.ShapeError:
        return Check("invalid", "The sizes of the vectors or matrices do not fit together.")
    except Exception:  # SymPy says that it cannot do something with errors of many kinds
        return Check("unknown", "This kind of step cannot be checked.")


def _judge(source: Expression, target: Expression) -> Check:
    before, after = without_context(source.root), without_context(target.root)
    approximate = target.lead == "≈" or any(node.label == "≈" for node in target.nodes)
    slack = _slack(source, target, approximate)
    stated = [node.kind in (Kind.RELATION, Kind.LIST) for node in (before, after)]
    if (
        stated == [True, False]
        and after.kind is Kind.TUPLE
        and before.kind is Kind.RELATION
        and before.children[1].kind is not Kind.TUPLE
        and not target.lead
        and not any(n.kind is Kind.TUPLE for n in before.walk())
    ):
        return Check("unknown", "An interval, a set or a point as an answer is not checked.")
    if stated == [True, False] and before.kind is Kind.RELATION:  # the target carries on from the last side
        before, stated[0] = before.children[1], False
    if after.kind is Kind.UNIT:
        return Check("unknown", "A step in words cannot be checked.")
    if values := substitution(before, after):
        check = compare(before, after, {}, False) if not any(stated) else None
        return check if check and check.verdict == "valid" else _substituted(values, after, stated[1])
    if all(stated):
        return compare_statements(before, after, slack, approximate)
    if not any(stated):
        return compare(before, after, slack, approximate)
    if stated[1] and after.kind is Kind.RELATION and set(sides(after)[1]) <= {"=", "≈"}:
        # The target works the source out: 2 + 3 → 2 + 3 = 5.
        chain = [side for side in sides(after)[0] if side.kind not in (Kind.SYMBOL, Kind.APPLY)]
        if chain and (checks := [compare(before, side, slack, approximate) for side in chain])[0].verdict != "invalid":
            return worst(checks)
    return Check("unknown", "An expression and a statement cannot be compared.")


def _substituted(values: dict[str, Node], target: Node, stated: bool) -> Check:
    what = "It substitutes " + ", ".join(f"{name} = {to_text(node)}" for name, node in values.items())
    if stated and all(sign != "≈" for member in members(target) for sign in sides(member)[1]):
        with contextlib.suppress(Unchecked):
            claim = Claim(target)
            if not claim.letters and not claim.holds({}, real=False):
                return Check("conditional", f"{what}, which makes the statement false.")
    return Check("valid", f"{what}.")


def _slack(source: Expression, target: Expression, approximate: bool) -> Slack:
    """Half a unit in the last place of each new decimal, and under ≈ of each new whole number too."""
    known = {abs(value) for value in source.values}
    slack = {}
    for node in target.numerals:
        whole, _, decimals = node.label.partition(".")
        precise = decimals and len((whole + decimals).lstrip("-0")) > 1
        alone = approximate and getattr(target.parent.get(node), "kind", Kind.RELATION) is Kind.RELATION
        if alone or (abs(node.value) not in known and (precise or approximate)):
            zeros = len(whole) - len(whole.rstrip("0")) if node.value and not decimals else 0
            unit = sympy.Integer(10) ** (zeros - len(decimals))
            slack[node] = unit if node.style.endswith("…") else unit / 2
    return slack
