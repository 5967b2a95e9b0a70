import datetime
import io
import zipfile

import openpyxl
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from smgse_engine import SmgseError, import_file, limits, read, to_text
from smgse_engine.cli import smgse
from smgse_engine.formats.importing import import_text
from smgse_engine.parallel import process_pool
from tests.strategies import PIECES


@pytest.fixture
def imported(tmp_path):
    def run(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return import_file(tmp_path / name)

    return run


def chains(found):
    return [" → ".join(to_text(read(text)) for text in example.texts) for example in found.corpus.examples]


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\begin{align*} 2x+1 &= 9 \\ 2x &= 8 \\ x &= 4 \end{align*}", ["2x + 1 = 9 → 2x = 8 → x = 4"]),
        (r"\begin{align} 2(x+3) &= 2x+2\cdot3 \\ &= 2x+6 \end{align}", ["2(x + 3) → 2x + 2*3 → 2x + 6"]),
        (r"\[ 3+4\cdot2 = 3+8 = 11 \]", ["3 + 4*2 → 3 + 8 → 11"]),
        (r"$$\begin{aligned} c^2 &= 9+16 \\ &= 25 \end{aligned}$$", ["c^2 = 9 + 16 → c^2 = 25"]),
        (r"\begin{eqnarray} x &=& 10/4 \\ &\approx& 3 \end{eqnarray}", ["x = 10/4 → x ≈ 3"]),
        (r"\begin{gather} 3x=6 \\[4pt] x=2 \end{gather}", ["3x = 6 → x = 2"]),
        (r"\begin{align} 2x&=6 & 3y&=12 \\ x&=3 & y&=4 \end{align}", ["2x = 6 → x = 3", "3y = 12 → y = 4"]),
        (
            r"\begin{align} x-1&=0 &\text{or}&& x-2&=0 \\ x&=1 &\text{or}&& x&=2 \end{align}",
            ["x - 1 = 0 or x - 2 = 0 → x = 1 or x = 2"],
        ),
        (r"\begin{align} &(x+1)^2 \\ &= x^2+2x \\ &\quad +1 \end{align}", ["(x + 1)^2 → x^2 + 2x + 1"]),
        (
            r"\[2\begin{bmatrix}1&2\\3&4\end{bmatrix}=\begin{bmatrix}2&4\\6&8\end{bmatrix}\]",
            ["2[[1, 2], [3, 4]] → [[2, 4], [6, 8]]"],
        ),
        (r"\newcommand{\by}[2][\cdot]{{\color{red}#1#2}}\def\half{\frac12}\[\half\by{4}=2\]", ["(1/2)*4 → 2"]),
        ("% \\[1=2\\]\n\\[50\\%=0.5\\] % a comment", ["50% → 0.5"]),
    ],
)
def test_latex(imported, latex, expected):
    assert chains(imported("a.tex", latex)) == expected


def test_remarks_become_notes_and_headings_titles(imported):
    found = imported("a.md", "# Halves\n\n50% off.\n$$\n2x &= 8 \\\\ x &= 4 && \\text{divide by }2\n$$\n")
    (example,) = found.corpus.examples
    assert (example.title, [step.note for step in example.steps]) == ("Halves", ["", "divide by 2"])


def test_an_unreadable_row_is_kept_as_typed_with_its_line(imported):
    found = imported("a.tex", "\n\\begin{align}\nx&=1+2\\\\\nx&=\\frac{3\\\\\nx&=3\n\\end{align}")
    assert found.corpus.examples[0].texts[1:] == ("x&=\\frac{3", "x = 3")
    assert [(notice.line, notice.unreadable) for notice in found.notices] == [(4, True)]


@pytest.mark.parametrize("definition", [r"\def\a{\a}", r"\def\a{\a\a}", r"\def\a{\b{x}}\def\b#1{\b{#1#1#1#1}}"])
def test_macros_expand_within_a_bound(imported, definition):
    assert "limit" in imported("a.tex", definition + r"\[1+\a\]").notices[0].message


def test_plain_text(imported):
    found = imported("a.txt", "# Sums\n1. 2+3\nNow add them up\n2. 5\n\n4*2 -> 8\n3*3 → 9\n\nlim_(x->1) x => 1\n")
    assert [e.texts for e in found.corpus.examples] == [("2+3", "5"), ("4*2", "8"), ("3*3", "9"), ("lim_(x->1) x", "1")]
    assert (found.corpus.examples[0].title, found.corpus.examples[0].steps[1].note) == ("Sums", "Now add them up")


@pytest.mark.parametrize(
    "content",
    [
        "source,target\n3²×2,18\n".encode(),
        "Source;TARGET\r\n\r\n3²×2;18\r\n;\r\n".encode("cp1252"),
        "My steps\n\n source \ttarget\n3²×2\t18\n".encode("utf-16"),
        "sep=|\nsource|target\n3²×2|18".encode("utf-8-sig"),
        'source, target\n"3²×2", "18"\n'.encode(),
        "title,Step 1,Step 2,Step 3\na,3²×2,18,\n".encode(),
        "Example,Step\na,3²×2\n,18\n".encode(),
        "example,step,text\na,1,3²×2\na,2,18\n".encode(),
    ],
)
def test_tables_as_people_save_them(imported, content):
    assert [example.texts for example in imported("a.csv", content).corpus.examples] == [("3²×2", "18")]


@pytest.mark.parametrize(("name", "content"), [("a.csv", "source,target\n1+2,3\n"), ("a.txt", "1+2 -> 3\n")])
def test_a_row_of_several_steps_counts_once(imported, name, content):
    assert imported(name, content).rows == 1


def test_optional_and_unknown_columns(imported):
    (example,) = imported("a.csv", "id,source,target,Tags,Level\nx,1+2*3,1+6,a; b,easy\nx,1+6,7,,\n").corpus.examples
    assert (example.id, example.texts, example.tags, example.steps[1].note) == (
        "x",
        ("1+2*3", "1+6", "7"),
        ("a", "b"),
        "Level: easy",
    )


@pytest.mark.parametrize("stray", [b"\xe9", b"\x81"])
def test_a_stray_byte_leaves_the_rest_of_a_utf8_file_whole(imported, stray):
    found = imported("a.csv", "source,target,title\n3²×2,18,caf".encode() + stray)
    assert found.corpus.examples[0].texts == ("3²×2", "18") and "a mix of" in found.notices[0].message


@pytest.mark.parametrize(
    "content",
    ["example,source,target\na,1+2,3\nChecked in May\n", "example,step\na,1+2\n,3\nChecked in May\n"],
)
def test_a_row_without_a_step_is_reported_and_makes_no_example(imported, content):
    found = imported("a.csv", content)
    assert chains(found) == ["1 + 2 → 3"]
    assert [notice.message for notice in found.notices] == ["This row has no step: Checked in May"]


def test_a_row_without_a_step_can_head_an_example(imported):
    (example,) = imported("a.csv", "example,step,title\na,,Sums\n,1+2\n,3\n").corpus.examples
    assert (example.id, example.title, example.texts) == ("a", "Sums", ("1+2", "3"))


@pytest.mark.parametrize("name", ["a.json", "a.jsonl"])
def test_a_json_list_of_transformations(imported, name):
    found = imported(name, '[\n {"source": "1+2",\n  "target": "3"},\n {"source": "4+", "target": "4"}\n]\n')
    assert [example.texts for example in found.corpus.examples] == [("1+2", "3"), ("4+", "4")]
    assert [notice.line for notice in found.notices] == [4]


@pytest.mark.parametrize(
    ("content", "words"),
    [('[{"text": "1"},\n{"text": "2"}]', "one request a line"), (r'{"text": "\sqrt{4}"}', "backslash twice")],
)
def test_a_batch_that_is_not_json_lines_says_why(content, words):
    run = CliRunner().invoke(smgse, ["read", "--batch", "-"], input=content)
    assert run.exit_code == 1 and words in run.output


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [(4 / 3, "# ?/?", "1 1/3"), (-4 / 3, "?/?", "-4/3"), (0.75, "# ??/??", "3/4"), (2, "# ?/?", "2")],
)
def test_a_cell_shown_as_a_fraction_is_read_as_one(tmp_path, value, number_format, text):
    book = openpyxl.load_workbook(io.BytesIO(workbook(["source", "target"], ["x", value])))
    book.active["B2"].number_format = number_format
    book.save(tmp_path / "a.xlsx")
    assert import_file(tmp_path / "a.xlsx").corpus.examples[0].texts == ("x", text)


def workbook(*rows):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(out)
    return out.getvalue()


def test_numbers_in_a_workbook(imported):
    assert imported("a.xlsx", workbook(["Title"], [], ["Source", "Target"], ["0.1+0.2", 0.1 + 0.2])).corpus.examples[
        0
    ].texts == ("0.1+0.2", "0.3")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", "source,target\n2/4,02-Jan\n"),
        ("a.xlsx", workbook(["source", "target"], ["2/4", datetime.date(2020, 1, 2)])),
    ],
    ids=["csv", "xlsx"],
)
def test_a_cell_turned_into_a_date_is_reported(imported, name, content):
    (notice,) = imported(name, content).notices
    assert notice.line == 2 and "a date" in notice.message


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.csv", "a,b\n1,2\n", "no header row"),
        ("a.csv", 'source,target\n1,2\n"3,4\n', "line 3"),
        ("a.xlsx", "not a zip", "not an xlsx"),
        ("a.xlsx", "", "is empty"),
        ("a.csv", "source,target\n1,\0", "line 2 holds a NUL"),
        ("a.jsonl", '{"source": "1", "target": "1"}\n{"source": "1",}', "line 2: this is not valid JSON"),
        ("a.json", '[{"source": "1", "target": "1"},', "cut short"),
        ("a.xls", "", "Save it as xlsx"),
        ("a.tex", "Only $x$ inline.", "No steps"),
        ("a.txt", b"\x89PNG\0\0\0", "not a text file"),
    ],
)
def test_a_file_that_cannot_be_imported(imported, name, content, words):
    with pytest.raises(SmgseError, match=words):
        imported(name, content)


def test_size_limits_hold_after_unzipping_too(imported, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1 << 20)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", b" " * (2 << 20))
    for name, content in (("a.xlsx", packed.getvalue()), ("a.txt", b" " * (2 << 20))):
        with pytest.raises(SmgseError, match="1 MB, which is the limit"):
            imported(name, content)


_LATEX = [
    *PIECES,
    r"\begin{align}",
    r"\end{align}",
    r"\[",
    r"\]",
    "$$",
    r"\def\m",
    r"\newcommand{\m}[1]",
    r"\m",
    "&=",
    r"\intertext",
    "->",
    "\n\n",
    "\t",
]


@given(st.lists(st.sampled_from(_LATEX), max_size=25).map("".join), st.sampled_from(["", r"\["]))
def test_any_text_imports_with_each_unreadable_step_reported(text, opening):
    found = import_text(opening + text)
    try:
        for example in found.corpus.examples:
            list(map(read, example.texts))
    except SmgseError:
        assert any(notice.unreadable for notice in found.notices)


@pytest.mark.parametrize(
    ("name", "block"),
    [("many.tex", "\\[ {0}+1 = 3/4y \\] \\[ x = ({0} \\]\n"), ("many.txt", "{0}+1 -> 3/4y -> ({0}\n\n")],
)
def test_worker_processes_import_the_same(tmp_path, name, block):
    path = tmp_path / name
    path.write_text("".join(map(block.format, range(250))))
    with process_pool(2) as pool:
        found = import_file(path, executor=pool)
    assert found == import_file(path) and sum(notice.unreadable for notice in found.notices) == 250
