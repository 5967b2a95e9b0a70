"""Runs the manual's examples.

A page's blocks run in order, in an empty folder with a copy of `corpus/`. A `console` block holds commands
and their output, where `...` stands for anything. A `pycon` block is a doctest. A block with
`title="name"` is written to that file.
"""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

import smgse_engine
from smgse_engine import limits
from smgse_engine.cli import smgse

ROOT = Path(__file__).parent.parent
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
TEXT = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}
BLOCK = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def _run_commands(block):
    for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, expected = entry.partition("\n")
        program, *arguments = shlex.split(command)
        assert program == "smgse"
        result = CliRunner().invoke(smgse, arguments, catch_exceptions=False)
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(expected, result.output, flags), f"{command}\n{result.output}"


@pytest.mark.parametrize("page", [name for name, text in TEXT.items() if re.search("```(console|pycon)", text)])
def test_examples_print_what_the_page_says(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "corpus", tmp_path / "corpus")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, title, block in BLOCK.findall(TEXT[page]):
        if title:
            Path(title).write_text(block, encoding="utf-8")
        elif language == "console":
            _run_commands(block)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page, page, 0)
            assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False).failed
            names = test.globs


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\((?!https?:)([^)#\s]+)[^)]*\)", re.sub(r"`[^`]*`", "", BLOCK.sub("", TEXT[page])))
    assert [link for link in links if not (PAGES[page].parent / link).exists()] == []


def test_the_readme_lists_every_page():
    assert [name for name in PAGES if name != "README.md" and f"(docs/{name})" not in TEXT["README.md"]] == []


def test_every_public_name_command_and_flag_is_in_the_manual():
    assert [name for name in smgse_engine.__all__ if f"`{name}" not in TEXT["python.md"]] == []
    for name in smgse.list_commands(None):
        flags = [
            max(option.opts, key=len) for option in smgse.get_command(None, name).params if option.opts[0][0] == "-"
        ]
        assert [word for word in (f"`{name}", *flags) if word not in TEXT["commands.md"]] == []


def test_the_stated_limits_are_the_real_ones():
    stated = re.findall(r"^\|.*\| ([\d,]+)( MiB)? \|$", TEXT["limits.md"], re.MULTILINE)
    real = [value for name, value in vars(limits).items() if name.startswith("MAX_")]
    assert set(real) <= {int(number.replace(",", "")) << 20 * bool(unit) for number, unit in stated}


def _code_rows(section):
    table = TEXT["syntax.md"].split(section)[1].split("\n\n")[0]
    return [re.findall("`(.+?)`", line) for line in table.split("\n")[2:]]


def test_the_syntax_page_shows_what_is_read():
    for text in (text for row in _code_rows("| For |") for text in row):
        assert smgse_engine.read(text).root
    for typed, meant, *others in _code_rows("| Typed |"):
        tree = smgse_engine.read(typed)
        assert tree.warnings and smgse_engine.to_text(tree) == meant
        assert tree.root.shape() not in [smgse_engine.read(other).root.shape() for other in others]
