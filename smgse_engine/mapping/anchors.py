"""The mapping of one step, and the anchor that it gives each target number (paper, section 3.2)."""

from dataclasses import dataclass

from smgse_engine.expression import Expression, Node
from smgse_engine.mapping.correspondences import Correspondence, best_mapping
from smgse_engine.mapping.primaries import select_primaries
from smgse_engine.mapping.structure import Structure


@dataclass(frozen=True, eq=False)
class Mapping:
    source: Structure
    target: Structure
    correspondences: dict[Node, Correspondence]  # by source node
    primaries: dict[Node, Correspondence]  # by target node

    @property
    def score(self) -> int:
        return sum(pair.score for pair in self.correspondences.values())

    def anchor(self, number: Node) -> Node:
        """The source region where the search for a target number starts.

        It is the number's primary. A number without one takes the nearest enclosing primary that
        holds a numeral, and in the end the whole source.
        """
        for node in self.target.lineage(number):
            if (pair := self.primaries.get(node)) and self.source.numerals[pair.source]:
                return pair.source
        return self.source.root


def map_trees(source: Expression, target: Expression, flat: bool = False) -> Mapping:
    """Maps the source onto the target, then selects each target node's primary correspondence."""
    before, after = Structure(source, flat), Structure(target, flat)
    correspondences = best_mapping(before, after)
    return Mapping(before, after, correspondences, select_primaries(before, after, correspondences))
