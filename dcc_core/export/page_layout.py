"""Values set in LaTeX so that they stay on the page, however wide they are."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, takewhile

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.word import Word
from dcc_core.decoding.trace import Value
from dcc_core.notation.style import LATEX, array_latex

# The most characters of LaTeX that one matrix gets.
ROOM_FOR_A_MATRIX = 30_000
# The width that a value gets, in points: a line of 450 pt also holds the value's name.
_ROOM = 360.0
_COLUMN_GAP = 10.0
_ROWS_ON_A_PAGE = 16
# A longer polynomial keeps only its ends: nobody reads it, and TeX's memory is fixed.
_MOST_TERMS = 200
_KEPT_TERMS = 10

_EXPONENT = re.compile(r"\^\{([0-9]+)\}")

PREAMBLE = r"""% Mathematics that breaks across lines, after a plus sign or a comma.
\newenvironment{flowing}
  {\par\addvspace{1ex}\raggedright\leftskip=4em \parindent=-2em \lineskip=1.2ex
   \lineskiplimit=1.2ex}
  {\par\addvspace{1.5ex}}"""


def show(symbol: str, value: Value | RationalFunction) -> str:
    """Return the paragraphs of LaTeX that say `symbol` = `value`."""
    if isinstance(value, RationalFunction):
        return _flowing([f"{symbol} = {_breakable(value)}"])
    if isinstance(value, Matrix):
        return _matrix(symbol, value)
    if isinstance(value, Word):
        return _word(symbol, value)
    if isinstance(value, OrePolynomial):
        return _operator(symbol, value)
    if isinstance(value, int):
        return _flowing([f"{symbol} = {value}"])
    return _flowing([rf"{symbol} = \{{{_commas(list(map(str, value)))}\}}"])


def leading_rows(symbol: str, matrix: Matrix, characters: int) -> str:
    """Show as many rows of the matrix as fit in so many characters of LaTeX, and at least one."""
    sizes = accumulate(len(row.latex()) for row in matrix)
    kept = max(1, len(list(takewhile(lambda size: size <= characters, sizes))))
    height, width = matrix.shape
    if kept >= height:
        return show(symbol, matrix)
    rows = range(kept)
    return (
        f"${symbol}$ is {height} by {width}, too long to print beyond {_span('row', rows)}.\n"
        + show(_indexed(symbol, f"i < {kept}"), matrix.submatrix(rows, range(width)))
    )


def _flowing(lines: Sequence[str]) -> str:
    body = "\n\n".join(f"$\\displaystyle {line}$" for line in lines)
    return f"\\begin{{flowing}}\n{body}\n\\end{{flowing}}"


def _commas(parts: Sequence[str]) -> str:
    return ",\\allowbreak\\; ".join(parts)


def _width(element: RationalFunction) -> float:
    """Estimate the width of the element in points, in 10 pt type."""
    return max(map(_polynomial_width, (element.numerator, element.denominator))) + 3


def _polynomial_width(polynomial: Polynomial) -> float:
    text = polynomial.latex().replace("\\left", "0").replace("\\right", "")
    raised = sum(4.0 * len(digits) + 0.5 for digits in _EXPONENT.findall(text))
    level = _EXPONENT.sub("", text).replace(" ", "")
    return raised + 5.2 * len(level) + 7.2 * level.count("+")


def _breakable(element: RationalFunction) -> str:
    """Return a fraction if it fits on a line, and else a quotient of sums, which TeX can break."""
    if _width(element) <= _ROOM:
        latex = element.latex()
        return f"{{{latex}}}" if "+" in latex else latex
    if element.denominator.degree == 0:
        return _long_sum(element.numerator)
    top, bottom = _long_sum(element.numerator), _long_sum(element.denominator)
    return rf"\bigl({top}\bigr) \big/ \allowbreak \bigl({bottom}\bigr)"


def _long_sum(polynomial: Polynomial) -> str:
    terms = LATEX.polynomial_terms(polynomial.base, polynomial.coefficients)
    if len(terms) > _MOST_TERMS:
        gap = rf"\cdots \text{{({len(terms) - 2 * _KEPT_TERMS} terms)}} \cdots"
        terms = [*terms[:_KEPT_TERMS], gap, *terms[-_KEPT_TERMS:]]
    return " + ".join(terms).replace("\\left", "").replace("\\right", "")


def _indexed(symbol: str, index: object) -> str:
    name = symbol if re.fullmatch(r"\\?[A-Za-z]+", symbol) else f"({symbol})"
    return f"{name}_{{{index}}}"


def _word(symbol: str, word: Word) -> str:
    entries = ["{?}" if j in word.erasures else _breakable(f) for j, f in enumerate(word)]
    if all(_width(f) <= _ROOM / 2 for f in word):
        size = "\\bigg" if any("\\frac" in entry for entry in entries) else "\\big"
        return _flowing([f"{symbol} = {size}l({_commas(entries)}{size}r)"])
    return _flowing([f"{_indexed(symbol, j)} = {entry}" for j, entry in enumerate(entries)])


def _operator(symbol: str, operator: OrePolynomial) -> str:
    coefficients = operator.coefficients
    if all(_width(f) <= _ROOM for f in coefficients):
        terms = LATEX.terms([f.latex() for f in coefficients], "x")
        return _flowing([f"{symbol} = {' + '.join(terms)}"])
    total = rf"{symbol} = \sum_{{i=0}}^{{{operator.degree}}} {_indexed(symbol, 'i')}\, x^i"
    lines = (f"{_indexed(symbol, i)} = {_breakable(f)}" for i, f in enumerate(coefficients))
    return _flowing([total, *lines])


def _matrix(symbol: str, matrix: Matrix) -> str:
    height, width = matrix.shape
    if not height or not width:
        return f"${symbol}$ is empty: it has {height} rows and {width} columns."
    widths = [max(map(_width, column)) + _COLUMN_GAP for column in matrix.transpose()]
    if max(widths) > _ROOM:
        return f"${symbol}$ is {height} by {width}. Its non-zero entries are:\n" + _flowing(
            [
                f"{_indexed(symbol, f'{i},{j}')} = {_breakable(row[j])}"
                for i, row in enumerate(matrix)
                for j in row.support
            ]
        )
    blocks = [
        (range(top, min(top + _ROWS_ON_A_PAGE, height)), columns)
        for top in range(0, height, _ROWS_ON_A_PAGE)
        for columns in _column_groups(widths)
    ]
    if len(blocks) == 1:
        return f"\\[ {symbol} = {_array(matrix, *blocks[0])} \\]"
    return f"${symbol}$ is {height} by {width}, and is shown in parts.\n\n" + "\n\n".join(
        f"In {_span('row', rows)} and {_span('column', columns)}:\n"
        f"\\[ {_array(matrix, rows, columns)} \\]"
        for rows, columns in blocks
    )


def _column_groups(widths: Sequence[float]) -> Iterator[range]:
    """Cut the columns into runs that each fit the width of the page."""
    start = 0
    for end in range(1, len(widths)):
        if sum(widths[start : end + 1]) > _ROOM:
            yield range(start, end)
            start = end
    yield range(start, len(widths))


def _array(matrix: Matrix, rows: range, columns: range) -> str:
    entries = [[matrix[i, j].latex() for j in columns] for i in rows]
    # An open side shows where the matrix goes on.
    left = "(" if columns.start == 0 else "."
    right = ")" if columns.stop == matrix.shape[1] else "."
    array = array_latex(entries, left, right)
    return array.replace("\\frac", "\\dfrac").replace("[0.8ex] ", "[2.4ex]\n")


def _span(noun: str, indices: range) -> str:
    return f"{noun}s {indices[0]}--{indices[-1]}" if len(indices) > 1 else f"{noun} {indices[0]}"
