"""Habits of books under which a step that is wrong as written is nonetheless meant, and right."""

import re
from collections.abc import Callable
from fractions import Fraction

from smgse_engine.checking.symbolic import meaning
from smgse_engine.checking.verdict import Check
from smgse_engine.expression import Expression, Kind, Node, read
from smgse_engine.expression.rewriting import number, substituted

_CONSTANT = re.compile(r"[CK](_.+)?|c_.+")


def excused(source: Expression, target: Expression, judge: Callable[[Expression, Expression], Check]) -> Check | None:
    """A milder verdict for a step that `judge` found invalid, if one of the habits accounts for it."""

    def sound(before: Node, after: Node) -> bool:
        return judge(Expression("", before), Expression("", after, lead=target.lead)).verdict in (
            "valid",
            "conditional",
        )

    old, new = source.root, target.root
    ratios = all(root.kind is Kind.CONTEXT and root.children[0].kind is Kind.NUMBER for root in (old, new))
    if ratios and sound(Node(Kind.DIVIDE, old.children), Node(Kind.DIVIDE, new.children)):
        return Check("conditional", "It holds if the colon means a ratio.")
    if any("as the decimal" in doubt.message for doubt in target.warnings) and sound(
        old, read(target.text.replace(",", ", ")).root
    ):
        return Check("conditional", "It holds if the comma separates two answers. Put a space after it.")
    if any(node.style.endswith("…") for node in source.numerals) and sound(new, old):
        return Check("conditional", "It holds if the decimal goes on as it seems to.")
    angles = {node: node.children[0] for node in target.nodes if node.kind is Kind.DEGREES}
    if angles and all(node.kind is not Kind.DEGREES for node in source.nodes) and sound(old, substituted(new, angles)):
        return Check("valid", "The step before leaves its degrees unwritten.")
    for stand_in in ("3.14", "22/7") if any(node.label == "π" for node in source.nodes) else ():
        pis = {node: number(Fraction(stand_in)) for node in source.nodes + target.nodes if node.label == "π"}
        if sound(substituted(old, pis), substituted(new, pis)):
            return Check("conditional", f"It holds with {stand_in} for π.")
    if all(any(_is_constant(node) for node in tree.nodes) for tree in (source, target)):
        if Kind.RELATION in (old.kind, new.kind):
            return None if _same_constants(source, target) else Check("unknown", "The constant may stand for another.")
        gap = (meaning(old).value - meaning(new).value).expand()
        if all(_CONSTANT.fullmatch(name.name) for name in gap.free_symbols) and _has_variable(source):
            return Check("conditional", "It holds provided that the constant takes up the difference.")
    return _row_operations(old, new)


def _is_constant(node: Node) -> bool:
    return node.kind is Kind.SYMBOL and bool(_CONSTANT.fullmatch(node.label))


def _has_variable(tree: Expression) -> bool:
    return any(node.kind is Kind.SYMBOL and not _is_constant(node) for node in tree.nodes)


def _same_constants(source: Expression, target: Expression) -> bool:
    """Whether C is an ordinary letter here, as for a cost: in an equation with no logarithm or power of e."""
    return not any(node.label in ("ln", "e") for node in source.nodes + target.nodes)


def _row_operations(old: Node, new: Node) -> Check | None:
    if not all(root.kind is Kind.MATRIX and len(root.children) > 1 for root in (old, new)):
        return None
    before, after = meaning(old).value, meaning(new).value
    plain = all(entry.kind is Kind.NUMBER for row in old.children for entry in row.children)
    # All invertible matrices are row-equivalent, so a square one must also keep a row.
    keeps = not before.is_square or any(row in after.tolist() for row in before.tolist())
    if plain and before.shape == after.shape and keeps and before.rref()[0] == after.rref()[0]:
        return Check("conditional", "The matrices are not equal, but row operations turn one into the other.")
    return None
