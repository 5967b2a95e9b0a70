"""Recognises a step that puts values in for letters and changes nothing else."""

from smgse_engine.expression import Kind, Node
from smgse_engine.expression.rewriting import number

_CONSTANTS = ("π", "e", "i", "∞")


def substitution(source: Node, target: Node) -> dict[str, Node]:
    """What stands in the target for each letter that was replaced; empty if the step is not of this kind."""
    bound: dict[str, Node] = {}

    def matches(old: Node, new: Node) -> bool:
        if old.kind is Kind.SYMBOL and old.label not in _CONSTANTS:
            return bound.setdefault(old.label, new).shape() == new.shape()
        if old.kind is Kind.NEGATE and new.kind is Kind.NUMBER and new.value < 0:
            return matches(old.children[0], number(-new.value, new))
        if not old.children:
            return old.shape() == new.shape()
        alike = (old.kind, len(old.children)) == (new.kind, len(new.children)) and (
            old.label == new.label or {old.label, new.label} == {"=", "≈"}
        )
        return alike and all(map(matches, old.children, new.children))

    if not matches(source, target):
        return {}
    replaced = {name: node for name, node in bound.items() if node.label != name or node.kind is not Kind.SYMBOL}
    # A letter that turns into something that still holds it, or into another letter, is more likely a slip.
    for name, node in replaced.items():
        renamed = node.kind is Kind.SYMBOL and node.label not in _CONSTANTS and len(replaced) == 1
        applied = any(part.kind is Kind.APPLY for part in source.walk())
        if not applied and (renamed or any(part.label == name for part in node.walk())):
            return {}
    return replaced
