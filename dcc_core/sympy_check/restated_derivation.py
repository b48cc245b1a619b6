"""A derivation, restated from the quotient rule."""

from collections.abc import Iterable, Sequence

from dcc_core.algebra.rational import RationalFunction
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.sympy_check.definitions import Check, Definitions
from dcc_core.sympy_check.polynomials import Fraction, Poly, Polynomials


class Tower:
    """Derivatives without gcds: the i-th of F/`base` is a polynomial over `base` * `step`^i."""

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
        """The quotient rule, from the numerator at one level to that at the next."""
        ring = self.ring
        of_top = ring.scale(ring.add(self._fixed, ring.scale(self._per_level, level)), -1)
        return ring.dot([ring.derivative(top), top], [self._of_derivative, of_top])

    def iterates(self, top: Poly, count: int) -> list[Poly]:
        tops = [top]
        while len(tops) < count:
            tops.append(self.derive(tops[-1], len(tops) - 1))
        return tops

    def powers_of_step(self, count: int) -> list[Poly]:
        """Highest first: what brings levels 0, 1, ... to the last one."""
        powers = [[1]]
        while len(powers) < count:
            powers.append(self.ring.multiply(powers[-1], self.step))
        return powers[::-1]


class DerivationDefinitions(Definitions):
    def __init__(self, code: ReedSolomonCode) -> None:
        super().__init__(code)
        self.delta = self.read(code.twist.image)
        top, bottom = self.read(code.alpha)
        self._tower = Tower(self.ring, self.delta, bottom)
        self.iterates = self._tower.iterates(top, max(code.p, code.r + code.n + code.d - 2))
        self.weights = self._tower.powers_of_step(code.n)

    def twist_checks(self) -> list[Check]:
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
        return self.ring.rank(polynomials, self.ring.p)

    def times_generator(self, message: Iterable[RationalFunction]) -> list[Fraction]:
        """From x * f = f * x + δ(f) and Horner's rule on the levels."""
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
