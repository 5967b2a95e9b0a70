import csv
import html.parser
import json
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import openpyxl
import pytest

from smgse_engine import Corpus, Example, Step, export_corpus, import_file, load_corpus, vary
from smgse_engine.formats.exporting import ExportBlocked
from smgse_engine.formats.handout_latex import escaped
from smgse_engine.formats.worksheet import worksheet
from smgse_engine.shipped import shipped_path

MARKUP = r"<b>50% & $5</b> \input{x} {1:NM:=2} #_~^ π café 数"
RISKY = Corpus(
    examples=(
        Example(
            id="=risk",
            title="@SUM(1)",
            notes="'quoted\x0b_x000B_",
            steps=(Step(text="-2+3"), Step(text="1", note="+more")),
        ),
        Example.of("cell", ["=A1", "A"]),
        Example.of("date", ["2/4", "1/2"]),
    )
)


@pytest.fixture(scope="module")
def family():
    original = Example(
        id="eq",
        title=MARKUP,
        notes=MARKUP,
        family=MARKUP,
        steps=(Step(text="2x+3=17"), Step(text="2x=14", note=MARKUP), Step(text="x=7")),
    )
    return Corpus(examples=(original, *vary(original, 2).variants))


@pytest.mark.parametrize("ending", ["json", "csv", "tsv", "xlsx"])
def test_an_export_imports_again_unchanged(tmp_path, ending):
    whole = load_corpus(Path(__file__).parents[1] / "data" / "version-1.json")
    corpus = whole.replace(examples=(whole.examples[0], *RISKY.examples))
    export_corpus(corpus, tmp_path / f"out.{ending}")
    assert import_file(tmp_path / f"out.{ending}").corpus.model_dump() == corpus.model_dump()


def test_no_cell_is_a_formula_or_a_date(tmp_path):
    export_corpus(RISKY, tmp_path / "out.xlsx")
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "out.xlsx").active for cell in row if cell.value]
    assert {cell.data_type for cell in cells} == {"s"}
    export_corpus(RISKY, tmp_path / "out.csv")
    with open(tmp_path / "out.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row)
    assert [row[1] for row in rows[1:]] == ["'-2+3", "'1", "'=A1", "A", "'2/4", "'1/2"]


def test_json_lines_hold_one_transformation_each(tmp_path, family):
    export_corpus(family, tmp_path / "out.jsonl")
    lines = [json.loads(line) for line in (tmp_path / "out.jsonl").read_text().splitlines()]
    assert [(line["step"], line["source"], line["target"]) for line in lines[:2]] == [
        (2, "2x+3=17", "2x=14"),
        (3, "2x=14", "x=7"),
    ]
    assert [e.texts for e in import_file(tmp_path / "out.jsonl").corpus.examples] == [e.texts for e in family.examples]


def test_errors_block_an_export_unless_their_examples_are_left_out(tmp_path):
    corpus, path = (
        Corpus(examples=(Example.of("good", ["1+2", "3"]), Example.of("bad", ["1+2", "4"]))),
        tmp_path / "out.json",
    )
    with pytest.raises(ExportBlocked):
        export_corpus(corpus, path)
    assert not path.exists()
    assert [error.example for error in export_corpus(corpus, path, skip_invalid=True)] == ["bad"]
    assert [example.id for example in load_corpus(path).examples] == ["good"]


def test_fading_blanks_more_in_each_example_from_the_end(family):
    problems = worksheet(family, faded=True).problems
    assert [[node in problem.blanks for node in problem.changed] for problem in problems] == [
        [False, False],
        [False, True],
        [True, True],
    ]
    assert not any(problem.blanks for problem in worksheet(family, faded=False).problems)


def test_a_later_copy_does_not_give_a_blank_away():
    (problem,) = worksheet(Corpus(examples=(Example.of("e", ["3*4+x+x", "12+x+x", "12+x+x+0x"]),)), faded=True).problems
    assert problem.steps[2].numerals[0] in problem.blanks


def test_the_web_page_is_self_contained_and_keeps_text_as_text(tmp_path, family):
    export_corpus(family, tmp_path / "out.html", faded=True)
    page, tags, texts = (tmp_path / "out.html").read_text(encoding="utf-8"), [], []
    parser = html.parser.HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), texts.append
    parser.feed(page)
    assert "math" in tags and not {"b", "script", "link", "img"} & set(tags)
    assert MARKUP in texts and page.count('class="blank"') == 3


def test_moodle_has_one_blank_for_each_changed_number(tmp_path, family):
    export_corpus(family, tmp_path / "out.xml")
    questions = ET.parse(tmp_path / "out.xml").getroot().findall("question[@type='cloze']")
    text = questions[0].findtext("questiontext/text")
    assert len(questions) == 3 and "<b>" not in text
    assert re.findall(r"\{\d*:[A-Z]+:[^}]*\}", text) == ["{1:NUMERICAL:=14:0}", "{1:NUMERICAL:=7:0}"]


def test_in_moodle_a_later_copy_shows_the_letter_of_its_blank(tmp_path):
    export_corpus(Corpus(examples=(Example.of("e", ["3*4+x+x", "12+x+x", "x+x+12"]),)), tmp_path / "out.xml")
    text = ET.parse(tmp_path / "out.xml").findtext("question/questiontext/text")
    assert (text.count(r"\boxed{\text{A}}"), text.count("NUMERICAL"), text.count("12")) == (2, 1, 1)


def test_latex_escapes_what_authors_wrote(tmp_path, family):
    export_corpus(family, tmp_path / "out.tex", faded=True)
    latex = (tmp_path / "out.tex").read_text(encoding="utf-8")
    assert r"50\% \& \$5" in latex and r"\input" not in latex and latex.count(r"\blank ") == 3


def test_latex_joins_no_signs_into_others():
    assert not re.search("--|,,|!`", escaped("5--3 ,, !`"))


_SUM = "+".join(f"{n}x^{{{n}}}" for n in range(2, 22))
#: Wider than a page in its title, its notes and its steps, and then longer than one.
OVERSIZE = (
    Example.of("wide", [f"{_SUM}+2*3", f"{_SUM}+6"]).replace(title="WIDE WORDS " * 12, notes="w" * 200),
    Example.of("long", [f"x+{n}={n + 1}" for n in range(2, 50)]),
)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_the_pdf_keeps_within_its_margins_without_tiny_type(tmp_path):
    export_corpus(Corpus(examples=OVERSIZE), tmp_path / "out.pdf")
    page = subprocess.run(["pdftotext", "-bbox", tmp_path / "out.pdf", "-"], capture_output=True, check=True).stdout
    words = [word.attrib for word in ET.fromstring(page).iter() if "xMax" in word.attrib]
    assert max(float(word["xMax"]) for word in words) < 540
    assert min(float(word["yMax"]) - float(word["yMin"]) for word in words) > 8


def test_a_long_step_can_break_between_its_terms_on_the_web_page(tmp_path):
    export_corpus(Corpus(examples=OVERSIZE[:1]), tmp_path / "out.html")
    assert (tmp_path / "out.html").read_text(encoding="utf-8").count("<wbr>") == 3 * 20


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX")
def test_the_latex_compiles_with_nothing_off_the_page(tmp_path, family):
    showcase = load_corpus(shipped_path("corpus/showcase.json"))
    export_corpus(Corpus(examples=family.examples + showcase.examples + OVERSIZE), tmp_path / "out.tex", faded=True)
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "out.tex"], cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL
    )
    assert run.returncode == 0, run.stdout[-600:]
    assert b"Overfull" not in run.stdout


def test_the_pdf_has_a_page_of_problems_and_a_key(tmp_path, family):
    export_corpus(family, tmp_path / "out.pdf", family=MARKUP, faded=True)
    assert re.search(rb"/Count (\d+)", (tmp_path / "out.pdf").read_bytes())[1] == b"2"


def test_an_unknown_key_does_not_replace_a_lines_own(tmp_path):
    example = Example(id="sum", steps=(Step(text="2+3"), Step(text="5")), source="page 12")
    export_corpus(Corpus(examples=(example,)), tmp_path / "out.jsonl")
    assert json.loads((tmp_path / "out.jsonl").read_text())["source"] == "2+3"
