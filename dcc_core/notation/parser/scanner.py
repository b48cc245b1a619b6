"""The tokens of an expression, read one at a time, and the integers written in it."""

import re

from dcc_core.errors import InvalidInput
from dcc_core.notation.source import Source, Span

MAX_EXPONENT = 10**18

_TOKEN = re.compile(
    r"""\s*+(?:
        (?P<gap>Z\s*+\(\s*+[0-9]++\s*+(?:(?:\^|\*\*|,)\s*+(?:[0-9]++|\{[0-9]++\})\s*+)?\))
      | (?P<variable>[zxaZXA](?![zxaZXA]{0,8}+[b-wyB-WY_]))
      | (?P<power>\^|\*\*)
      | (?P<times>\*)
      | (?P<sign>[+-][\s+-]*+)
      | (?P<literal>0[bo][0-7]++)
      | (?P<decimal>[0-9]*+\.[0-9]++(?:[eE][+-]?[0-9]++)?|[0-9]++(?:\.(?!\.)|[eE][+-]?[0-9]++))
      | (?P<number>[0-9]++)
      | (?P<open>[(\[{])
      | (?P<close>[)\]}])
      | (?P<divide>//?)
      | (?P<fraction>\\[dtc]?frac)
      | (?P<superscript>[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]++)
      | (?P<ellipsis>\.\.\.|…|⋯|\\[lc]?dots)
      | (?P<command>\\[a-zA-Z]++)
      | (?P<name>[^\W\d]\w*+)
      | (?P<other>.)
      | (?P<end>)
    )""",
    re.VERBOSE,
)
_MAGMA_NAME = re.compile(r"(?:\$|[A-Za-z]\w{0,20})\.[1-9](?![0-9])")
_MISSING_VALUE = re.compile(r"(?i:nan|n/?a|<na>|missing)(?!\w)")
_SUPERSCRIPTS = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_ADVICE = {
    "decimal": "{} is a decimal number; write whole numbers and fractions such as 1/2",
    "literal": "{} is in base 2 or 8; write a polynomial in z, or give octal digits to from_octal",
    "ellipsis": "{} leaves something out; write it in full",
    "command": "unknown LaTeX command {}",
    "name": "unknown name {}; the variable is z",
    "Mod": "{} is read only with two whole numbers, as in Mod(3, 7); lift() any other in PARI",
    "?": "{} erases a whole symbol, so it must stand alone in a list",
    ",": "unexpected {} inside one expression; a word is one row or one column of symbols",
    "#": "{} starts a spreadsheet error, or a comment that needs a line of its own and a space",
    ":": "unexpected {}; if this is a sequence in time, read it as one",
    "=": "unexpected {}; write one expression, not an equation",
    "\ufffd": "{} marks a character lost to a wrong encoding; save the text as UTF-8",
}


class Scanner:
    """A cursor over the tokens in `span`.

    Attributes:
        kind: The kind of the current token, which is the name of a group in `_TOKEN`.
        start: The offset at which the current token starts.
        end: The offset just after it.
        has_generator: Whether q is not prime, so that advice should mention the generator a.
    """

    def __init__(self, source: Source, span: Span, has_generator: bool = False) -> None:
        self.has_generator = has_generator
        self.source = source
        self.text = source.text
        self.limit = span.end
        self.jump(span.start)

    def jump(self, offset: int) -> None:
        """Take the token at `offset` as the current one."""
        match = _TOKEN.match(self.text, offset, self.limit)
        assert match is not None
        assert match.lastgroup is not None
        self.previous_end = offset
        self.kind: str = match.lastgroup
        self.start, self.end = match.span(self.kind)

    def take(self) -> str:
        """Return the current token's text, and move on to the next token."""
        token = self.text[self.start : self.end]
        self.jump(self.end)
        return token

    def take_signs(self) -> bool:
        """Skip any signs, and return whether together they negate."""
        return self.kind == "sign" and self.take().count("-") % 2 == 1

    def close(self) -> None:
        """Skip the closing bracket that must come next."""
        if self.kind != "close":
            raise self.unexpected("an operator or a closing bracket")
        self.jump(self.end)

    def refuse(self, cause: str) -> InvalidInput:
        """Return a refusal that marks the current token."""
        return self.source.refuse(cause, self.start, self.end)

    def unexpected(self, wanted: str) -> InvalidInput:
        """Return the refusal of the current token, with advice if it is a known mistake."""
        if self.kind == "end":
            return self.source.refuse(f"the expression ends before {wanted}", self.limit - 1)
        token = self.text[self.start : self.end]
        advice = _ADVICE.get(token if self.kind == "other" or token == "Mod" else self.kind)
        shown = self.source.quote(self.start, self.end)
        if magma := _magma_name(self.source, self.start):
            cause = f"'{magma[0]}' is Magma's name for a generator that was given none; "
            cause += "write z for the variable" + ", and a for the field's" * self.has_generator
            return self.source.refuse(cause, *magma.span())
        if missing := _MISSING_VALUE.match(self.text, self.start):
            cause = f"'{missing[0]}' marks a missing value; write 0, or ? for an erased symbol"
            return self.source.refuse(cause, *missing.span())
        if advice and self.kind == "name" and self.has_generator:
            advice += ", and the generator of the finite field is a"
        return self.refuse(advice.format(shown) if advice else f"expected {wanted}, not {shown}")

    def exponent(self) -> int:
        """Read `^n`, `**n` or a superscript. In brackets, n may be worked out from integers."""
        if self.kind == "superscript":
            exponent = self._literal()
        else:
            start = self.end
            self.take()
            exponent = self._integer_atom()
            if "od" in self.source.original[start : self.previous_end]:  # Mod(10, 7), 10 mod 7
                cause = "an exponent must be a whole number, not a residue"
                raise self.source.refuse(cause, start, self.previous_end)
        if self.kind in ("power", "superscript"):
            raise self.refuse("ambiguous power of a power; write (z^2)^3 or z^(2^3)")
        return exponent

    def _literal(self) -> int:
        digits = self.text[self.start : self.end].translate(_SUPERSCRIPTS)
        if len(digits) > 19 or abs(int(digits)) > MAX_EXPONENT:
            raise self.refuse("the exponent is past the limit of 10^18")
        self.take()
        return int(digits)

    def _integer_atom(self) -> int:
        sign = -1 if self.take_signs() else 1
        if self.kind == "number":
            return sign * self._literal()
        if self.kind != "open":
            raise self.unexpected("a whole number as the exponent")
        self.take()
        total = self._integer_product()
        while self.kind == "sign":
            total = self._bounded(total + self._integer_product())
        if self.kind == "divide":
            raise self.refuse("an exponent must be a whole number, not a fraction")
        self.close()
        return sign * total

    def _integer_product(self) -> int:
        product = 1
        while True:
            sign = -1 if self.take_signs() else 1
            factor = self._integer_atom()
            if self.kind in ("power", "superscript"):
                exponent = self.exponent()
                if exponent < 0:
                    raise self.source.refuse("an exponent must be a whole number", self.start - 1)
                # Past 64, any base but 0 and ±1 is out of bounds; keep the parity for -1.
                factor **= min(exponent, 64 + exponent % 2)
            product = self._bounded(product * sign * factor)
            if self.kind != "times":
                return product
            self.take()

    def _bounded(self, number: int) -> int:
        if abs(number) > MAX_EXPONENT:
            cause = "the exponent is past the limit of 10^18"
            raise self.source.refuse(cause, self.previous_end - 1)
        return number


def _magma_name(source: Source, start: int) -> re.Match[str] | None:
    """Return Magma's $.1 or F.1 at a token. The $ has been blanked as LaTeX's."""
    is_after_dollar = source.original[start - 1 : start] == "$"
    return _MAGMA_NAME.match(source.original, start - is_after_dollar)


def residue(digits: str, p: int) -> int:
    """Return a written number modulo p, in linear time however long it is."""
    remainder = 0
    for at in range(0, len(digits), 200):
        chunk = digits[at : at + 200]
        remainder = (remainder * 10 ** len(chunk) + int(chunk)) % p
    return remainder
