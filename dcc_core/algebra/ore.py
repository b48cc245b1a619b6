"""The Ore ring GF(q)(z)[x; θ] of a twist θ, whose elements are called operators."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import zip_longest

from dcc_core.algebra.linear.bareiss import Echelon
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.twist import Twist
from dcc_core.algebra.typeset import Displayed, Typeset
from dcc_core.algebra.word import Word
from dcc_core.errors import DivisionByZero, InvalidInput
from dcc_core.notation.foreign import is_list
from dcc_core.notation.parser.parse import parse_operator
from dcc_core.notation.style import Style


class OreRing(Displayed):
    """The ring of operators in x, with x*f = f*x + δ(f) or x*f = σ(f)*x.

    Call it on text, an element of the field, or coefficients with the lowest power first to get an
    operator.

    Args:
        derivation: The twist, which is a `Derivation` or an `Automorphism`.

    Attributes:
        twist: The same twist.
        derivation: Another name for `twist`.
        field: The field of the coefficients.
        zero: The operator 0.
        one: The operator 1.
        x: The operator that applies the twist.

    >>> from dcc_core import Derivation, RationalFunctionField
    >>> ring = OreRing(Derivation(RationalFunctionField(11)))
    >>> ring.x * ring("z")
    z*x + 1
    """

    def __init__(self, derivation: Twist) -> None:
        self.twist = self.derivation = derivation
        self.field = derivation.field
        self.zero, self.one, self.x = (OrePolynomial(self, c) for c in ([], [1], [0, 1]))

    def __call__(self, value: object) -> OrePolynomial:
        """Return the operator for text, an element, or a list of coefficients."""
        if isinstance(value, OrePolynomial):
            if value.ring != self:
                raise InvalidInput(f"expected an operator of {self}, not one of {value.ring}")
            return value
        if isinstance(value, str):
            return parse_operator(self, value)
        return OrePolynomial(
            self, value if isinstance(value, Iterable) and is_list(value) else [value]
        )

    def annihilator(self, elements: Iterable[object]) -> OrePolynomial:
        """Return the monic operator of least degree that kills the elements.

        It is the least common left multiple of the x - L(c) over the elements c.
        """
        roots = Word(self.field, elements)
        table = self.twist.wronskian(roots, min(len(roots), self.twist.order) + 1)
        return self.first_relation(table.transpose().echelon())

    def first_relation(self, echelon: Echelon) -> OrePolynomial:
        """Internal: return a relation among a matrix's columns as a monic operator.

        `echelon` is the matrix's reduced form. Its pivots must be the first columns, and the
        relation expresses the next column by them.
        """
        pivots, rows, denominator = echelon
        lower = self.field.fractions([-row[len(pivots)] for row in rows], denominator)
        return OrePolynomial(self, [*lower, self.field.one])

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, OreRing) and self.twist == other.twist)

    def __hash__(self) -> int:
        return hash(self.twist)

    def __reduce__(self) -> tuple[object, ...]:
        return OreRing, (self.twist,)

    def __repr__(self) -> str:
        return f"{self.field}[x; {self.twist}]"

    def latex(self) -> str:
        """Return the ring's name and its twist, in LaTeX."""
        return rf"{self.field.latex()}[x; {self.twist.symbol}],\ {self.twist.latex()}"


class OrePolynomial(Typeset):
    """An immutable operator, with its coefficients on the left of the powers of x.

    It has the operators `+ - * **`, and `// %` for division on the right. To make one, call its
    ring.

    >>> from dcc_core import Derivation, RationalFunctionField
    >>> ring = OreRing(Derivation(RationalFunctionField(5)))
    >>> operator = ring("x^2 + z")
    >>> operator("z^3"), divmod(operator, ring("x + z"))
    (z^4 + z, (x + 4*z, z^2 + z + 4))
    """

    __slots__ = ("_coefficients", "_ring")

    def __init__(self, ring: OreRing, coefficients: Iterable[object]) -> None:
        values = list(Word(ring.field, coefficients))
        while values and not values[-1]:
            values.pop()
        self._ring, self._coefficients = ring, Word(ring.field, values)

    @property
    def ring(self) -> OreRing:
        """The Ore ring that the operator belongs to."""
        return self._ring

    @property
    def coefficients(self) -> Word:
        """The coefficients, with the lowest power of x first."""
        return self._coefficients

    @property
    def degree(self) -> int:
        """The degree in x, or -1 for the zero operator."""
        return len(self._coefficients) - 1

    @property
    def leading_coefficient(self) -> RationalFunction:
        """The coefficient of the highest power of x, or zero for the zero operator."""
        return self._coefficients[-1] if self else self._ring.field.zero

    def monic(self) -> OrePolynomial:
        """Return the operator divided on the left by its leading coefficient. Zero stays zero."""
        return self.leading_coefficient.inverse() * self if self else self

    def padded(self, length: int) -> Word:
        """Return the coefficients as a word of this length, with zeros at the end."""
        if self.degree >= length:
            raise InvalidInput(f"an operator of degree {self.degree} has over {length} symbols")
        zeros = [self._ring.field.zero] * (length - len(self._coefficients))
        return Word(self._ring.field, [*self._coefficients, *zeros])

    def times_x(self) -> OrePolynomial:
        """Return x * self."""
        twist, zero = self._ring.twist, self._ring.field.zero
        pairs = zip([*self._coefficients, zero], [zero, *self._coefficients], strict=True)
        return OrePolynomial(
            self._ring, [(c and twist.apply_delta(c)) + twist.apply_sigma(f) for c, f in pairs]
        )

    def _shifts(self, count: int) -> list[OrePolynomial]:
        shifts = [self]
        while len(shifts) < count:
            shifts.append(shifts[-1].times_x())
        return shifts[:count]

    def shift_matrix(self, length: int) -> Matrix:
        """Return the paper's M_f, whose rows are the f, x*f, ... that fit in `length` columns."""
        rows = self._shifts(max(length - self.degree, 0))
        return Matrix(self._ring.field, [row.padded(length) for row in rows], length)

    def __add__(self, other: Operand) -> OrePolynomial:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        others, zero = self._ring(other)._coefficients, self._ring.field.zero
        pairs = zip_longest(self._coefficients, others, fillvalue=zero)
        return OrePolynomial(self._ring, [f + g for f, g in pairs])

    __radd__ = __add__

    def __neg__(self) -> OrePolynomial:
        return OrePolynomial(self._ring, -self._coefficients)

    def __sub__(self, other: Operand) -> OrePolynomial:
        return self + -other if isinstance(other, _OPERANDS) else NotImplemented

    def __rsub__(self, other: RationalFunction | int) -> OrePolynomial:
        return (-self).__add__(other)

    def __mul__(self, other: Operand) -> OrePolynomial:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        shifts = self._ring(other)._shifts(len(self._coefficients))
        terms = (c * shift for c, shift in zip(self._coefficients, shifts, strict=True) if c)
        return sum(terms, self._ring.zero)

    def __rmul__(self, factor: RationalFunction | int) -> OrePolynomial:
        if not isinstance(factor, RationalFunction | int):
            return NotImplemented
        return OrePolynomial(self._ring, self._coefficients * factor)

    def __pow__(self, exponent: int) -> OrePolynomial:
        if exponent < 0:
            raise InvalidInput(f"an operator has no negative power, such as {exponent}")
        return reduce(lambda power, _: self * power, range(exponent), self._ring.one)

    def _divisor(self, value: object) -> OrePolynomial:
        if not (divisor := self._ring(value)):
            raise DivisionByZero("division by the zero operator")
        return divisor

    def right_divmod(self, divisor: object) -> tuple[OrePolynomial, OrePolynomial]:
        """Return (q, r) with self = q * divisor + r and r of lower degree than the divisor."""
        divisor = self._divisor(divisor)
        shifts = divisor._shifts(max(self.degree - divisor.degree + 1, 0))
        quotient, rest = [self._ring.field.zero] * len(shifts), self
        while (i := rest.degree - divisor.degree) >= 0:
            quotient[i] = rest.leading_coefficient / shifts[i].leading_coefficient
            rest -= quotient[i] * shifts[i]
        return self._ring(quotient), rest

    def __divmod__(self, other: Operand) -> tuple[OrePolynomial, OrePolynomial]:
        """Divide on the right, as `//` and `%` do."""
        return self.right_divmod(other) if isinstance(other, _OPERANDS) else NotImplemented

    def __floordiv__(self, other: Operand) -> OrePolynomial:
        return self.right_divmod(other)[0] if isinstance(other, _OPERANDS) else NotImplemented

    def __mod__(self, other: Operand) -> OrePolynomial:
        return self.right_divmod(other)[1] if isinstance(other, _OPERANDS) else NotImplemented

    def __rdivmod__(self, other: RationalFunction | int) -> tuple[OrePolynomial, OrePolynomial]:
        return divmod(self._ring(other), self) if isinstance(other, _OPERANDS) else NotImplemented

    def __rfloordiv__(self, other: RationalFunction | int) -> OrePolynomial:
        return self._ring(other) // self if isinstance(other, _OPERANDS) else NotImplemented

    def __rmod__(self, other: RationalFunction | int) -> OrePolynomial:
        return self._ring(other) % self if isinstance(other, _OPERANDS) else NotImplemented

    def left_divmod(self, divisor: object) -> tuple[OrePolynomial, OrePolynomial]:
        """Return (q, r) with self = divisor * q + r and r of lower degree than the divisor."""
        divisor = self._divisor(divisor)
        quotient, rest = self._ring.zero, self
        while (i := rest.degree - divisor.degree) >= 0:
            ratio = rest.leading_coefficient / divisor.leading_coefficient
            term = self._ring([*[0] * i, self._ring.twist.apply_sigma(ratio, -divisor.degree)])
            quotient, rest = quotient + term, rest - divisor * term
        return quotient, rest

    def _euclid(self, other: object) -> tuple[Sequence[OrePolynomial], Sequence[OrePolynomial]]:
        """Return the last two rows (r, u, v) of Euclid's algorithm, with r = u*self + v*other."""
        zero, one = self._ring.zero, self._ring.one
        upper, lower = [self, one, zero], [self._ring(other), zero, one]
        while lower[0]:
            quotient = upper[0].right_divmod(lower[0])[0]
            upper, lower = lower, [f - quotient * g for f, g in zip(upper, lower, strict=True)]
        return upper, lower

    def xgcrd(self, other: object) -> tuple[OrePolynomial, OrePolynomial, OrePolynomial]:
        """Return (g, u, v), where g = u * self + v * other is the monic `gcrd`."""
        g, u, v = self._euclid(other)[0]
        scale = g.leading_coefficient.inverse() if g else 1
        return scale * g, scale * u, scale * v

    def gcrd(self, other: object) -> OrePolynomial:
        """Return the monic greatest common right divisor."""
        upper, lower = self, self._ring(other)
        while lower:
            upper, lower = lower, upper.right_divmod(lower)[1].monic()
        return upper.monic()

    def lclm(self, other: object) -> OrePolynomial:
        """Return the monic least common left multiple."""
        return (self._euclid(other)[1][1] * self).monic()

    def evaluate(self, point: object) -> RationalFunction:
        """Return the right evaluation at a point a, which is the remainder modulo x - a."""
        return self._times(self._ring.twist.norms(self._ring.field(point), self.degree + 1))

    def __call__(self, element: object) -> RationalFunction:
        """Apply the operator to an element f, giving the sum of coefficient k times θ^k(f)."""
        return self._times(self._ring.twist.iterates(element, self.degree + 1))

    def _times(self, values: Sequence[RationalFunction]) -> RationalFunction:
        return (Matrix(self._ring.field, [self._coefficients]) @ values)[0]

    def __bool__(self) -> bool:
        return bool(self._coefficients)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, RationalFunction | int):
            return self.degree < 1 and self.leading_coefficient == other
        if not isinstance(other, OrePolynomial):
            return NotImplemented
        return self._ring == other._ring and self._coefficients == other._coefficients

    def __hash__(self) -> int:
        return hash(self._coefficients if self.degree > 0 else self.leading_coefficient)

    def __reduce__(self) -> tuple[object, ...]:
        return OrePolynomial, (self._ring, tuple(self._coefficients))

    def written(self, style: Style) -> str:
        """Internal: return the operator as text or LaTeX, according to the style."""
        return " + ".join(style.terms(self._coefficients.each_written(style), "x"))


Operand = OrePolynomial | RationalFunction | int
_OPERANDS = (OrePolynomial, RationalFunction, int)
