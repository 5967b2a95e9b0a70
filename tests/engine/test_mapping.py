import itertools

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from smgse_engine import read, to_text
from smgse_engine.mapping import Structure, map_trees
from smgse_engine.mapping.correspondences import agreement, link
from tests.strategies import small_trees, trees


def score(source, target, chosen):
    total = 0
    for s, t in chosen.items():
        if t is not None:
            linked = s in source.parent and t in target.parent and chosen[source.parent[s]] is target.parent[t]
            total += agreement(source, s, target, t) + (link(source, s, target, t) if linked else 0)
    return total


@given(small_trees(3), small_trees(3), st.booleans())
def test_the_mapping_scores_as_well_as_brute_force(a, b, flat):
    mapping = map_trees(read(to_text(a)), read(to_text(b)), flat)
    source, target = mapping.source, mapping.target
    every = itertools.product([None, *target.nodes], repeat=len(source.nodes))
    best = max(score(source, target, dict(zip(source.nodes, choice, strict=True))) for choice in every)
    ours = {s: mapping.correspondences[s].target if s in mapping.correspondences else None for s in source.nodes}
    assert mapping.score == score(source, target, ours) == best


@given(trees)
def test_distance_is_the_shortest_path(tree):
    structure = Structure(read(to_text(tree)))
    graph = networkx.Graph(list(structure.parent.items()))
    graph.add_node(structure.root)
    for a, lengths in networkx.all_pairs_shortest_path_length(graph):
        assert structure.distances(a) == lengths == {b: structure.distance(a, b) for b in structure.nodes}


def test_the_papers_figure_1():
    mapping = map_trees(read("c^2=5^2+12^2"), read("c^2=25+144"))
    pairs = {to_text(t): (to_text(pair.source), pair.exact) for t, pair in mapping.primaries.items()}
    assert pairs["c^2"] == ("c^2", True)
    assert pairs["25 + 144"] == ("5^2 + 12^2", True)
    assert (pairs["25"], pairs["144"]) == (("5^2", False), ("12^2", False))


def test_several_source_nodes_may_take_one_target():
    mapping = map_trees(read("3x+5x"), read("8x"))
    assert [s.label for s, pair in mapping.correspondences.items() if pair.target.label == "8"] == ["3", "5"]


@pytest.mark.parametrize(("source", "target"), [("2x+7-4y", "7-4y+2x"), ("3(x+1)+5x^2", "5x^2+3(x+1)")])
def test_a_flat_mapping_follows_a_term_that_moves(source, target):
    mapping = map_trees(read(source), read(target), flat=True)
    assert all(mapping.primaries[node].exact for node in mapping.target.expression.numerals)
