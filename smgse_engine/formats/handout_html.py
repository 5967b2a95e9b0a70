"""A worksheet as one HTML page with MathML, which needs no network and no script."""

import html

from smgse_engine.formats.worksheet import Worksheet, printable
from smgse_engine.typesetting.forms import NOTHING, Form, form_of

_LEAVES = {
    "number": "mn",
    "letter": "mi",
    "word": "mtext",
    "operator": "mo",
    "relation": "mo",
    "comma": "mo",
    "large": "mo",
}
_STYLE = """body { font: 17px/1.45 Georgia, serif; max-width: 46em; margin: 2em auto; padding: 0 1em; }
h2 { font-size: 1.05em; margin: 1.4em 0 .2em; } p { margin: .2em 0; white-space: pre-line; }
section { break-inside: avoid; } .key { break-before: page; margin-top: 3em; }
.step { margin: .55em 0 .55em 1.5em; } .note, footer { font-size: .85em; color: #555; }
.note { margin-left: 2em; } li { margin: .6em 0; } li math { margin-right: 2em; }
math { font-size: 1.15em; } .blank { border: 1px solid; margin: 0 .1em; }"""


def escaped(text: str) -> str:
    return html.escape(printable(text))


def mathml(form: Form) -> str:
    return f'<math displaystyle="true">{_element(form)}</math>'


def _element(form: Form) -> str:
    text, parts = escaped(form.text), [_element(part) for part in form.parts]
    inside = "".join(parts)
    match form.shape:
        case "row":
            return inside if len(parts) == 1 else f"<mrow>{inside}</mrow>"
        case "space":
            return '<mspace width="0.17em"></mspace>'
        case "blank":
            return '<mspace class="blank" width="1.9em" height="0.9em" depth="0.25em"></mspace>'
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
            return f"<mrow><mo>{escaped(form.text[0])}</mo>{inside}<mo>{escaped(form.text[1])}</mo></mrow>"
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
        f'<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{title}</title>\n<style>'
        f"\n{_STYLE}\n</style>\n<h1>{title}</h1>"
    ]
    for number, problem in enumerate(sheet.problems, 1):
        page.append(
            f"<section>\n<h2>{number}. {escaped(problem.example.title)}</h2>\n<p>{escaped(problem.example.notes)}</p>"
        )
        for step, tree in zip(problem.example.steps, problem.steps, strict=True):
            page.append(
                f'<div class="step">{mathml(form_of(tree, problem.blanks))}<span class="note">'
                f"{escaped(step.note)}</span></div>"
            )
        page.append("</section>")
    page.append('<h1 class="key">Answer key</h1>\n<ol>')
    page += [f"<li>{' '.join(mathml(form_of(step)) for step in problem.answer)}</li>" for problem in sheet.problems]
    page += ["</ol>", *(f"<footer>{escaped(credit)}</footer>" for credit in sheet.credits), "</html>\n"]
    return "\n".join(page)
