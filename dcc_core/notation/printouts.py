"""What other programs print around a value: prompts, sizes, frames and needless decimals.

Each replacement keeps the length of the text, so that a refusal can still point into the original.
"""

import re
from itertools import islice

_NUMBER = r"[0-9]{1,6}"
# Each form comes with a piece of text that it must contain, which is quicker to look for.
_DECORATIONS = [
    (clue, re.compile(form, re.VERBOSE))
    for clue, form in (
        # The prompts of Mathematica, Maxima and R.
        (
            "",
            rf"""\A\s*+(?: (?:In|Out)\[{_NUMBER}\](?://\w{{1,20}})?:?= | \(%[io]{_NUMBER}\)
                     | \[1\](?=\ ++[0-9"]) )""",
        ),
        # The size above an array: MATLAB's "ans = 1×5", or Julia's "1×5 Matrix{Int64}:".
        (
            "\n",
            rf"""\A\s*+(?: \w{{1,30}}\ =\ {_NUMBER}[*x]{_NUMBER}(?:\ [a-z][\w\ ]{{3,30}})?(?=\n\s)
                     | {_NUMBER}[*x]{_NUMBER}\ [A-Za-z]{{4}}[^\n]{{0,200}}+(?=\n) )""",
        ),
        # Macaulay2's type below a value, with the line of its exponents.
        (" : ", rf"\n(?:\n\ [\ 0-9]{{1,80}}+\n\n?)?o{_NUMBER}\ :\ [A-Z][^\n]{{0,200}}+\s*+\Z"),
        # MATLAB's break in a long row.
        ("Column", r"\n{0,4}\ {0,8}Columns?\ \d++(?:\ (?:through|and)\ \d++)?:?\n{2,4}"),
    )
]
# Macaulay2's | z 1 |, Maple's <z | 1> and <z, 1>, and one row of a Markdown table.
_FRAME = re.compile(
    r"^(?P<label>(?:\w{1,30} :?=)? *+)\|(?P<inside>[^|\n]*+)\|(?= *+$)", re.MULTILINE
)
_ANGLES = re.compile(r"\s*+(?:\w{1,30} :?= )?<.*>\s*+")
_MAPLE_INDEX = re.compile(r"\(([0-9]{1,6})\) =")
_ONE_ROW = re.compile(r"\s*+[^\n,;\t]*+\s*+")
# "1.000" is left alone, since its point may separate thousands.
_FLOAT = re.compile(
    r"(?<![\w.])(?:(?P<first>[0-9])\.?(?P<digits>(?<=\.)[0-9]{1,30}+|)[eE]\+?(?P<exponent>[0-9]{1,2}+)"
    r"|(?P<whole>[0-9]{1,15}+)\.0{4,30}+)(?![\w.])"
)

_RAISED_LINE = re.compile(r"^[\[(]? ++[0-9][ 0-9]*+[\])]?\r?\n(?=([^\r\n]++))", re.MULTILINE)
_FORMULA = r"[ 0-9zaD+*⋅()-]{1,2000}+"
_FRACTION_BAR = re.compile(rf"^({_FORMULA})\r?\n *+(-++) *+\r?\n({_FORMULA})\r?$", re.MULTILINE)
_BOX_DRAWING = re.compile("[─⎛-⎭]")
_MOST_LINES_CHECKED = 2_000

DRAWN = "drawn over several lines, as by SymPy's pprint; paste what print() or str() gives"


def without_decorations(text: str) -> str:
    """Return the text with blanks in place of another program's prompts, sizes and frames."""
    for clue, decoration in _DECORATIONS:
        if clue in text:
            text = decoration.sub(lambda match: " " * len(match[0]), text)
    if "<" in text and _ANGLES.fullmatch(text):
        text = text.replace("<", "[").replace(">", "]")
    if "{(1) =" in text:
        text = _without_maple_indices(text)
    if "|" in text:
        text = _FRAME.sub(r"\g<label> \g<inside> ", text)
        if _ONE_ROW.fullmatch(text):
            text = re.sub(r"\A(\s*+)\||\|(?=\s*+\Z)", r"\1 ", text).replace("|", ",")
    return with_whole_floats(text)


def _without_maple_indices(text: str) -> str:
    """Blank the indices of Vector(2, {(1) = z, (2) = 1}), provided that none is left out."""
    indices = _MAPLE_INDEX.findall(text)
    if indices != [str(j + 1) for j in range(len(indices))]:
        return text
    return _MAPLE_INDEX.sub(lambda match: " " * len(match[0]), text)


def with_whole_floats(text: str) -> str:
    """Return the text with integers in place of floats such as 3.0000 and 1.20000e+01.

    A float stays if it is not whole, or has too few digits to show that it was not rounded.
    """
    return _FLOAT.sub(_as_integer, text) if "." in text or "E+" in text or "e+" in text else text


def _as_integer(match: re.Match[str]) -> str:
    if match["whole"]:
        return match["whole"].ljust(len(match[0]))
    digits, exponent = match["digits"], int(match["exponent"])
    if exponent > min(len(digits), 14) or digits[exponent:].strip("0"):
        return match[0]
    return str(int(match["first"] + digits[:exponent])).ljust(len(match[0]))


def find_drawing(text: str) -> tuple[int, bool] | None:
    """Find a formula that is drawn in two dimensions, with raised exponents or a fraction bar.

    Returns:
        Its offset, and whether it is certainly a drawing and no column with stray blanks.
    """
    if not text.isascii() and (box := _BOX_DRAWING.search(text)):
        return box.start(), True
    if "\n" not in text:
        return None
    doubtful = None
    for line in islice(_RAISED_LINE.finditer(text), _MOST_LINES_CHECKED):
        numbers = list(islice(re.finditer("[0-9]+", line[0]), _MOST_LINES_CHECKED))
        if all(_is_raised(number, line[1]) for number in numbers):
            offset = line.start() + numbers[0].start()
            if line[1][numbers[0].end() :].strip():
                return offset, True
            doubtful = doubtful or (offset, False)
    for bar in islice(_FRACTION_BAR.finditer(text), _MOST_LINES_CHECKED) if "-" in text else ():
        if len(bar[2]) == max(len(bar[1].strip()), len(bar[3].strip())):
            return bar.start(2), True
    return doubtful


def _is_raised(number: re.Match[str], below: str) -> bool:
    """Return whether the line below has a base just before the number, and a hole under it."""
    start, end = number.span()
    has_base = below[start - 1 : start] in ("z", "a", "x", "D", ")")
    return has_base and not below[start:end].strip() and below[end : end + 1] in " ,)]*⋅/"
