"""A worksheet as a LaTeX document, which needs only the packages of a basic TeX installation."""

import re

from smgse_engine.expression import Expression, Node
from smgse_engine.expression.vocabulary import GREEK
from smgse_engine.formats.worksheet import Worksheet, latex_with, printable

_ESCAPES = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "\n": " ",
    **{letter: rf"\ensuremath{{\{name}}}" for name, letter in GREEK.items()},
    **{
        sign: rf"\ensuremath{{{maths}}}"
        for sign, maths in zip(
            "−≤≥≠≈→√∫", ("-", r"\le", r"\ge", r"\ne", r"\approx", r"\to", r"\surd", r"\int"), strict=True
        )
    },
}
_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage{amsmath,iftex}
\usepackage[margin=2.2cm]{geometry}
\newcommand{\blank}{\boxed{\vphantom{0}\hspace{1.6em}}}
\setlength{\parindent}{0pt}
\allowdisplaybreaks"""
# pdfLaTeX stops at a character that it has no glyph for. This shows the character's code instead.
_FALLBACK = r"""\ifPDFTeX
\newcommand{\fallback}[2]{\ifcsname u8:\detokenize{#1}\endcsname\else\DeclareUnicodeCharacter{#2}{[U+#2]}\fi}
%s
\fi"""


def escaped(text: str) -> str:
    return "".join(_ESCAPES.get(character, character) for character in printable(text))


def _lines(steps: list[Expression], blanks: set[Node], notes: list[str]) -> str:
    rows = [
        "& "
        + latex_with(step, {node: r"\blank " for node in step.numerals if node in blanks})
        + (rf" && \parbox[t]{{6cm}}{{\small {escaped(note)}}}" if note else " &&")
        for step, note in zip(steps, notes, strict=True)
    ]
    return "\\begin{flalign*}\n\\quad " + " \\\\\n".join(rows) + "\n\\end{flalign*}"


def latex_handout(sheet: Worksheet) -> str:
    body = [rf"\section*{{{escaped(sheet.title)}}}"]
    for number, problem in enumerate(sheet.problems, 1):
        example = problem.example
        body += [rf"\subsection*{{{number}. {escaped(example.title)}}}", escaped(example.notes)]
        body.append(_lines(problem.steps, problem.blanks, [step.note for step in example.steps]))
    body += [r"\clearpage", r"\section*{Answer key}"]
    for number, problem in enumerate(sheet.problems, 1):
        answers = r",\quad ".join(rf"$\displaystyle {latex_with(step, {})}$" for step in problem.answer)
        body.append(rf"\textbf{{{number}.}}\quad {answers}\par\medskip")
    body += [rf"\par\bigskip{{\footnotesize {escaped(credit)}\par}}" for credit in sheet.credits]
    text = "\n".join(body)
    foreign = [rf"\fallback{{{c}}}{{{ord(c):04X}}}" for c in sorted(set(re.findall(r"[^\x00-\x7f]", text)))]
    # The older encoding has no guillemets or eths, and stops at them.
    encoding = [r"\ifPDFTeX\usepackage[T1]{fontenc}\fi", _FALLBACK % "\n".join(foreign)] if foreign else []
    return "\n".join([_PREAMBLE, *encoding, r"\begin{document}", text, "\\end{document}\n"])
