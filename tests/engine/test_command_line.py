import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from smgse_engine import load_corpus
from smgse_engine.cli import smgse
from smgse_engine.shipped import shipped_path


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments, input=None: CliRunner().invoke(smgse, arguments, input=input, catch_exceptions=False)


def test_read(run):
    answer = json.loads(run("read", "-x/4+4", "--at", "x=2", "--json").stdout)
    assert answer == {
        "text": "-x/4 + 4",
        "latex": r"\frac{-x}{4} + 4",
        "numerals": ["4", "4"],
        "value": "7/2",
        "warnings": [],
    }


def test_explain(run):
    copied, changed = json.loads(run("explain", "-3x+2^3", "-3x+8", "--model", "paper", "--top", "1", "--json").stdout)[
        "numbers"
    ]
    assert (copied["value"], copied["status"], copied["explanations"][0]["procedure"]) == ("-3", "copied", "#1")
    assert (changed["anchor"], changed["explanations"]) == (
        "2^3",
        [{"procedure": "#2 ^ #3", "shown": "2³", "stage": "displayed", "tested": 1}],
    )
    assert "✗ 3 × 3 = 9" in run("explain", "3x+5x", "8x", "--model", "paper", "--stages").stdout


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["check", "-2x<6", "x>-3"], 0, "valid"),
        (["check", "1+1", "3"], 1, "Try: 2"),
        (["read", "2+*3"], 1, "2+*3\n  ^"),
        (["read", "2+*3", "--json"], 1, '"position": 2'),
        (["read", "--jsn"], 2, "--jsn"),
        (["explain", "1+1"], 2, "Missing TARGET"),
        (["explain", "1", "2", "--operations", "%"], 2, "no operation"),
        (["apply", "-2y+9y", "--example", "-3x+5x", "2x"], 0, "7y"),
        (["apply", "2y+9z", "--example", "3x+5x", "8x"], 1, "unlike"),
        (["vary", "-3x+5x", "2x", "--count", "2", "--range", "2=40..40"], 0, "+40x"),
        (["vary", "3+4", "7", "--lock", "1", "--lock", "2"], 1, "no numeral is free"),
        (["rivals", "2^2", "4"], 1, "3^2  →  9"),
        (["validate", "absent.json"], 1, "Cannot read absent.json"),
    ],
)
def test_exit_status_and_message(run, arguments, status, words):
    result = run(*arguments)
    assert result.exit_code == status and words in result.output


@pytest.mark.parametrize(
    ("command", "good", "key"),
    [
        ("read", {"text": "x+1", "at": {"x": 0.5}}, "value"),
        ("explain", {"source": "1+2", "target": "3"}, "numbers"),
        ("check", {"source": "1+2", "target": "3"}, "verdict"),
        ("apply", {"examples": [{"source": "1+2", "target": "3"}], "source": "4+5"}, "target"),
        ("vary", {"steps": ["3+4", "7"], "count": 1, "seed": 2}, "variants"),
    ],
)
def test_a_bad_line_in_a_batch_does_not_stop_the_rest(run, command, good, key):
    lines = ["{", "", "[]", json.dumps(dict.fromkeys(good, 7)), json.dumps(good)]
    result = run(command, "--batch", "-", input="\n".join(lines) + "\n")
    *bad, last = map(json.loads, result.stdout.splitlines())
    assert [("error" in answer and "bug" not in answer["error"]) for answer in bad] == [True] * 4
    assert last[key] and result.exit_code == 1


def test_from_import_to_export(run, tmp_path):
    (tmp_path / "in.txt").write_text("3+4 -> 7\n\n3+4 -> 8\n")
    assert run("import", "in.txt", "-o", "work.json").exit_code == 0
    (error,) = json.loads(run("validate", "work.json", "--json").stdout)["errors"]
    assert (error["example"], error["step"]) == ("in-2", 2)
    assert run("export", "work.json", "-o", "out.csv").exit_code == 1
    assert "Left out: in-2" in run("export", "work.json", "-o", "out.csv", "--skip-invalid").stdout
    assert "would be lost" in run("export", "work.json", "-o", "work.json", "--skip-invalid").output
    run("vary", "in-1", "--corpus", "work.json", "--count", "2", "-o", "work.json")
    assert [example.id for example in load_corpus("work.json").examples] == ["in-1", "in-1-v1", "in-1-v2", "in-2"]


def test_merge_reports_agreement(run, tmp_path):
    text = shipped_path("corpus/showcase.json").read_text(encoding="utf-8")
    (tmp_path / "a.json").write_text(text, encoding="utf-8")
    (tmp_path / "b.json").write_text(text.replace('"model"', '"other"').replace("#2 ^ #3", "#2 * #2"), encoding="utf-8")
    result = run("merge", "a.json", "b.json", "-o", "both.json", "--json")
    assert [d["example"] for d in json.loads(result.stdout)["disagreements"]] == [
        "pythagoras"
    ] and result.exit_code == 1
    assert "All agree on 98.1% of 52 numerals" in run("agreement", "both.json").stdout


def test_study_and_diff(run, tmp_path):
    corpus, quick = str(shipped_path("corpus/extended.json")), ["--orders", "5", "--resamples", "5"]
    answer = json.loads(run("study", corpus, *quick, "-o", "a", "--json").stdout)
    assert (answer["transformations"], answer["subproblems"], answer["conditions"]["unguided"]["found"]) == (23, 41, 41)
    assert {"study.json", "conditions.csv", "conditions.tex", "conditions.png"} <= {
        path.name for path in (tmp_path / "a").iterdir()
    }
    (tmp_path / "b.json").write_text(run("study", corpus, *quick, "--model", "textbook", "--json").stdout)
    assert run("diff", "a", "a").exit_code == 0
    saved = run("diff", "a", "b.json", "--json")
    assert saved.exit_code == 1
    assert saved.stdout == run("diff", corpus, "--before", "model=paper", "--after", "model=textbook", "--json").stdout


def test_explaining_imports_nothing_heavy():
    heavy = "{'PySide6', 'sympy', 'numpy', 'pydantic', 'matplotlib', 'networkx', 'rich'}"
    code = "from smgse_engine.cli import smgse; smgse(['explain', '1+2', '3'], standalone_mode=False)"
    script = f"import atexit, sys; atexit.register(lambda: print({heavy} & set(sys.modules))); {code}"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.endswith("set()\n")
