"""The core's arithmetic against SymPy's own polynomial rings, fraction fields and matrices."""

import random

import pytest
import sympy
from sympy.polys.matrices import DomainMatrix

from dcc_core import Derivation, Matrix, OreRing, RationalFunctionField, to_sympy

z, a = sympy.symbols("z a")
PRIMES = [2, 3, 11, 131, 257]


def polynomial(field, draw, degree):
    scalars = [*draw.choices(range(field.q), k=degree), draw.randrange(1, field.q)]
    return field.polynomial(scalars)


def fraction(field, draw, degree=3):
    return polynomial(field, draw, draw.randint(0, degree)) / polynomial(field, draw, degree)


class Oracle:
    """SymPy's GF(p)(z)."""

    def __init__(self, p):
        self.domain = sympy.GF(p).frac_field(z)
        (self.z,) = self.domain.gens

    def __call__(self, f):
        top, bottom = (self.domain.from_sympy(to_sympy(g)) for g in (f.numerator, f.denominator))
        return top / bottom

    def agrees(self, ours, theirs):
        return not self(ours) - theirs

    def derivative(self, f):
        top, bottom = f.numer, f.denom
        return self.domain.field(top.diff(0) * bottom - top * bottom.diff(0)) / bottom**2


@pytest.mark.slow
@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize("degrees", [(1, 0), (9, 4), (40, 39), (300, 20)])
def test_polynomials(p, degrees):
    field, draw = RationalFunctionField(p), random.Random(p)
    shared = polynomial(field, draw, 3)
    f, g = ((polynomial(field, draw, degree) * shared).numerator for degree in degrees)

    def theirs(h):
        return sympy.Poly(h.coefficients[::-1], z, modulus=p)

    assert theirs(f * g) == theirs(f) * theirs(g)
    assert theirs(f - g) == theirs(f) - theirs(g)
    assert tuple(map(theirs, divmod(f, g))) == theirs(f).div(theirs(g))
    assert theirs(f.gcd(g)) == theirs(f).gcd(theirs(g))
    assert theirs(f.derivative()) == theirs(f).diff(z)
    assert theirs(g**7) == theirs(g) ** 7


@pytest.mark.parametrize("q", [4, 27, 49, 256, 251**2])
def test_extension_fields(q):
    field, draw = RationalFunctionField(q), random.Random(q)
    ring = sympy.GF(field.p)[a, z]
    modulus = ring.from_sympy(sum(c * a**k for k, c in enumerate(field.base.modulus)))

    def theirs(h):
        return ring.from_sympy(to_sympy(h))

    for _ in range(5):
        f, g = (polynomial(field, draw, degree).numerator for degree in (12, 4))
        quotient, remainder = divmod(f, g)
        assert theirs(f * g) == (theirs(f) * theirs(g)).rem(modulus)
        assert theirs(f + g) == theirs(f) + theirs(g)
        assert theirs(f) == (theirs(quotient) * theirs(g) + theirs(remainder)).rem(modulus)
        assert remainder.degree < g.degree


@pytest.mark.slow
@pytest.mark.parametrize("p", PRIMES)
def test_rational_functions(p):
    field, draw, oracle = RationalFunctionField(p), random.Random(p), Oracle(p)
    for _ in range(8):
        f, g = fraction(field, draw), fraction(field, draw)
        assert oracle.agrees(f + g, oracle(f) + oracle(g))
        assert oracle.agrees(f * g, oracle(f) * oracle(g))
        assert oracle.agrees(f / g - g**2, oracle(f) / oracle(g) - oracle(g) ** 2)
        assert oracle.agrees(f.derivative(), oracle.derivative(oracle(f)))
        assert oracle(f + g).denom.degree() == (f + g).denominator.degree


@pytest.mark.parametrize("delta", ["1", "z", "(z^2 + 1)/(z + 2)"])
def test_an_ore_product_acts_as_the_composition(delta):
    field, draw, oracle = RationalFunctionField(7), random.Random(1), Oracle(7)
    ring = OreRing(Derivation(field, delta))
    f, g = (ring([fraction(field, draw, 1) for _ in range(3)]) for _ in range(2))

    def apply(operator, value):
        total = 0
        for coefficient in operator.coefficients:
            total += oracle(coefficient) * value
            value = oracle(field(delta)) * oracle.derivative(value)
        return total

    # An operator of order 4 is fixed by what it does to five independent elements.
    for power in range(5):
        assert not apply(f * g, oracle.z**power) - apply(f, apply(g, oracle.z**power))


@pytest.mark.parametrize("p", [2, 11])
def test_row_reduction(p):
    field, draw, oracle = RationalFunctionField(p), random.Random(p), Oracle(p)
    rows = [[fraction(field, draw, 1) for _ in range(4)] for _ in range(2)]
    rows.insert(1, [field.z * f for f in rows[0]])
    theirs, _ = DomainMatrix([[*map(oracle, row)] for row in rows], (3, 4), oracle.domain).rref()
    for our_row, their_row in zip(Matrix(field, rows).rref(), theirs.to_list(), strict=True):
        assert all(map(oracle.agrees, our_row, their_row))
