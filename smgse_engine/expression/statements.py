"""Takes statements apart: the members of an "or" list, and the sides of a chain of relations."""

from smgse_engine.expression.tree import Kind, Node


def without_context(node: Node) -> Node:
    return node.children[1] if node.kind is Kind.CONTEXT else node


def members(node: Node) -> list[Node]:
    """The members of a list; anything else is its own only member."""
    node = without_context(node)
    return [*members(node.children[0]), node.children[1]] if node.kind is Kind.LIST else [node]


def sides(node: Node) -> tuple[list[Node], list[str]]:
    """The sides of a relation or a chain of them, and the signs between; an expression is one side."""
    if node.kind is not Kind.RELATION:
        return [node], []
    earlier, signs = sides(node.children[0])
    return [*earlier, node.children[1]], [*signs, node.label]
