"""Bounds on input. Each is far above what authors bring; past one, the refusal names it."""

MAX_LENGTH = 5_000  # characters in one expression
MAX_NESTING = 40  # brackets, fractions, roots and powers inside one another
MAX_DEPTH = 150  # levels of the tree; each term of a long sum adds one
MAX_NODES = 800  # numerals, letters and operations in one expression
MAX_NUMERALS = 200  # in one expression
MAX_DIGITS = 1_000  # in a numeral, or in the numerator or denominator of a result
MAX_FILE_BYTES = 200 << 20  # of a file that is read, and of a workbook once it is unzipped
MAX_EXPANSIONS = 2_000  # uses of macros in one row of LaTeX
MAX_EXPANDED = 50_000  # characters in that row once they are expanded
