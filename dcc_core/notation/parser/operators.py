"""The parser's arithmetic, extended to polynomials in x."""

from dataclasses import dataclass

from dcc_core.notation.parser import cost
from dcc_core.notation.parser.arithmetic import Arithmetic, Coefficient, Deferred, balanced
from dcc_core.notation.protocols import Element, Ring

MAX_ORDER = 10_000


@dataclass(slots=True)
class Operator:
    """A polynomial in x, held as the coefficient of each power that occurs."""

    coefficients: dict[int, Coefficient]

    @property
    def order(self) -> int:
        """The highest power of x."""
        return max(self.coefficients, default=0)


Value = Coefficient | Operator


class OperatorArithmetic(Arithmetic):
    """Arithmetic on values that may be polynomials in x.

    `ring` must be set before a factor that does not commute with x is put to the right of x.
    """

    ring: Ring[Element]
    max_order = MAX_ORDER

    def commutes_with_x(self, value: Value) -> bool:
        """Return whether the value is known to have only scalars as its coefficients."""
        if isinstance(value, Operator):
            return all(map(self.commutes_with_x, value.coefficients.values()))
        return isinstance(value, dict) and (not value or (len(value) == 1 and 0 in value))

    def sum_of(self, terms: list[Value]) -> Value:
        """Return the sum of the terms."""
        by_power: dict[int, list[Coefficient]] = {0: []}
        for term in terms:
            if isinstance(term, Operator):
                self.charge(cost.SPARSE_TERM * (len(term.coefficients) - 1))
                for power, coefficient in term.coefficients.items():
                    by_power.setdefault(power, []).append(coefficient)
            else:
                by_power[0].append(term)
        if len(by_power) == 1:
            return self.add(by_power[0])
        return Operator({power: self.add(group) for power, group in by_power.items() if group})

    def append_factor(self, factors: list[Value], factor: Value) -> None:
        """Add a factor to the list for `product_of`. Monomials are multiplied at once."""
        last = factors[-1]
        if isinstance(last, dict) and isinstance(factor, dict) and len(last) < 2 > len(factor):
            factors[-1] = self.multiply(last, factor)
            return
        # Charged ahead of the product, so that an endless one is refused while it is being read.
        if len(factors) > 2:
            self.charge(cost.STEP)
        factors.append(factor)

    def product_of(self, factors: list[Value]) -> Value:
        """Return the product of the factors, in their order."""
        return balanced(factors, self._times)

    def reciprocal(self, value: Value) -> Value:
        """Return the reciprocal of a value without x."""
        if isinstance(value, Operator):
            raise self.refuse("x cannot be in a denominator or have a negative exponent")
        return self.invert(value)

    def power_of(self, value: Value, exponent: int) -> Value:
        """Return the value to any whole power."""
        if exponent < 0:
            value, exponent = self.reciprocal(value), -exponent
        if not isinstance(value, Operator):
            return self.power(value, exponent)
        self._require_order(value.order * exponent)
        if value.coefficients == {1: {0: 1}}:
            return Operator({exponent: {0: 1}})
        result: Value = {0: 1}
        for bit in f"{exponent:b}":
            result = self._times(result, result)
            if bit == "1":
                result = self._times(result, value)
        return result

    def coefficients_of(self, value: Value, count: int | None = None) -> list[Deferred]:
        """Return the coefficients from x^0 up: `count` of them, if that is given."""
        given = _as_operator(value)
        powers = range(given.order + 1 if count is None else count)
        zero = self.known(self.field.zero)
        return [self.dense(given.coefficients.get(power) or zero) for power in powers]

    def _require_order(self, order: int) -> None:
        if order > self.max_order:
            raise self.refuse(f"x^{order} is past the limit of x^{self.max_order}")

    def _times(self, left: Value, right: Value) -> Value:
        if not isinstance(left, Operator) and not isinstance(right, Operator):
            return self.multiply(left, right)
        first, second = _as_operator(left), _as_operator(right)
        self._require_order(first.order + second.order)
        if first.order > 0 and not self.commutes_with_x(second):
            return self._ore_product(first, second)
        self.charge(cost.SPARSE_TERM * (len(first.coefficients) * len(second.coefficients) - 1))
        by_power: dict[int, list[Coefficient]] = {}
        for i, f in first.coefficients.items():
            for j, g in second.coefficients.items():
                by_power.setdefault(i + j, []).append(self.multiply(f, g))
        return Operator({power: self.add(group) for power, group in by_power.items()})

    def _ore_product(self, left: Operator, right: Operator) -> Operator:
        """Return the product by the ring's rule for x*z.

        It is never queued, since bounds on the degrees of derivatives would soon be far too high.
        """
        first, second = self.coefficients_of(left), self.coefficients_of(right)
        image = self.ring.twist.image
        growth = max(c.denominator for c in second) + 2 * image.denominator.degree
        growth += max(0, image.numerator.degree - 1)
        degree = _highest(first) + _highest(second) + left.order * growth
        self.require_degree(degree, exact=False)
        has_poles = any(c.poles for c in (*first, *second, self.known(image)))
        steps = len(first) * (len(first) + 2 * len(second))
        # Computed before the rest of the text is read, so it weighs more than queued work.
        self.charge(5 * steps * cost.ore_step(self.base, degree, has_poles))
        self.settle()
        product = self.ring([c.value for c in first]) * self.ring([c.value for c in second])
        return Operator({i: self.known(c) for i, c in enumerate(product.coefficients) if c})


def _as_operator(value: Value) -> Operator:
    return value if isinstance(value, Operator) else Operator({0: value})


def _highest(coefficients: list[Deferred]) -> int:
    return max(max(c.numerator, c.denominator) for c in coefficients)
