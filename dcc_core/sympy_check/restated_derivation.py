"""A Reed-Solomon differential code, with its derivation restated from the quotient rule."""

from collections.abc import Iterable, Sequence

from dcc_core.algebra.rational import RationalFunction
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.sympy_check.definitions import Check
from dcc_core.sympy_check.polynomials import Fraction, Poly, Polynomials
from dcc_core.sympy_check.restated_reed_solomon import RestatedReedSolomon


class Tower:
    """The derivatives of fractions with the denominator `base`, computed without gcds.

    The i-th derivative, which is said to be at level i, is a polynomial over `base` * `step`^i.
    """

    def __init__(self, ring: Polynomials, delta: Fraction, base: Poly) -> None:
        self.ring = ring
        u, v = delta
        # base'/base = slope/radical, in lowest terms.
        shared = ring.gcd(base, ring.derivative(base))
        radical, slope = (ring.divide(f, shared)[0] for f in (base, ring.derivative(base)))
        self.step = ring.multiply(radical, v, v)
        self._of_derivative = ring.multiply(u, radical, v)
        self._fixed = ring.multiply(u, slope, v)
        twice_v_slope = ring.scale(ring.derivative(v), 2)
        growth = ring.dot([ring.derivative(radical), radical], [v, twice_v_slope])
        self._per_level = ring.multiply(u, growth)

    def derive(self, top: Poly, level: int) -> Poly:
        """Return the numerator at the next level, given that at this level."""
        ring = self.ring
        of_top = ring.scale(ring.add(self._fixed, ring.scale(self._per_level, level)), -1)
        return ring.dot([ring.derivative(top), top], [self._of_derivative, of_top])

    def iterates(self, top: Poly, count: int) -> list[Poly]:
        """Return the numerators at the first `count` levels, starting with `top`."""
        tops = [top]
        while len(tops) < count:
            tops.append(self.derive(tops[-1], len(tops) - 1))
        return tops

    def powers_of_step(self, count: int) -> list[Poly]:
        """Return the factors that bring the levels 0, 1, ... to the denominator of the last one."""
        powers = [[1]]
        while len(powers) < count:
            powers.append(self.ring.multiply(powers[-1], self.step))
        return powers[::-1]


class RestatedDifferentialCode(RestatedReedSolomon):
    """The derivatives of α come from a `Tower`, and the weights bring them to one level."""

    def __init__(self, code: ReedSolomonCode) -> None:
        super().__init__(code)
        self.delta = self.read(code.twist.image)
        top, bottom = self.read(code.alpha)
        self._tower = Tower(self.ring, self.delta, bottom)
        self.iterates = self._tower.iterates(top, max(code.p, code.r + code.n + code.d - 2))
        self.weights = self._tower.powers_of_step(code.n)

    def twist_checks(self) -> list[Check]:
        """Check the constant γ, and that α is a cyclic vector."""
        ring, (top, bottom), p = self.ring, self.delta, self.ring.p
        tower = Tower(ring, self.delta, bottom)
        gamma = tower.iterates(top, p)[-1], ring.multiply(tower.powers_of_step(p)[0], top)
        facts = {fact.name: fact.value for fact in self.code.facts()}
        span = self.rank(list(map(ring.multiply, self.iterates, self._tower.powers_of_step(p))))
        return [
            Check(f"δ^{p} = γδ.", self.equals(facts["gamma"], gamma)),
            Check(
                "α is a cyclic vector.",
                span == p,
                f"Its derivatives span {span} of {p} dimensions over the constants.",
            ),
        ]

    def rank(self, polynomials: Sequence[Poly]) -> int:
        """Return the dimension of the polynomials' span over GF(q)(z^p)."""
        return self.ring.rank(polynomials, self.ring.p)

    def times_generator(self, message: Iterable[RationalFunction]) -> list[Fraction]:
        """Return the coefficients of m * g, from the rule x * f = f * x + δ(f)."""
        ring = self.ring
        symbols, common = self.cleared(message)
        row, base = self.cleared(self.code.generator.coefficients)
        tower = Tower(ring, self.delta, base)
        total = [ring.multiply(symbols[0], f) for f in row]
        for level, symbol in enumerate(symbols[1:]):
            derived = [tower.derive(f, level) for f in row]
            raised = [ring.multiply(f, tower.step) for f in row]
            row = list(map(ring.add, [*derived, []], [[], *raised]))
            pairs = zip([*total, []], row, strict=True)
            total = [ring.dot(pair, [tower.step, symbol]) for pair in pairs]
        bottom = ring.multiply(common, base, tower.powers_of_step(len(symbols))[0])
        return [(top, bottom) for top in total]
