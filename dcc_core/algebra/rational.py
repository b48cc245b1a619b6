"""The field GF(q)(z) and its elements."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache

from dcc_core.algebra.finite_field import FiniteField, Modulus
from dcc_core.algebra.polynomial import (
    Polynomial,
    coprime_part,
    deinterleave,
    dot,
    packed,
    without_content,
)
from dcc_core.algebra.typeset import Displayed, Typeset
from dcc_core.errors import DivisionByZero, InvalidInput
from dcc_core.limits import MAX_DEGREE
from dcc_core.notation.foreign import read_element
from dcc_core.notation.style import Style

_SEPARATE_POLES_FROM = 100  # the degree from which a gcd costs more than finding its factors
_BATCH_FROM = 24  # the degree from which a gcd costs more than a product and a remainder


class RationalFunctionField(Displayed):
    """The field GF(q)(z) of rational functions, in which the symbols of every code lie.

    Call it on text, an int, a Polynomial or a SymPy expression to get an element. An int is a
    multiple of 1, so `field(3)` is zero in characteristic 3.

    Args:
        q: The order of the finite field of coefficients.
        modulus: The modulus of that field, as for `FiniteField`.

    Attributes:
        base: The finite field GF(q).
        q: The number of its elements.
        p: Its characteristic.
        zero: The element 0.
        one: The element 1.
        z: The variable, which is also the delay of one tick.

    >>> field = RationalFunctionField(11)
    >>> field("(z^2 - 1)/(z + 1)") / field.z
    (z + 10)/z
    """

    def __init__(self, q: int, modulus: Modulus = None) -> None:
        self.base = FiniteField(q, modulus)
        self.p, self.q = self.base.p, self.base.q
        self._unit = Polynomial(self.base, [1])
        self.zero, self.one, self.z = map(self.polynomial, ([], [1], [0, 1]))

    @property
    def a(self) -> RationalFunction:
        """The generator of GF(q) over GF(p). A prime field has none, and raises InvalidInput."""
        if self.base.m == 1:
            raise InvalidInput(f"there is no generator a, since q = {self.q} is prime")
        return self.polynomial([self.p])

    def __call__(self, value: object) -> RationalFunction:
        """Return the element that a value stands for, or raise InvalidInput."""
        if isinstance(value, RationalFunction | Polynomial):
            base = value.base if isinstance(value, Polynomial) else value._field.base
            if base is not self.base and base != self.base:
                raise InvalidInput(f"expected an element of {self}, not one of {base}(z)")
            return _reduced(self, value, self._unit) if isinstance(value, Polynomial) else value
        return read_element(self, value)

    def polynomial(self, coefficients: Iterable[int]) -> RationalFunction:
        """Return the polynomial with these scalars as coefficients, lowest power first."""
        return _reduced(self, Polynomial(self.base, coefficients), self._unit)

    def fraction(self, numerator: Polynomial, denominator: Polynomial) -> RationalFunction:
        """Return the quotient of two polynomials in lowest terms, or raise DivisionByZero."""
        if not denominator:
            raise DivisionByZero(f"division by zero in {self}")
        if not numerator._data:
            return self.zero
        if denominator._data.lstrip(b"\0") == b"\1" == self.base.packing.one:
            return self.laurent(numerator._data, 1 - len(denominator._data))
        return self.coprime_fraction(*_cancel(numerator, denominator))

    def coprime_fraction(self, numerator: Polynomial, denominator: Polynomial) -> RationalFunction:
        """Internal: return the quotient of two polynomials known to be coprime, with no gcd."""
        if (leading := denominator.leading_coefficient) != 1:
            inverse = self.base.inverse(leading)
            numerator, denominator = numerator.scale(inverse), denominator.scale(inverse)
        return _reduced(self, numerator, denominator)

    def fractions(
        self, numerators: Sequence[Polynomial], denominator: Polynomial
    ) -> list[RationalFunction]:
        """Internal: return each numerator over the one denominator, in lowest terms.

        For long polynomials, one gcd with the product of the numerators finds every factor that can
        cancel.
        """
        if denominator.degree < _BATCH_FROM or len(numerators) < 4 or denominator.is_monomial:
            return [self.fraction(f, denominator) for f in numerators]
        product, divisions = self._unit, [divmod(f, denominator) for f in numerators]
        for _, rest in divisions:
            product = product * rest % denominator if rest else product
        suspect, elements = denominator.gcd(product), []
        for f, (quotient, rest) in zip(numerators, divisions, strict=True):
            if not rest:
                elements.append(_reduced(self, quotient, self._unit))
            else:
                shared = rest.gcd(suspect)
                elements.append(self.coprime_fraction(f // shared, denominator // shared))
        return elements

    def cancel_common_factor(
        self, numerators: Sequence[Polynomial], denominator: Polynomial
    ) -> tuple[list[Polynomial], Polynomial]:
        """Internal: return the numerators and the denominator, divided by the gcd of them all.

        This is quickest when that gcd is most of the denominator.
        """
        if denominator.is_monomial:
            places = min([denominator.degree, *(f.valuation for f in numerators if f)])
            return [f.shift(-places) for f in numerators], denominator.shift(-places)
        shared, quotients = denominator, list[Polynomial]()
        while len(quotients) < len(numerators):
            quotient, rest = divmod(numerators[len(quotients)], shared)
            shared, quotients = (shared.gcd(rest), []) if rest else (shared, [*quotients, quotient])
        return quotients, denominator // shared

    def coprime_multiple(self, elements: Sequence[RationalFunction]) -> list[Polynomial]:
        """Internal: scale the elements, not all zero, to polynomials with no common factor."""
        return without_content(self.over_common_denominator(elements)[0])

    def shifted(self, polynomial: Polynomial, exponent: int) -> RationalFunction:
        """Internal: return the polynomial times z^exponent, where the exponent may be negative."""
        return self.laurent(polynomial._data, exponent)

    def laurent(self, data: bytes, exponent: int) -> RationalFunction:
        """Internal: return a polynomial times z^exponent. This is `shifted` for packed bytes."""
        if not data:
            return self.zero
        base, packing = self.base, self.base.packing
        offset = exponent * packing.size
        if offset < 0 and not data[0]:
            cut = min(-offset, packing.low_zeros(data))
            data, offset = data[cut:], offset + cut
        if offset >= 0:
            return _reduced(self, packed(base, bytes(offset) + data), self._unit)
        return _reduced(self, packed(base, data), packed(base, bytes(-offset) + packing.one))

    def over_common_denominator(
        self, elements: Sequence[RationalFunction], likely: Polynomial | None = None
    ) -> tuple[list[Polynomial], Polynomial]:
        """Return the numerators of the elements over their least common denominator, and it.

        If `likely` is a common denominator, it may be returned in place of the least one, to save
        the gcds.
        """
        base, packing = self.base, self.base.packing
        denominators = [f._denominator._data for f in elements]
        longest = max(denominators, key=len, default=packing.one)
        common = packed(base, longest)
        if denominators.count(longest) == len(elements):
            return [f._numerator for f in elements], common
        if all(map(longest.endswith, denominators)) and common.is_monomial:
            tops = [f._numerator._data for f in elements]
            return [
                packed(base, top and longest[: -len(bottom)] + top)
                for top, bottom in zip(tops, denominators, strict=True)
            ], common
        # The words of one code mostly have the same denominators.
        find = _remembered_cofactors if len(longest) * len(elements) < 100_000 else _cofactors
        cofactors, common = find(base, frozenset(denominators), likely)
        return [f._numerator * cofactors[f._denominator._data] for f in elements], common

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RationalFunctionField) and self.base == other.base

    def __hash__(self) -> int:
        return self.q

    def __reduce__(self) -> tuple[object, ...]:
        return RationalFunctionField, (self.q, self.base.modulus)

    def __repr__(self) -> str:
        return f"{self.base}(z)"

    def latex(self) -> str:
        """Return the field's name in LaTeX."""
        return rf"\mathbb{{F}}_{{{self.q}}}(z)"


class RationalFunction(Typeset):
    """An immutable element of GF(q)(z), in lowest terms with a monic denominator.

    It is hashable, and has the operators `+ - * / **`. To make one, call its field.

    >>> f = RationalFunctionField(5)("(z + 1)/(2*z)")
    >>> f, f.numerator, f.derivative(), f.laurent_terms()
    ((3*z + 3)/z, 3*z + 3, 2/z^2, {-1: 3, 0: 3})
    """

    __slots__ = ("_denominator", "_field", "_numerator")
    _field: RationalFunctionField
    _numerator: Polynomial
    _denominator: Polynomial

    @property
    def field(self) -> RationalFunctionField:
        """The field that the element belongs to."""
        return self._field

    @property
    def numerator(self) -> Polynomial:
        """The numerator, which is coprime to the denominator."""
        return self._numerator

    @property
    def denominator(self) -> Polynomial:
        """The monic denominator."""
        return self._denominator

    @property
    def degree(self) -> int:
        """The larger of the degrees of numerator and denominator."""
        return max(self._numerator.degree, self._denominator.degree)

    def laurent_terms(self) -> dict[int, int] | None:
        """Return the non-zero coefficients by exponent, or None if there is a pole other than 0."""
        if not self._denominator.is_monomial:
            return None
        terms = enumerate(self._numerator.coefficients, -self._denominator.degree)
        return {exponent: scalar for exponent, scalar in terms if scalar}

    def _operand(self, other: RationalFunction | int) -> RationalFunction:
        same = type(other) is RationalFunction and other._field is self._field
        return other if same else self._field(other)  # type: ignore[return-value]

    def __add__(self, other: RationalFunction | int) -> RationalFunction:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        other = self._operand(other)
        if not (self._numerator._data and other._numerator._data):
            return self if self._numerator._data else other
        left, right, one = self._denominator, other._denominator, self._field._unit._data
        if right._data == one:
            return _reduced(self._field, self._numerator + other._numerator * left, left)
        if left._data == one:
            return other + self
        if left._data == right._data:
            return self._field.fraction(self._numerator + other._numerator, left)
        # Only a factor that the denominators share can cancel.
        shared = left.gcd(right)
        left, right = left // shared, right // shared
        top, shared = _cancel(dot((self._numerator, other._numerator), (right, left)), shared)
        return _reduced(self._field, top, left * right * shared)

    __radd__ = __add__

    def __neg__(self) -> RationalFunction:
        return _reduced(self._field, -self._numerator, self._denominator)

    def __sub__(self, other: RationalFunction | int) -> RationalFunction:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        other = self._operand(other)
        if not other._numerator._data:
            return self
        if other._denominator._data == self._field._unit._data:
            bottom = self._denominator
            return _reduced(self._field, self._numerator - other._numerator * bottom, bottom)
        return self + -other

    def __rsub__(self, other: int) -> RationalFunction:
        return (-self).__add__(other)

    def __mul__(self, other: RationalFunction | int) -> RationalFunction:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        other = self._operand(other)
        if not (self._numerator._data and other._numerator._data):
            return self._field.zero
        a, d = _cancel(self._numerator, other._denominator)
        c, b = _cancel(other._numerator, self._denominator)
        return _reduced(self._field, a * c, b * d)

    __rmul__ = __mul__

    def inverse(self) -> RationalFunction:
        """Return 1 over the element, or raise DivisionByZero."""
        if not self:
            raise DivisionByZero(f"division by zero in {self._field}")
        return self._field.coprime_fraction(self._denominator, self._numerator)

    def __truediv__(self, other: RationalFunction | int) -> RationalFunction:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        return self * self._field(other).inverse()

    def __rtruediv__(self, other: int) -> RationalFunction:
        return self.inverse().__mul__(other)

    def __pow__(self, exponent: int) -> RationalFunction:
        if not isinstance(exponent, int):
            return NotImplemented
        if self.degree * abs(exponent) > MAX_DEGREE:
            raise InvalidInput(f"the power is past the degree limit of {MAX_DEGREE:,}")
        if exponent < 0:
            return self.inverse() ** -exponent
        return _reduced(self._field, self._numerator**exponent, self._denominator**exponent)

    def derivative(self) -> RationalFunction:
        """Return the derivative with respect to z."""
        top, bottom = self._numerator, self._denominator
        if bottom.is_monomial:
            slope = top.derivative().shift(1) - top.scale(bottom.degree % self._field.p)
            return self._field.laurent(slope._data, -1 - bottom.degree)
        slope, radical = _cancel(bottom.derivative(), bottom)
        parts = dot((top.derivative(), top), (radical, -slope)), bottom * radical
        # `radical` has the poles whose order is no multiple of p. Only the others can cancel.
        field = self._field
        if bottom.degree < field.p:
            return field.coprime_fraction(*parts)
        if bottom.degree < _SEPARATE_POLES_FROM:
            return field.fraction(*parts)
        shared = parts[0].gcd(_pth_power_part(bottom, radical))
        return field.coprime_fraction(parts[0] // shared, parts[1] // shared)

    def __bool__(self) -> bool:
        return bool(self._numerator._data)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int):
            other = self._field(other)
        if not isinstance(other, RationalFunction):
            return NotImplemented
        return self._numerator == other._numerator and self._denominator == other._denominator

    def __hash__(self) -> int:
        if self.degree == 0:
            return self._numerator.leading_coefficient  # as the int that it equals
        return hash((self._numerator._data, self._denominator._data))

    def __reduce__(self) -> tuple[object, ...]:
        return _reduced, (self._field, self._numerator, self._denominator)

    def written(self, style: Style) -> str:
        """Internal: return the element as text or LaTeX, according to the style."""
        top = self._numerator.written(style)
        return (
            style.fraction(top, self._denominator.written(style))
            if self._denominator.degree
            else top
        )


_OPERANDS = (RationalFunction, int)


def _reduced(field: RationalFunctionField, top: Polynomial, bottom: Polynomial) -> RationalFunction:
    """Wrap a fraction that is already in lowest terms, with a monic denominator."""
    element = object.__new__(RationalFunction)
    element._field, element._numerator, element._denominator = field, top, bottom
    return element


def _cancel(top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Return both polynomials divided by their monic gcd. `bottom` must not be zero."""
    if bottom.degree == 0:
        return top, bottom
    if bottom.is_monomial or top.is_monomial:
        places = min(top.valuation, bottom.valuation) if top else bottom.degree
        return (top.shift(-places), bottom.shift(-places)) if places else (top, bottom)
    quotient, remainder = divmod(top, bottom)
    if not remainder:
        leading = bottom.leading_coefficient
        return quotient.scale(leading), bottom.shift(-bottom.degree)
    common = bottom.gcd(remainder)
    return (top // common, bottom // common) if common.degree else (top, bottom)


def _pth_power_part(polynomial: Polynomial, radical: Polynomial) -> Polynomial:
    """Return the product of the prime powers in a polynomial whose exponents are multiples of p.

    `radical` is the product of the other primes. A p-th power is a polynomial in y = z^p, so the
    work is done in y, on degrees that are p times lower.
    """
    base = polynomial.base
    content, *parts = deinterleave(polynomial, base.p)
    for part in parts:
        if not (content := content.gcd(part)).degree:
            return content
    radical_in_y = Polynomial(base, [base.power(c, base.p) for c in radical.coefficients])
    return coprime_part(content, radical_in_y).inflate(base.p)


def _cofactors(
    base: FiniteField, denominators: frozenset[bytes], likely: Polynomial | None
) -> tuple[dict[bytes, Polynomial], Polynomial]:
    """Return what each denominator must be multiplied by to give a common one, and that one."""
    # Longest first: each denominator usually divides the one before, with a short quotient.
    distinct = [packed(base, data) for data in sorted(denominators, key=len, reverse=True)]
    common, cofactors = distinct[0], _chained_cofactors(distinct)
    if cofactors is None and likely and likely.degree < sum(f.degree for f in distinct):
        divisions = {f._data: divmod(likely, f) for f in distinct}
        if not any(rest for _, rest in divisions.values()):
            return {data: cofactor for data, (cofactor, _) in divisions.items()}, likely
    if cofactors is None:
        for denominator in distinct[1:]:
            common *= denominator // denominator.gcd(common)
        cofactors = {denominator._data: common // denominator for denominator in distinct}
    return cofactors, common


_remembered_cofactors = lru_cache(maxsize=16)(_cofactors)


def _chained_cofactors(denominators: Sequence[Polynomial]) -> dict[bytes, Polynomial] | None:
    """Return the first denominator divided by each, or None unless each divides the one before."""
    previous = denominators[0]
    cofactor = packed(previous.base, previous.base.packing.one)
    cofactors = {previous._data: cofactor}
    for denominator in denominators[1:]:
        step, remainder = divmod(previous, denominator)
        if remainder:
            return None
        previous, cofactor = denominator, cofactor * step
        cofactors[denominator._data] = cofactor
    return cofactors
