import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from smgse_engine import (
    Annotation,
    Corpus,
    Example,
    SmgseError,
    Step,
    agreement,
    load_corpus,
    merge,
    save_corpus,
    validate,
)
from smgse_engine.corpus.editing import with_steps, with_text
from smgse_engine.corpus.readings import intended, settled
from smgse_engine.corpus.reliability import krippendorff_alpha
from smgse_engine.corpus.storage import corpus_bytes, parse_corpus, schema_text
from smgse_engine.shipped import shipped_path

VERSION_1 = Path(__file__).parents[1] / "data" / "version-1.json"


def example(source, target, *annotations, id="e", **fields):
    said = [Annotation(annotator=who, numeral=numeral, procedure=procedure) for who, numeral, procedure in annotations]
    return Example(id=id, steps=(Step(text=source), Step(text=target, annotations=tuple(said))), **fields)


def corpus(*examples):
    return Corpus(examples=examples)


def test_a_version_1_file_opens_whole_and_saves_unchanged(tmp_path):
    """Every later release must pass this with the file as it is."""
    opened = load_corpus(VERSION_1)
    assert opened.examples[0].steps[1].annotations[0].procedure == "#2 ^ #3"
    save_corpus(opened, tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_bytes()) == json.loads(VERSION_1.read_bytes())


def test_the_shipped_schema_is_the_generated_one():
    assert shipped_path("resources/corpus.schema.json").read_text(encoding="utf-8") == schema_text()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is empty"),
        (b'{"format": "smgse-corpus",\n "version": 1,,', "line 2, column 15"),
        (b"[1]", "not a corpus"),
        (b'{"format": "smgse-corpus", "version": 2, "examples": []}', "newer"),
        (
            b'{"format": "smgse-corpus", "version": 1, "examples": [{"id": "a", "steps": [{}]}]}',
            'example 1, step 1, "text" is missing',
        ),
        (b'{"format": "smgse-corpus", "version": 1, "examples": [], "examples": []}', "twice"),
        (b'{"format": "smgse-corpus", "title": "caf\xe9"}', "not UTF-8"),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_file_is_refused_with_its_cause(content, words):
    with pytest.raises(SmgseError, match=words):
        parse_corpus(content, "work.json")


@given(
    st.integers(0, 10**6),
    st.integers(0, 8),
    st.sampled_from([b"", b"0", b'"', b"[", b"null", b"\xff", b"{}", b"\\ud800", b"1e999"]),
)
def test_a_corrupted_file_opens_and_saves_or_is_refused(place, length, insert):
    content = VERSION_1.read_bytes()
    place %= len(content)
    try:
        opened = parse_corpus(content[:place] + insert + content[place + length :], "work.json")
    except SmgseError:
        return
    assert parse_corpus(corpus_bytes(opened), "work.json") == opened


@pytest.mark.parametrize(
    ("place", "text", "expected"),
    [
        (0, "c^2 = 5^2 + 12", (2, "#2 ^ #3")),
        (0, "1+c^2=5^2+12", (2, "#3 ^ #4")),
        (0, "c^2=6^2+12", (2, "#2 ^ #3")),
        (1, "7+c^2=25+12", (3, "#2 ^ #3")),
        (1, "c^2=12+25", (3, "#2 ^ #3")),
        (0, "c^2=12+5^2", None),
        (0, "c^2=5^2+", None),
        (1, "c^2=12", None),
    ],
)
def test_an_annotation_follows_its_numerals_or_goes_stale(place, text, expected):
    original = example("c^2=5^2+12", "c^2=25+12", ("ann", 2, "#2 ^ #3"))
    (annotation,) = with_text(original, place, text).steps[1].annotations
    assert (None if annotation.stale else (annotation.numeral, annotation.procedure)) == expected
    assert expected or (annotation.numeral, annotation.procedure, annotation.stale.source) == (
        2,
        "#2 ^ #3",
        "c^2=5^2+12",
    )


def test_an_annotation_survives_typing_through_unreadable_text():
    edited = example("3+4", "7", ("ann", 1, "#1 + #2"))
    for text in ("(3+4", "2(3+4", "x+(3+4", "x+(3+4)"):
        edited = with_text(edited, 0, text)
    assert edited.steps[1].annotations == (Annotation(annotator="ann", numeral=1, procedure="#1 + #2"),)


def test_a_repeated_numeral_is_not_guessed_at():
    assert with_text(example("2+2", "4", ("ann", 1, "#1 + #2")), 0, "2+2+2").steps[1].annotations[0].stale


def test_a_new_step_before_makes_annotations_stale_until_it_is_removed():
    original = example("3+4", "7", ("ann", 1, "#1 + #2"))
    inserted = with_steps(original, [0, Step(text="4+3"), 1])
    assert inserted.steps[2].annotations[0].stale
    assert with_steps(inserted, [0, 2]) == original


def test_an_acceptance_does_not_vouch_for_an_edited_step():
    accepted = Example(id="e", steps=(Step(text="1+1"), Step(text="3", accepted="a planted slip")))
    assert with_text(accepted, 1, " 3").steps[1].accepted
    edited = with_text(accepted, 1, "4").steps[1]
    assert not edited.accepted and "a planted slip" in edited.note


def test_merging_loses_nothing():
    ours = corpus(example("2*2", "4", ("ann", 1, "#1*#2"), title="Twos"), example("1+2", "3", id="only"))
    theirs = corpus(
        example("2 * 2", "4", ("bob", 1, "#1+#2"), title="Fours", tags=("t",)), example("1+5", "6", id="only")
    )
    merged, conflicts = merge([ours, theirs])
    first = merged.examples[0]
    assert [a.annotator for a in first.steps[1].annotations] == ["ann", "bob"]
    assert (first.title, first.tags, first.notes) == ("Twos", ("t",), "In another file, title: Fours")
    assert [(e.id, e.texts[0]) for e in merged.examples[1:]] == [("only", "1+2"), ("only-2", "1+5")]
    assert [conflict.example for conflict in conflicts] == ["e", "only"]
    assert merge([merged, theirs]).corpus == merged


def test_agreement_and_settling():
    split = example("2*2", "4", ("ann", 1, "#1*#2"), ("bob", 1, "#1+#2"))
    found = agreement(corpus(split, example("3+4", "7", ("ann", 1, "#1+#2"), ("bob", 1, "#2 + #1"), id="f")))
    assert (found.compared, found.share, [d.example for d in found.disagreements]) == (2, 0.5, ["e"])
    step = split.steps[1]
    assert intended(step, 1) is None
    assert intended(settled(step, step.annotations[1]), 1).annotator == "bob"


def test_alpha_matches_krippendorffs_worked_example():
    """Four observers and twelve units, from "Computing Krippendorff's Alpha-Reliability" (2011)."""
    observers = ["123321412...", "1233224125.3", ".3332342251.", "12332441251."]
    units = [[value for value in unit if value != "."] for unit in zip(*observers, strict=True)]
    assert krippendorff_alpha(units) == pytest.approx(0.743, abs=0.0005)


@pytest.mark.parametrize(
    ("examples", "errors", "warnings"),
    [
        ([example("3+4", "7", ("a", 1, "#1+#2"))], [], []),
        ([example("3+4", "7+")], ["unreadable"], []),
        ([example("3+4", "8")], ["invalid"], ["unannotated"]),
        ([example("x", "x"), example("y", "y")], ["duplicate-id"], []),
        ([example("x+y", "y+x"), example("x + y", "y + x", id="f")], [], ["duplicate"]),
        ([with_text(example("3+4", "7", ("a", 1, "#1+#2")), 0, "7")], ["stale"], []),
        ([example("x", "x", ("a", 1, "#1"))], ["no-numeral"], []),
        ([example("3+4", "7", ("a", 1, "#1*#2"))], ["wrong-procedure"], []),
        ([example("3+4", "7", ("a", 1, "#1+#3"))], ["wrong-procedure"], []),
        ([example("3+4", "7", ("a", 1, "#1+#2"), ("b", 1, "#1+4"))], [], ["disagreement"]),
        ([example("3+4", "7", ("a", 1, "#1+4"))], [], ["not-first"]),
        ([example("3+4", "7", ("a", 1, "#1*#2*5-53"))], [], ["unreachable"]),
        ([example("2^2", "4", ("a", 1, "#1^#2"))], [], ["coincidence"]),
        (
            [
                example("2^2", "4", ("a", 1, "#1^#2"), family="s"),
                example("5^2", "25", ("a", 1, "#1^#2"), id="f", family="s"),
            ],
            [],
            [],
        ),
    ],
)
def test_validation(examples, errors, warnings):
    found = validate(corpus(*examples))
    assert ([f.kind for f in found.errors], [f.kind for f in found.warnings]) == (errors, warnings)


def test_an_accepted_step_is_no_error():
    flagged = Example(id="e", steps=(Step(text="x+x"), Step(text="x")))
    assert [(f.example, f.step) for f in validate(corpus(flagged)).errors] == [("e", 2)]
    assert not validate(corpus(flagged.replace(steps=(flagged.steps[0], Step(text="x", accepted="on purpose"))))).errors


@pytest.mark.parametrize("name", ["primary", "extended", "competing", "transfer", "showcase"])
def test_the_shipped_corpora_have_no_errors(name):
    assert validate(load_corpus(shipped_path(f"corpus/{name}.json"))).errors == ()
