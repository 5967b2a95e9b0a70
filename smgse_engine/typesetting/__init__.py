"""Two-dimensional maths, without Qt or TeX. The window, the HTML and the PDF all start from here."""
