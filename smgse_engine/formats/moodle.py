"""Moodle XML: a cloze question for each example, with one numeric blank for each changed number."""

import html
import re
import xml.etree.ElementTree as ET

from openpyxl.utils import get_column_letter

from smgse_engine.formats.worksheet import Problem, Worksheet, latex_with, printable


def _words(text: str) -> str:
    """Moodle would take braces for a blank, and `\\(` or `$$` for maths unless told not to."""
    safe = re.sub(r"[{}\\$]", lambda found: f"&#{ord(found[0])};", html.escape(printable(text)))
    return f'<span class="nolink">{safe}</span>'


def _question_text(problem: Problem) -> str:
    # A blank cannot stand inside a formula, so each is a lettered box there with its field underneath.
    letters = {node: get_column_letter(place) for place, node in enumerate(problem.changed, 1)}
    boxed = dict(letters)
    for copy, original in problem.copies.items():  # a later copy would give the answer away
        if original in boxed:
            boxed[copy] = boxed[original]
    parts = [f"<p>{_words(problem.example.notes)}</p>"] if problem.example.notes else []
    for step, tree in zip(problem.example.steps, problem.steps, strict=True):
        own = [node for node in tree.numerals if node in letters]
        formula = latex_with(
            tree, {node: rf"\boxed{{\text{{{boxed[node]}}}}}" for node in tree.numerals if node in boxed}
        )
        parts.append(rf"<p>\(\displaystyle {html.escape(formula)}\) {_words(step.note) if step.note else ''}</p>")
        if own:
            parts.append(f"<p>{' '.join(f'{letters[node]} = {{1:NUMERICAL:={node.label}:0}}' for node in own)}</p>")
    return "\n".join(parts + [f"<p><small>{_words(problem.example.credit)}</small></p>"] * bool(problem.example.credit))


def moodle_xml(sheet: Worksheet) -> bytes:
    """Moodle refuses a cloze question without a blank, so an example with no changed number is a description."""
    quiz = ET.Element("quiz")
    for problem in sheet.problems:
        example = problem.example
        question = ET.SubElement(quiz, "question", type="cloze" if problem.changed else "description")
        name = f"{example.title} ({example.id})" if example.title else example.id
        ET.SubElement(ET.SubElement(question, "name"), "text").text = printable(name)
        ET.SubElement(ET.SubElement(question, "questiontext", format="html"), "text").text = _question_text(problem)
    ET.indent(quiz)
    return bytes(ET.tostring(quiz, encoding="UTF-8", xml_declaration=True)) + b"\n"
