"""The relations that mapping sees in a tree, and structural distance over them (paper, equation 2)."""

from collections.abc import Hashable, Iterator

from smgse_engine.expression import SUMS, Expression, Kind, Node

_NOT_NUMERIC = frozenset({Kind.SYMBOL, Kind.UNIT, Kind.RELATION, Kind.LIST, Kind.CONTEXT, Kind.TUPLE, Kind.ROW})


def family(node: Node) -> Kind:
    """The relation that a node stands for. Adding and subtracting are one."""
    return Kind.ADD if node.kind in SUMS and len(node.children) == 2 else node.kind


class Structure:
    """An expression's parents and children: as written, or with sums and products as `flat` lists.

    In a flat structure the outermost node of a sum stands for all of it and the inner ones are left out.
    """

    def __init__(self, expression: Expression, flat: bool = False) -> None:
        self.expression = expression
        self.flat = flat
        self.root = expression.root
        self.nodes: list[Node] = []  # parents first
        self.children: dict[Node, tuple[Node, ...]] = {}
        self.parent: dict[Node, Node] = {}
        self.depth = {self.root: 0}
        #: The numerals at or below each node.
        self.numerals: dict[Node, tuple[Node, ...]] = {}
        #: The numbers, and the calculations on numbers alone.
        self.numeric: set[Node] = set()
        #: Equal for nodes that hold the same tree; in a flat structure, whatever its numerals' signs.
        self.shape: dict[Node, Hashable] = {}
        self._add(self.root)

    def _add(self, node: Node) -> None:
        self.nodes.append(node)
        children = self.children[node] = self._members(node) if self.flat else node.children
        if node.kind is Kind.NUMBER:
            self.numerals[node] = (node,)
            self.numeric.add(node)
            above, below = node.value.as_integer_ratio()
            self.shape[node] = (abs(above) if self.flat else above, below)
            return
        numerals: tuple[Node, ...] = ()
        for child in children:
            self.parent[child] = node
            self.depth[child] = self.depth[node] + 1
            self._add(child)
            numerals += self.numerals[child]
        self.numerals[node] = numerals
        self.shape[node] = (family(node) if self.flat else node.kind, node.label, *[self.shape[c] for c in children])
        if node.kind not in _NOT_NUMERIC and self.numeric.issuperset(children):
            self.numeric.add(node)

    def _members(self, node: Node) -> tuple[Node, ...]:
        relation = family(node)
        if relation not in (Kind.ADD, Kind.MULTIPLY):
            return node.children
        members: tuple[Node, ...] = ()
        for child in node.children:
            members += self._members(child) if family(child) is relation and not child.brackets else (child,)
        return members

    def is_list(self, node: Node) -> bool:
        """Whether the order of the node's children carries no role."""
        return self.flat and family(node) in (Kind.ADD, Kind.MULTIPLY)

    def lineage(self, node: Node) -> Iterator[Node]:
        """The node, and then its ancestors up to the root."""
        yield node
        while node is not self.root:
            node = self.parent[node]
            yield node

    def meeting(self, a: Node, b: Node) -> Node:
        """The lowest common ancestor."""
        while a is not b:
            if self.depth[a] < self.depth[b]:
                b = self.parent[b]
            else:
                a = self.parent[a]
        return a

    def contains(self, region: Node, node: Node) -> bool:
        return self.meeting(region, node) is region

    def distance(self, a: Node, b: Node) -> int:
        """The edges from one node up to the lowest common ancestor and down to the other."""
        return self.depth[a] + self.depth[b] - 2 * self.depth[self.meeting(a, b)]

    def distances(self, origin: Node) -> dict[Node, int]:
        """The distance from `origin` to every node."""
        found = {node: steps for steps, node in enumerate(self.lineage(origin))}
        for node in self.nodes:
            if node not in found:
                found[node] = found[self.parent[node]] + 1
        return found
