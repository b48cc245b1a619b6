"""The grammar of one expression.

sum     = product {sign product}
product = {sign} power {("*" | "/") {sign} power | power}
power   = atom [exponent]
atom    = number | variable | GAP's Z(q) | bracket sum bracket | "\\frac" argument argument
"""

import re
from collections import Counter
from typing import Literal

from dcc_core.notation.parser.arithmetic import Laurent
from dcc_core.notation.parser.dialects import gap_generator
from dcc_core.notation.parser.operators import Operator, OperatorArithmetic, Value
from dcc_core.notation.parser.scanner import Scanner, residue
from dcc_core.notation.roles import note_numbered_scalar
from dcc_core.notation.source import Span

# What x may be: nothing, a mark of the position in a word, or the Ore ring's variable.
RoleOfX = Literal["absent", "position", "operator"]

# A long polynomial is almost all terms like "+ 3*z^5", so whole runs of them are read at once.
_POWER_OF_Z = r"z(?:(?:\^|\*\*)(?:[0-9]{1,6}+|\{[0-9]{1,6}+\}))?"
_RUN = re.compile(
    rf"(?:\s*+[+-] ?(?:[0-9]{{1,9}}+(?:[* ]?{_POWER_OF_Z})?|{_POWER_OF_Z})"
    r"(?=\s*+(?:[+\-)}]|\Z))){1,5000}"
)
_NOT_IN_TERM = str.maketrans("", "", " *^{}")
_FACTOR_STARTS = ("variable", "gap", "open", "fraction", "number")
_SHORT_GROUP = 120


class ExpressionReader:
    """A recursive-descent parser of the expression in `span`, which evaluates it as it reads."""

    def __init__(self, arithmetic: OperatorArithmetic, span: Span, role_of_x: RoleOfX) -> None:
        self.arithmetic = arithmetic
        self.source = arithmetic.source
        self.base = arithmetic.field.base
        self.role_of_x = role_of_x
        self.tokens = Scanner(self.source, span, has_generator=self.base.m > 1)
        self.known_groups: dict[str, Laurent] = {}

    def read(self) -> Value:
        """Return the value of the whole expression."""
        value = self._sum()
        if self.tokens.kind != "end":
            raise self.tokens.unexpected("an operator")
        return value

    def _sum(self) -> Value:
        tokens = self.tokens
        start = tokens.start
        terms = [self._product()]
        while tokens.kind == "sign":
            if run := _RUN.match(tokens.text, tokens.start, tokens.limit):
                terms.append(self._run_of_monomials(run))
                tokens.jump(run.end())
            else:
                terms.append(self._product())
        if len(terms) == 1:
            return terms[0]
        self.arithmetic.place = (start, tokens.previous_end)
        return self.arithmetic.sum_of(terms)

    def _run_of_monomials(self, run: re.Match[str]) -> Laurent:
        """Return the sum of many terms like "+ 3*z^5", without taking them token by token."""
        written = "".join(run[0].translate(_NOT_IN_TERM).replace("-", "+-").split())
        totals: dict[int, int] = {}
        for term, repeats in Counter(written[1:].split("+")).items():
            number, z, digits = term.partition("z")
            exponent = int(digits) if digits else len(z)
            if exponent > self.arithmetic.max_degree:
                at = self.source.text.index(digits, run.start())
                self.arithmetic.place = (at, at + len(digits))
                self.arithmetic.require_degree(exponent)
            coefficient = int(number + "1" if number in ("", "-") else number)
            if self.arithmetic.notes_integers:
                note_numbered_scalar(self.base, abs(coefficient))
            totals[exponent] = totals.get(exponent, 0) + repeats * coefficient
        p = self.base.p
        return {exponent: total % p for exponent, total in totals.items() if total % p}

    def _product(self) -> Value:
        tokens, arithmetic = self.tokens, self.arithmetic
        start = tokens.start
        negative = tokens.take_signs()
        factors = [self._power()]
        follows_x = isinstance(factors[0], Operator)
        dividing = False
        while True:
            kind = tokens.kind
            if kind in ("times", "divide"):
                dividing = kind == "divide"
                tokens.take()
                negative ^= tokens.take_signs()
            elif kind in _FACTOR_STARTS:
                self._require_clear_product(dividing)
                dividing = False
            else:
                break
            factor_start = tokens.start
            factor = self._power()
            arithmetic.place = (factor_start, tokens.previous_end)
            if dividing:
                factor = arithmetic.reciprocal(factor)
            if follows_x:
                self._require_clear_order(factor)
            follows_x = follows_x or isinstance(factor, Operator)
            arithmetic.append_factor(factors, factor)
        if len(factors) == 1 and not negative:
            return factors[0]
        arithmetic.place = (start, tokens.previous_end)
        if negative:
            arithmetic.append_factor(factors, {0: self.base.p - 1})
        return arithmetic.product_of(factors)

    def _require_clear_product(self, after_division: bool) -> None:
        """Refuse factors side by side wherever they could mean something but their product."""
        tokens = self.tokens
        if tokens.kind == "variable" and tokens.text[tokens.start] in "xX":
            return
        gap = tokens.text[tokens.previous_end : tokens.start]
        if "\n" in gap or "\t" in gap:
            raise tokens.refuse("ambiguous break between two values; add an operator or a comma")
        if tokens.kind == "number":
            if self.base.m > 1 and tokens.text[tokens.start - 1 : tokens.end] == f"z{self.base.m}":
                name = f"z{self.base.m}"
                raise self.source.refuse(
                    f"ambiguous '{name}'; if it is SageMath's name for the generator of "
                    f"GF({self.base.q}), that generator is a here. A power is z^{self.base.m}",
                    tokens.start - 1,
                    tokens.end,
                )
            shown = self.source.quote(tokens.start, tokens.end)
            raise tokens.refuse(f"ambiguous {shown}; put ^, * or a comma before it")
        if after_division:
            raise tokens.refuse("ambiguous product after a division; write 1/(2*z) or (1/2)*z")

    def _require_clear_order(self, factor: Value) -> None:
        """Refuse a function of z to the right of x in a word, where the order has two readings."""
        # SymPy prints 3*z*x^2 as 3*x**2*z, which in the Ore ring is another word.
        if self.role_of_x == "position" and not self.arithmetic.commutes_with_x(factor):
            raise self.arithmetic.refuse(
                "ambiguous order, since x*z is not z*x; put each coefficient left of its power of x"
            )

    def _power(self) -> Value:
        tokens = self.tokens
        start = tokens.start
        value = self._atom()
        if tokens.kind != "power" and tokens.kind != "superscript":
            return value
        exponent = tokens.exponent()
        self.arithmetic.place = (start, tokens.previous_end)
        if isinstance(value, Operator) and exponent > 1:
            self._require_clear_order(value)
        return self.arithmetic.power_of(value, exponent)

    def _atom(self) -> Value:
        tokens = self.tokens
        if tokens.kind == "variable":
            return self._variable()
        if tokens.kind == "number":
            return self._number(tokens.take())
        if tokens.kind == "open":
            return self._group()
        if tokens.kind == "fraction":
            return self._fraction()
        if tokens.kind == "gap":
            scalar = gap_generator(self.source, self.base, tokens.start, tokens.end)
            tokens.take()
            return {0: scalar}
        raise tokens.unexpected("a value")

    def _number(self, digits: str) -> Laurent:
        if self.arithmetic.notes_integers and len(digits) < 10:
            note_numbered_scalar(self.base, int(digits))
        scalar = residue(digits, self.base.p)
        return {0: scalar} if scalar else {}

    def _variable(self) -> Value:
        tokens = self.tokens
        letter = tokens.text[tokens.start].lower()
        if letter == "a" and self.base.m == 1:
            raise tokens.refuse(
                f"'a' generates an extension field, but GF({self.base.p}) is a prime field"
            )
        if letter == "x" and self.role_of_x == "absent":
            raise tokens.refuse("'x' cannot appear in an element of the field; its variable is z")
        tokens.jump(tokens.end)
        if letter == "x":
            return Operator({1: {0: 1}})
        return {1: 1} if letter == "z" else {0: self.base.p}

    def _group(self) -> Value:
        """Read an expression in brackets. Short ones, like (a + 1), recur and are remembered."""
        tokens = self.tokens
        end = self.source.partner[tokens.start] + 1
        written = tokens.text[tokens.start : end] if end - tokens.start < _SHORT_GROUP else ""
        if written in self.known_groups:
            tokens.jump(end)
            return self.known_groups[written].copy()
        tokens.take()
        value = self._sum()
        tokens.close()
        if written and isinstance(value, dict):
            self.known_groups[written] = value.copy()
        return value

    def _fraction(self) -> Value:
        tokens = self.tokens
        tokens.take()
        numerator = self._argument()
        start = tokens.start
        denominator = self._argument()
        self.arithmetic.place = (start, tokens.previous_end)
        if isinstance(numerator, Operator) and not self.arithmetic.commutes_with_x(denominator):
            raise self.arithmetic.refuse("ambiguous order with x in a fraction; write (1/z)*x")
        factors = [numerator]
        self.arithmetic.append_factor(factors, self.arithmetic.reciprocal(denominator))
        return self.arithmetic.product_of(factors)

    def _argument(self) -> Value:
        """Read an argument of a LaTeX fraction: a group in braces, or one character."""
        tokens = self.tokens
        if tokens.kind == "number":
            digit = tokens.text[tokens.start]
            tokens.jump(tokens.start + 1)
            return self._number(digit)
        if tokens.kind == "variable":
            return self._variable()
        if tokens.kind != "open":
            raise tokens.unexpected("an argument of \\frac in braces")
        return self._group()
