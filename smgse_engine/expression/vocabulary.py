"""The spellings that the reader accepts, each mapped to the one token it stands for."""

import re

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "  # noqa: SIM905
        "phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega ell infty partial".split(),
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩℓ∞∂",
        strict=True,
    )
)
ACCENTS = {"bar": "\u0304", "hat": "\u0302", "vec": "\u20d7"}

TRIGONOMETRIC = ("sin", "cos", "tan", "sec", "csc", "cot")
HYPERBOLIC = tuple(f"{name}h" for name in TRIGONOMETRIC)
#: Each function with the least and the most arguments that it takes.
FUNCTIONS = {
    **dict.fromkeys(TRIGONOMETRIC, (1, 1)),
    **{f"arc{name}": (1, 1) for name in TRIGONOMETRIC},
    **dict.fromkeys((*HYPERBOLIC, "ln", "log", "exp", "floor", "ceil", "det", "abs"), (1, 1)),
    **dict.fromkeys(("gcd", "lcm", "min", "max"), (2, 99)),
    "round": (1, 2),
    "root": (2, 2),
    "binom": (2, 2),
}

Spelling = tuple[str, str]  # a token's kind and its text


def _spellings(kind: str, text: str, spellings: str) -> dict[str, Spelling]:
    return dict.fromkeys(spellings.split(), (kind, text))


SIGNS: dict[str, Spelling] = {
    **{sign: (sign, sign) for sign in "+^_()[]|,;:!&"},
    **_spellings("-", "-", "- − – — ‐ ‑ ‒"),
    **_spellings("±", "±", r"± \pm +/- +/−"),
    **_spellings("±", "∓", r"∓ \mp"),
    **_spellings("*", "·", r"* · ⋅ ∙ • ∗ \cdot \ast \bullet \cdotp"),
    **_spellings("*", "×", r"× ✕ ✖ ⨯ \times"),
    **_spellings("/", "/", "/ ⁄ ∕"),
    **_spellings("÷", "÷", r"÷ \div"),
    **_spellings("^", "^", "** ˆ"),
    **_spellings("relation", "=", r"= == ≟"),
    **_spellings("relation", "<", r"< \lt"),
    **_spellings("relation", ">", r"> \gt"),
    **_spellings("relation", "≤", r"≤ <= =< ⩽ ≦ \le \leq \leqslant"),
    **_spellings("relation", "≥", r"≥ >= ⩾ ≧ \ge \geq \geqslant"),
    **_spellings("relation", "≠", r"≠ != =/= <> \ne \neq"),
    **_spellings("relation", "≈", r"≈ ~= ≃ \approx \simeq \doteq"),
    **_spellings(
        "arrow", "→", r"-> => → ⟶ ⇒ ⟹ ⇔ ∴ \therefore \to \rightarrow \longrightarrow \Rightarrow \implies \iff"
    ),
    **_spellings("or", "or", r"∨ \lor \vee"),
    **_spellings("and", "and", r"∧ \land \wedge"),
    **_spellings("⟨", "⟨", r"⟨ 〈 ‹ \langle"),
    **_spellings("⟩", "⟩", r"⟩ 〉 › \rangle"),
    **_spellings("[", "[", r"\lbrack"),
    **_spellings("]", "]", r"\rbrack"),
    **_spellings("\\{", "{", r"\{ \lbrace"),
    **_spellings("\\}", "}", r"\} \rbrace"),
    **_spellings("|", "|", r"∣ ‖ \| \vert \Vert \mid"),
    **_spellings("open|", "|", r"\lvert \lVert"),
    **_spellings("close|", "|", r"\rvert \rVert"),
    **_spellings("⌊", "⌊", r"⌊ \lfloor"),
    **_spellings("⌋", "⌋", r"⌋ \rfloor"),
    **_spellings("⌈", "⌈", r"⌈ \lceil"),
    **_spellings("⌉", "⌉", r"⌉ \rceil"),
    **_spellings("&", "&", r"\amp"),
    **_spellings(":", ":", r"\colon"),
    **_spellings("%", "%", r"% \%"),
    **_spellings("°", "°", r"° º ˚ \circ \degree \textdegree"),
    **_spellings("'", "'", r"' ′ ’ \prime"),
    **_spellings("'", "''", "″"),
    **_spellings("…", "…", r"… ... \ldots \dots \cdots"),
    **_spellings("row", "\\\\", r"\\ \cr"),
    **_spellings("frac", "frac", r"\frac \dfrac \tfrac \cfrac \sfrac \nicefrac"),
    **_spellings("frac", "binom", r"\binom \dbinom"),
    **_spellings("root", "", r"√ \sqrt \surd"),
    **_spellings("root", "3", "∛"),
    **_spellings("root", "4", "∜"),
    **_spellings("integral", "∫", r"∫ \int"),
    **_spellings("limit", "lim", r"\lim"),
    **_spellings("currency", "$", r"$ \$"),
    **_spellings("currency", "£", r"£ \pounds"),
    **_spellings("currency", "€", r"€ \euro"),
    **{sign: ("currency", sign) for sign in "¥₹¢"},
    **{f"\\{name}": ("function", name) for name in FUNCTIONS if name not in ("root", "binom")},
    **{f"\\{name}": ("name", letter) for name, letter in GREEK.items()},
    **{f"\\var{name}": ("name", GREEK[name]) for name in ("epsilon", "theta", "phi", "rho")},
    **{letter: ("name", letter) for letter in GREEK.values()},
    "∆": ("name", "Δ"),
    r"\lg": ("function", "log"),
}

#: Words that are recognised inside a run of letters, as in `2pir` and `xsinx`.
_INNER_WORDS: dict[str, Spelling] = {
    **{name: ("function", name) for name in FUNCTIONS},
    **{name: ("name", letter) for name, letter in GREEK.items() if len(name) > 3 or name == "pi"},
    "cosec": ("function", "csc"),
    "sqrt": ("root", ""),
    "cbrt": ("root", "3"),
}
INNER_WORD = re.compile("|".join(sorted(_INNER_WORDS, key=len, reverse=True)) + "|.")
#: Words that are recognised when they stand alone.
WORDS: dict[str, Spelling] = {
    **_INNER_WORDS,
    **{name.capitalize(): ("function", name) for name in FUNCTIONS},
    **{f"a{name}": ("function", f"arc{name}") for name in ("sin", "cos", "tan")},
    **{name: ("name", GREEK[name]) for name in ("phi", "rho", "tau")},
    "lg": ("function", "log"),
    **_spellings("name", "∞", "inf infinity"),
    **_spellings("name", "π", "Pi PI"),
    **_spellings("root", "", "Sqrt SQRT"),
    **_spellings("or", "or", "or OR"),
    **_spellings("and", "and", "and AND"),
    **_spellings("integral", "∫", "int integral"),
    **_spellings("limit", "lim", "lim"),
    **_spellings("*", "×", "of"),
    **_spellings("°", "°", "deg degrees"),
}

#: Plain words that are taken as units after a number and a space.
UNIT = re.compile(
    r"mm|cm|dm|km|in|ft|yd|mi|mg|kg|lbs?|oz|m[lL]|gal|ms|sec|min|hrs?|mph|rad|inch(es)?|feet|foot"
    r"|(metre|meter|mile|yard|gram|pound|litre|liter|second|minute|hour|day|week|year|dollar|cent|unit)s?"
)
UNIT_LETTERS = "mgshL"

#: Commands that change only the look, each with the number of its leading arguments to drop.
#: An argument that follows those is ordinary maths.
DECORATION = {
    **dict.fromkeys(
        r"\, \; \: \! \> \quad \qquad \enspace \thinspace \displaystyle \textstyle \scriptstyle \limits "  # noqa: SIM905
        r"\nolimits \strut \mathstrut \nonumber \notag \checkmark \big \Big \bigg \Bigg \bigl \Bigl \biggl "
        r"\Biggl \bigr \Bigr \biggr \Biggr \middle \( \) \[ \] \boxed \fbox \cancel \bcancel \xcancel "
        r"\underline \mathbin \mathrel \mathord \mathop \mathopen \mathclose \mathbf \mathit \mathsf \bm "
        r"\boldsymbol \overrightarrow \ensuremath \smash \overbrace \underbrace \rm \bf".split(),
        0,
    ),
    **dict.fromkeys(
        r"\color \textcolor \colorbox \phantom \hphantom \vphantom \hspace \label \tag \overset \underset "  # noqa: SIM905
        r"\stackrel \cancelto".split(),
        1,
    ),
    r"\fcolorbox": 2,
    r"\definecolor": 3,
}
TEXT_COMMANDS = frozenset({r"\text", r"\textrm", r"\textit", r"\textbf", r"\mbox", r"\mathrm", r"\operatorname"})
MATRICES = frozenset({"matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "smallmatrix", "array"})

SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱˣʸᵃᵇᵏᵐᵗ", "0123456789+-()nixyabkmt", strict=True))
SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉₊₋ₙᵢₓₐₖ", "0123456789+-nixak", strict=True))
VULGAR_FRACTIONS = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒"
