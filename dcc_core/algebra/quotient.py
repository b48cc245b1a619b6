"""The Ore ring modulo x^p - γx or x^n - 1. The codes are the left ideals of this ring."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

from dcc_core.algebra.ore import OrePolynomial, OreRing
from dcc_core.algebra.typeset import Typeset
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput
from dcc_core.notation.style import Style


class OreQuotient:
    """An Ore ring modulo the minimal polynomial of its twist, which is its `modulus`.

    Call it on anything that the ring accepts to get a residue class.

    Attributes:
        ring: The Ore ring.
        modulus: The operator that counts as zero, such as x^p - γx for a derivation.

    >>> from dcc_core import Derivation, RationalFunctionField
    >>> words = OreQuotient(OreRing(Derivation(RationalFunctionField(5), "z")))
    >>> words("x^3") * words("x^3")
    x^2
    """

    def __init__(self, ring: OreRing) -> None:
        self.ring = ring
        self.modulus = ring(ring.twist.minimal_polynomial())

    def __call__(self, value: object) -> OreResidue:
        """Return the residue class of anything that the ring accepts."""
        if isinstance(value, OreResidue):
            value = value.representative
        lower_terms = [(i, c) for i, c in enumerate(self.modulus.coefficients[:-1]) if c]
        coefficients = list(self.ring(value).coefficients)
        while len(coefficients) > self.modulus.degree:
            top = coefficients.pop()
            for i, c in lower_terms:  # constants, so they commute with x
                coefficients[i - self.modulus.degree] -= top * c
        return OreResidue(self, self.ring(coefficients))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OreQuotient) and self.ring == other.ring

    def __hash__(self) -> int:
        return hash(self.ring)

    def __repr__(self) -> str:
        return f"{self.ring}/({self.modulus})"


@dataclass(frozen=True, repr=False)
class OreResidue(Typeset):
    """A residue class, with the operators `+ - * **`.

    Attributes:
        quotient: The ring that the class belongs to.
        representative: Its one member whose degree is below the twist's order.
    """

    quotient: OreQuotient
    representative: OrePolynomial

    @property
    def word(self) -> Word:
        """The representative's coefficients, as a word of full length."""
        return self.representative.padded(self.quotient.ring.twist.order)

    def __add__(self, other: object) -> OreResidue:
        return self.quotient(self.representative + self.quotient(other).representative)

    __radd__ = __add__

    def __neg__(self) -> OreResidue:
        return OreResidue(self.quotient, -self.representative)

    def __sub__(self, other: object) -> OreResidue:
        return self + -self.quotient(other)

    def __rsub__(self, other: object) -> OreResidue:
        return -self + other

    def __mul__(self, other: object) -> OreResidue:
        return self.quotient(self.representative * self.quotient(other).representative)

    def __rmul__(self, other: object) -> OreResidue:
        return self.quotient(other) * self

    def __pow__(self, exponent: int) -> OreResidue:
        if exponent < 0:
            raise InvalidInput(f"a class has no negative power, such as {exponent}")
        return reduce(lambda power, _: self * power, range(exponent), self.quotient(1))

    def __bool__(self) -> bool:
        return bool(self.representative)

    def written(self, style: Style) -> str:
        """Internal: return the representative as text or LaTeX, according to the style."""
        return self.representative.written(style)
