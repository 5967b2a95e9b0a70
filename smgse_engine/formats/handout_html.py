"""A worksheet as one HTML page with MathML, which needs no network and no script."""

import html
from collections.abc import Iterator

from smgse_engine.formats.worksheet import Worksheet, printable
from smgse_engine.typesetting.forms import NOTHING, Form, form_of, terms

_LEAVES = {
    "number": "mn",
    "letter": "mi",
    "word": "mtext",
    "operator": "mo",
    "relation": "mo",
    "comma": "mo",
    "large": "mo",
}
_TALL = {"fraction", "stack", "table", "large", "under"}
_LONG = 40  # characters of maths, which fit on one line of any page
_STYLE = """body { font: 17px/1.45 Georgia, serif; max-width: 46em; margin: 2em auto; padding: 0 1em; }
body { overflow-wrap: anywhere; } h1 { font-size: 1.6em; line-height: 1.2; }
h2 { font-size: 1.05em; margin: 1.4em 0 .2em; } p { margin: .2em 0; white-space: pre-line; }
section, li { break-inside: avoid; } .key { break-before: page; margin-top: 3em; }
.step { display: flex; flex-wrap: wrap; align-items: baseline; gap: .2em 2em; margin: .8em 0 .8em 1.5em; }
.note, footer { font-size: .85em; color: #555; } .note { flex: 1 16em; white-space: pre-line; }
li { margin: .9em 0; padding-left: .6em; } li > span { margin-right: 2em; }
math { font-size: 1.15em; } .blank { border: 1px solid; margin: .1em; }"""


def escaped(text: str) -> str:
    return html.escape(printable(text))


def mathml(form: Form) -> str:
    """Browsers do not break a formula over lines, so a long one is written as a formula for each term."""
    first, *rest = terms(form) if sum(len(part.text) for part in _walk(form)) > _LONG else [form]
    # The empty operand keeps the spacing of a sign that starts a piece.
    pieces = [first, *(term._replace(parts=(Form("letter"), *term.parts)) for term in rest)]
    formulas = (f'<math displaystyle="true">{_element(piece)}</math>' for piece in pieces)
    return f"<span>{'<wbr>'.join(formulas)}</span>"


def _walk(form: Form) -> Iterator[Form]:
    yield form
    for part in form.parts:
        yield from _walk(part)


def _element(form: Form) -> str:
    text, parts = escaped(form.text), [_element(part) for part in form.parts]
    inside = "".join(parts)
    match form.shape:
        case "row":
            return inside if len(parts) == 1 else f"<mrow>{inside}</mrow>"
        case "space":
            return '<mspace width="0.17em"></mspace>'
        case "blank":
            # A space alone is no operand, and the signs beside it would lose their spacing.
            return '<mrow><mi></mi><mspace class="blank" width="1.9em" height="0.9em" depth="0.25em"></mspace></mrow>'
        case "sign":
            return f'<mo lspace="0" rspace="0">{text}</mo>'
        case "fraction":
            return f"<mfrac>{inside}</mfrac>"
        case "stack":
            return f'<mfrac linethickness="0">{inside}</mfrac>'
        case "under":
            return f"<munder>{inside}</munder>"
        case "radical":
            return f"<msqrt>{parts[0]}</msqrt>" if form.parts[1] == NOTHING else f"<mroot>{inside}</mroot>"
        case "fence":
            # Chromium makes a bracket that may stretch as wide as its largest size.
            tall = any(part.shape in _TALL for part in _walk(form))
            left, right = (f'<mo stretchy="{str(tall).lower()}">{escaped(sign)}</mo>' for sign in form.text)
            return f"<mrow>{left}{inside}{right}</mrow>"
        case "table":
            rows = ("".join(f"<mtd>{_element(cell)}</mtd>" for cell in row.parts) for row in form.parts)
            return f"<mtable>{''.join(f'<mtr>{row}</mtr>' for row in rows)}</mtable>"
        case "scripts":
            lower, upper = (part != NOTHING for part in form.parts[1:])
            tag = "m" + "sub" * lower + "sup" * upper
            return f"<{tag}>{parts[0]}{parts[1] * lower}{parts[2] * upper}</{tag}>" if lower or upper else parts[0]
    return f"<{_LEAVES[form.shape]}>{text}</{_LEAVES[form.shape]}>"


def html_handout(sheet: Worksheet) -> str:
    title = escaped(sheet.title)
    page = [
        f'<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{title}</title>\n'
        '<meta name="viewport" content="width=device-width">\n<style>'
        f"\n{_STYLE}\n</style>\n<h1>{title}</h1>"
    ]
    for number, problem in enumerate(sheet.problems, 1):
        page.append(
            f"<section>\n<h2>{number}. {escaped(problem.example.title)}</h2>\n<p>{escaped(problem.example.notes)}</p>"
        )
        for step, tree in zip(problem.example.steps, problem.steps, strict=True):
            note = f'<span class="note">{escaped(step.note)}</span>' if step.note else ""
            page.append(f'<div class="step">{mathml(form_of(tree, problem.blanks))}{note}</div>')
        page.append("</section>")
    page.append('<h1 class="key">Answer key</h1>\n<ol>')
    page += [f"<li>{' '.join(mathml(form_of(step)) for step in problem.answer)}</li>" for problem in sheet.problems]
    page += ["</ol>", *(f"<footer>{escaped(credit)}</footer>" for credit in sheet.credits), "</html>\n"]
    return "\n".join(page)
