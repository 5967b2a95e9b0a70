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
    # TeX would join these with their neighbours into dashes, guillemets and inverted marks.
    "-": "-{}",
    ",": ",{}",
    "`": r"\textasciigrave{}",
    "\n": " ",
    **{letter: rf"\ensuremath{{\{name}}}" for name, letter in GREEK.items()},
    **{
        sign: rf"\ensuremath{{{maths}}}"
        for sign, maths in zip(
            "−≤≥≠≈→√∫", ("-", r"\le", r"\ge", r"\ne", r"\approx", r"\to", r"\surd", r"\int"), strict=True
        )
    },
}
_PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage{amsmath,iftex}
\usepackage[margin=2.2cm]{geometry}
\ifPDFTeX
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\fi
\newcommand{\blank}{\text{\fboxsep=.3em\,\rule[-.5em]{0pt}{1.65em}\fbox{\vphantom{0}\hspace{1.5em}}\,}}
% A step breaks over lines where it must. Its note stands beside it if there is room, and else below.
\newcommand{\step}[2]{\par\nopagebreak[3]\vspace{7pt}{\leftskip=1.5em\hangindent=2em\lineskiplimit=5pt\lineskip=5pt
  $\displaystyle #1$#2\par}}
\newcommand{\note}[1]{\hskip2em\parbox[t]{.6\linewidth}{\raggedright\small #1}}
\newcommand{\answer}[2]{\par\vspace{7pt}{\hangindent=2.5em\lineskiplimit=5pt\lineskip=5pt
  \makebox[2.5em][l]{\textbf{#1.}}#2\par}}
\raggedright"""
_LONG_WORD = 24  # characters; a longer run, such as a web address, may break anywhere
# pdfLaTeX stops at a character that it has no glyph for. This shows the character's code instead.
_FALLBACK = r"""\ifPDFTeX
\newcommand{\fallback}[2]{\ifcsname u8:\detokenize{#1}\endcsname\else\DeclareUnicodeCharacter{#2}{[U+#2]}\fi}
%s
\fi"""


def escaped(text: str) -> str:
    return "".join(
        (r"\allowbreak{}" if len(word) > _LONG_WORD or _is_foreign(word) else "").join(_ESCAPES.get(c, c) for c in word)
        for word in re.split(r"(\s)", printable(text))
    )


def _is_foreign(word: str) -> bool:
    """Whether it is in a script without spaces, or one that pdfLaTeX shows as long codes."""
    return sum(character > "\u036f" for character in word) > 3


def _paragraphs(text: str) -> str:
    return "\\par\\nopagebreak[3]\n".join(escaped(line) for line in text.split("\n") if line.strip())


def _step(step: Expression, blanks: set[Node], note: str) -> str:
    maths = latex_with(step, {node: r"\blank " for node in step.numerals if node in blanks})
    remark = rf"\note{{{_paragraphs(note)}}}" if note.strip() else ""
    return rf"\step{{{maths}}}{{{remark}}}"


def latex_handout(sheet: Worksheet) -> str:
    body = [rf"\section*{{{escaped(sheet.title)}}}"]
    for number, problem in enumerate(sheet.problems, 1):
        example = problem.example
        body += [rf"\subsection*{{{number}. {escaped(example.title)}}}", _paragraphs(example.notes)]
        body += [
            _step(tree, problem.blanks, step.note) for step, tree in zip(example.steps, problem.steps, strict=True)
        ]
        body.append(r"\filbreak")  # the next example starts a new page unless all of it fits on this one
    body += [r"\clearpage", r"\section*{Answer key}"]
    for number, problem in enumerate(sheet.problems, 1):
        answers = r"\hskip2em ".join(rf"$\displaystyle {latex_with(step, {})}$" for step in problem.answer)
        body.append(rf"\answer{{{number}}}{{{answers}}}")
    body += [rf"\par\bigskip{{\footnotesize {escaped(credit)}\par}}" for credit in sheet.credits]
    text = "\n".join(body)
    foreign = [rf"\fallback{{{c}}}{{{ord(c):04X}}}" for c in sorted(set(re.findall(r"[^\x00-\x7f]", text)))]
    fallback = [_FALLBACK % "\n".join(foreign)] if foreign else []
    return "\n".join([_PREAMBLE, *fallback, r"\begin{document}", text, "\\end{document}\n"])
