"""A pasted text, cleaned of typography and LaTeX, and refusals that point into it.

Every replacement keeps the length, so an offset into the clean text is one into the original.
"""

import json
import re
import unicodedata
from typing import NamedTuple

from dcc_core.errors import InvalidInput
from dcc_core.limits import MAX_NESTING, MAX_TEXT_LENGTH
from dcc_core.notation.printouts import without_decorations

# A list is counted this far, to say how long it is; no code is nearly as long.
MAX_ENTRIES = 10_000

_LOOK_ALIKES = {
    "-": "−‐‑‒–—﹣",
    "*": "·⋅∙•×∗⁎",
    "/": "÷∕⁄",
    "^": "ˆ",
    "(": "⟨",
    ")": "⟩",
    '"': "“”„",
    "'": "‘’`",
    "\n": "\x85\u2028\u2029",
    " ": "\u200b\u200c\u200d\u200e\u200f\u2060\u2062\ufeff",
}
_PLAIN = {character: plain for plain, group in _LOOK_ALIKES.items() for character in group}

# Comments, Markdown fences and Excel's separator hint. "#N/A" is a broken cell, and
# "%1 =" is PARI's prompt.
_ASIDE = re.compile(
    r"(?<![^\r\n\ufeff])[ \t]*+"
    r"(?:(?:%(?![0-9]{1,6} = )|#(?!\S))[^\r\n]*+|(?:```\w*+ *+|sep=[,;|\t])(?![^\r\n]))"
)
_JSON_STRING = re.compile(r'"(?:[^"\\\n]++|\\["\\/]|\\u[0-9a-fA-F]{4})*(")?')

# Each LaTeX form and the character that stands for it.
_TABLE = r"\{(?:[pbBv]?matrix|smallmatrix|array)\*?\}"
_LATEX = {
    "(": rf"\\begin{_TABLE}(?:(?<=array\}})\s*+\{{[lcr| ]*+\}})?|\\langle",
    ")": rf"\\end{_TABLE}|\\rangle",
    "{": r"\\\{|\\lbrace",
    "}": r"\\\}|\\rbrace",
    "[": r"\\lbrack",
    "]": r"\\rbrack",
    "*": r"\\(?:cdot(?!s)|times|ast)",
    "/": r"\\div",
    "≡": r"\\equiv",
    "∈": r"\\in(?![a-zA-Z])",
    " ": r"""(?:
        \\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])(?:\s*+\.)?
      | \\(?:q?quad|displaystyle|textstyle|nonumber|notag|allowbreak)
      | \\(?:math(?:rm|it|bf|tt|sf)|boldsymbol|vec|text(?:tt)?|operatorname)(?![a-zA-Z])
      | \\(?:begin|end)\{(?:equation|multline|align|aligned|gather|split|eqnarray|displaymath)\*?\}
      | \\(?:label|tag|hspace)\{[^{}]{0,80}\}
      | \\[,;:!\s\[\]()]
      | \[[0-9.]{1,6}(?:ex|em|pt|mm)\]
      | [$~]
    ){1,1000}""",
}
_LATEX_FORM = re.compile(
    r"(?=[\\$~\[])(?:" + "|".join(f"({form})" for form in _LATEX.values()) + ")", re.VERBOSE
)
_LATEX_MEANING = list(_LATEX)

_BRACKET = re.compile(r"[()\[\]{}]")
_CLOSER = {"(": ")", "[": "]", "{": "}"}
_BRACKET_NAME = dict.fromkeys("()", "parenthesis") | dict.fromkeys("[]", "bracket")


class Span(NamedTuple):
    """A part of a text, from the offset `start` up to but not including `end`."""

    start: int
    end: int


class Source:
    """One input text, ready to be read.

    Args:
        original: The text as it was given.
        outer_brackets: How many levels of brackets are allowed beyond the limit, for a list.

    Attributes:
        text: The clean form, which has the same length.
        partner: The offset of the closing bracket for that of each opening one.
        symbols: The places of a word's symbols, once known, so that a refusal can name the symbol.
    """

    def __init__(self, original: str, outer_brackets: int = 0) -> None:
        require_length(original)
        self.original = original
        self.text = _clean(original)
        self.symbols: list[Span] = []
        self._deepest = MAX_NESTING + outer_brackets
        self.match_brackets()

    def refuse(self, cause: str, start: int, end: int | None = None) -> InvalidInput:
        """Return a refusal that gives the cause and marks the text from `start` to `end`."""
        length = 1 if end is None else max(1, end - start)
        return InvalidInput(f"{cause} ({self._describe(start)})", start, length)

    def quote(self, start: int, end: int) -> str:
        """Return a short, printable piece of the original in quotes, for a message."""
        piece = " ".join(self.original[start : min(end, start + 200)].split())
        piece = piece or self.original[start : start + 1]
        shown = "".join(c if c.isprintable() else f"U+{ord(c):04X}" for c in piece[:30])
        return f"'{shown}...'" if len(piece) > 30 else f"'{shown}'"

    def trim(self, start: int, end: int) -> Span:
        """Return the span without the white space at its ends."""
        piece = self.text[start:end]
        start += len(piece) - len(piece.lstrip())
        return Span(start, start + len(piece.strip()))

    def _describe(self, offset: int) -> str:
        if "\n" in self.original.rstrip():
            line = self.original.count("\n", 0, offset) + 1
            column = offset - self.original.rfind("\n", 0, offset)
            place = f"at line {line}, column {column}"
        else:
            place = f"at character {offset + 1}"
        for position, (start, end) in enumerate(self.symbols):
            if start <= offset <= end:
                return f"symbol {position}, {place}"
        return place

    def match_brackets(self) -> None:
        """Fill `partner`, and refuse brackets that do not match or that nest too deeply."""
        text, deepest = self.text, self._deepest
        partner: dict[int, int] = {}
        unclosed: list[int] = []
        for at in map(re.Match.start, _BRACKET.finditer(text)):
            bracket = text[at]
            if bracket in _CLOSER:
                if len(unclosed) == deepest:
                    raise self.refuse(f"brackets nest past the limit of {MAX_NESTING} levels", at)
                unclosed.append(at)
            elif not unclosed:
                raise self.refuse(f"this closing {_name(bracket)} was never opened", at)
            elif bracket != _CLOSER[opener := text[unclosed[-1]]]:
                raise self.refuse(f"the {_name(opener)} '{opener}' is closed by '{bracket}'", at)
            else:
                partner[unclosed.pop()] = at
        if unclosed:
            at = unclosed[-1]
            raise self.refuse(f"this {_name(text[at])} is never closed", at)
        self.partner = partner


def _name(bracket: str) -> str:
    return _BRACKET_NAME.get(bracket, "brace")


def require_length(text: str) -> None:
    """Refuse a text that is past the limit on length."""
    if len(text) > MAX_TEXT_LENGTH:
        raise InvalidInput(
            f"the text has {len(text):,} characters, past the limit of {MAX_TEXT_LENGTH:,}",
            MAX_TEXT_LENGTH,
        )


def without_asides(text: str) -> str:
    """Return the text with blanks in place of comment lines and Markdown fences."""
    if "#" in text or "%" in text or "```" in text or "sep=" in text:
        return _ASIDE.sub(lambda match: " " * len(match[0]), text)
    return text


def without_typography(text: str) -> str:
    """Return the text with ASCII in place of look-alikes such as − and full-width digits."""
    if not text.isascii() or "`" in text:
        return text.translate({ord(character): _plain(character) for character in set(text)})
    return text


def _clean(text: str) -> str:
    text = without_asides(text)
    if '"' in text and ("\\\\" in text or "\\u" in text or "\\/" in text):
        text = _JSON_STRING.sub(_unescape, text, count=MAX_ENTRIES)
    text = without_typography(text)
    # A LaTeX row break acts as a line break, and a column break as a tab.
    text = text.replace("\\\\", " \n").replace("&", "\t").replace("\r", "\n")
    if "\\" in text or "$" in text or "~" in text:
        text = _LATEX_FORM.sub(_latex_meaning, text)
    return without_decorations(text)


def _unescape(match: re.Match[str]) -> str:
    """Return a JSON string with its escapes undone, padded to its former length."""
    if not match[1]:
        return match[0]
    content: str = json.loads(match[0], strict=False)
    return f'"{content.ljust(len(match[0]) - 2)}"'


def _latex_meaning(match: re.Match[str]) -> str:
    return _LATEX_MEANING[(match.lastindex or 0) - 1].ljust(len(match[0]))


def _plain(character: str) -> str:
    if character in _PLAIN:
        return _PLAIN[character]
    if character.isspace() and not character.isascii():
        return " "
    # Italic and full-width forms only: NFKC as a whole would turn z² into z2.
    if unicodedata.decomposition(character).startswith(("<font>", "<wide>")):
        plain = unicodedata.normalize("NFKC", character)
        if len(plain) == 1:
            return plain
    return character
