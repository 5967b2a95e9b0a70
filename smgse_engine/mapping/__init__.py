"""Structure mapping: correspondences, primary selection, anchors and distance (paper, 3.1 and 3.2)."""

from smgse_engine.mapping.anchors import Mapping, map_trees
from smgse_engine.mapping.correspondences import Correspondence
from smgse_engine.mapping.structure import Structure, family

__all__ = ["Correspondence", "Mapping", "Structure", "family", "map_trees"]
