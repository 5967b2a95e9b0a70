"""Steps from one equation to another that is about it: its value at a point, or its derivative."""

from collections.abc import Hashable

import sympy

from smgse_engine.checking.expressions import Slack, compare, compare_meanings
from smgse_engine.checking.samples import ordered
from smgse_engine.checking.symbolic import Expr, Meaning, letter, meaning
from smgse_engine.checking.verdict import Check, worst
from smgse_engine.expression import Kind, Node
from smgse_engine.expression.rewriting import substituted
from smgse_engine.expression.statements import sides

_DIFFERENTIATED = Check("valid", "Both sides are differentiated.")


def about_a_function(source: Node, target: Node, slack: Slack, approximate: bool) -> Check | None:
    """None if the step is of no such kind."""
    if not all(node.kind is Kind.RELATION and node.label in "=≈" for node in (source, target)):
        return None
    (old_name, old), (new_name, new) = ((sides(node)[0][0], node.children[1]) for node in (source, target))
    if old_name.kind is new_name.kind is Kind.APPLY and old_name.children[0].shape() == new_name.children[0].shape():
        variable, point = old_name.children[1], new_name.children[1]
        if variable.kind is not Kind.SYMBOL or variable.shape() == point.shape():
            return None
        value = substituted(old, {node: point for node in old.walk() if node.shape() == variable.shape()})
        return compare(value, new, slack, approximate)
    named = _by_names(old_name, old, new_name, new)
    return named if named and named.verdict != "unknown" else _implicitly(source, target) or named


def _by_names(old_name: Node, old: Node, new_name: Node, new: Node) -> Check | None:
    """f(x) = … → f′(x) = …, or the other way; and s(t) → v(t) or f(x) → F(x), where the maths shows which."""
    (base, order, variable), (other_base, other_order, other_variable) = _derived(old_name), _derived(new_name)
    primed = base == other_base and abs(order - other_order) == 1
    if not primed and not (old_name.kind is new_name.kind is Kind.APPLY and variable == other_variable != ""):
        return None
    before, after = meaning(old), meaning(new)
    names = ordered(before.value.free_symbols)
    by = (
        letter(variable or other_variable)
        if variable or other_variable
        else names[0]
        if len(names) == 1
        else letter("x")
    )
    forward = compare_meanings(Meaning(before.value.diff(by), differentiated=True), after)
    backward = compare_meanings(before, Meaning(after.value.diff(by), differentiated=True))
    if primed:
        check = forward if other_order > order else backward
        return (
            check if check.verdict in ("invalid", "unknown") else Check("valid", "One is the derivative of the other.")
        )
    if "valid" in (forward.verdict, backward.verdict):
        which = "derivative" if forward.verdict == "valid" else "antiderivative"
        return Check("conditional", f"It holds provided that the new function is the {which} of the old.")
    return None


def _derived(name: Node) -> tuple[Hashable, int, str]:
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


def _implicitly(source: Node, target: Node) -> Check | None:
    """x² + y² = 25 → 2x + 2y·dy/dx = 0, or u = x² → du = 2x dx, where du is read as d times u."""
    before, after = ([meaning(side) for side in node.children] for node in (source, target))
    letters = before[0].letters | before[1].letters
    if before[0].opaque or before[1].opaque:
        return None
    rates: dict[Expr, Expr] = {}
    for node in target.walk():
        if node.kind in (Kind.DERIVATIVE, Kind.PRIME) and node.children[0].kind is Kind.SYMBOL:
            rates[letter(node.children[0].label)] = meaning(node).value
            rates[letter(node.children[1].label if node.kind is Kind.DERIVATIVE else "x")] = sympy.S.One
    if not rates and letter("d") in after[0].letters - letters:
        rates = {name: letter("d") * name for name in letters}
    if not rates:
        return None
    slopes = [sum((side.value.diff(name) * rate for name, rate in rates.items()), sympy.S.Zero) for side in before]
    checks = [
        compare_meanings(Meaning(slope, opaque=side.opaque, differentiated=True), side)
        for slope, side in zip(slopes, after, strict=True)
    ]
    if all(check.verdict == "valid" for check in checks):
        return _DIFFERENTIATED
    # With neither side right, the step may have gone on to rearrange them.
    return worst(checks) if any(check.verdict == "valid" for check in checks) and 0 not in slopes else None
