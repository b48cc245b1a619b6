"""The parser's arithmetic in GF(q)(z), which refuses too large a result before computing it.

A sum of monomials is kept as a dict, so its cost depends on its text and not on its degree. For any
other operation, the degree and the running time are estimated first. After a short while of work,
operations are only queued, and they run once the whole text is known to be within the limits.
"""

from collections import deque
from collections.abc import Callable
from typing import TypeVar

from dcc_core.errors import DivisionByZero, InvalidInput
from dcc_core.limits import MAX_DEGREE
from dcc_core.notation.parser import cost
from dcc_core.notation.protocols import Element, Field
from dcc_core.notation.source import Source

T = TypeVar("T")

# A sum of monomials: the non-zero scalar at each exponent of z, which may be negative.
Laurent = dict[int, int]

_MOST_SPARSE_PRODUCTS = 64
# A polynomial counts as written out if it has a term for every so many degrees.
_DENSE = 8


class Deferred:
    """An element whose computation may still be queued, with bounds on its size.

    Attributes:
        value: The element, once it has been computed.
        numerator: A bound on the degree of the numerator.
        denominator: A bound on the degree of the denominator.
        poles: The same without the denominator's power of z, which cancels without a gcd.
        written_terms: The denominator's number of terms, if it was typed as a sum of monomials.
    """

    __slots__ = ("denominator", "numerator", "poles", "value", "written_terms")
    value: Element

    def __init__(self, numerator: int, denominator: int, poles: int) -> None:
        self.numerator = numerator
        self.denominator = denominator
        self.poles = poles
        self.written_terms = 0


Coefficient = Laurent | Deferred


class Arithmetic:
    """Operations on the values of one text, with a limit on degrees and a budget of work.

    Attributes:
        place: The part of the text that a refusal marks. The reader keeps it up to date.
    """

    def __init__(self, field: Field[Element], source: Source, max_degree: int) -> None:
        self.field = field
        self.base = field.base
        self.source = source
        self.max_degree = max_degree
        self.place = (0, len(source.text))
        # So many fractions of written-out polynomials are reduced free of charge: one for each
        # symbol, since whatever we print must read back.
        self.written_fractions = 1
        # Whether an integer from p to q - 1 gets a note: galois would mean a scalar by it.
        self.notes_integers = False
        self._budget = cost.BUDGET
        self._spent = 0.0
        self._queue: deque[tuple[Deferred, Callable[[], Element]]] = deque()

    def refuse(self, cause: str) -> InvalidInput:
        """Return a refusal that marks the current place."""
        return self.source.refuse(cause, *self.place)

    def require_degree(self, degree: int, exact: bool = True) -> None:
        """Refuse a degree past the limit. Unless it is `exact`, it is only an upper bound."""
        if degree > self.max_degree:
            verb = "is" if exact else "could reach"
            raise self.refuse(
                f"the degree {verb} {degree:,}, past the limit of {self.max_degree:,}"
            )

    def charge(self, work: float) -> None:
        """Count so many estimated microseconds against the budget, and refuse if it runs out."""
        self._spent += work
        if self._spent > self._budget:
            raise self.refuse(
                "working this out is past the limit on arithmetic in one text; "
                "expand it first, or build it in Python"
            )

    def settle(self) -> None:
        """Run the queued operations, after which every Deferred has its value."""
        while self._queue:
            result, compute = self._queue.popleft()
            _fill(result, compute())

    def add(self, terms: list[Coefficient]) -> Coefficient:
        """Return the sum. It may reuse, and so change, the largest of the sparse terms."""
        sparse = [term for term in terms if isinstance(term, dict)]
        total = max(sparse, key=len, default={})
        add = self.base.add
        for term in sparse:
            if term is not total:
                for exponent, scalar in term.items():
                    if exponent not in total:
                        total[exponent] = scalar
                    elif combined := add(total[exponent], scalar):
                        total[exponent] = combined
                    else:
                        del total[exponent]
        others = [term for term in terms if isinstance(term, Deferred)]
        if not others:
            return total
        return balanced([*others, self.dense(total)] if total else others, self._add_dense)

    def multiply(self, left: Coefficient, right: Coefficient) -> Coefficient:
        """Return the product, which stays sparse if it is of a monomial and a short sum."""
        if isinstance(left, dict) and isinstance(right, dict):
            if len(left) > len(right):
                left, right = right, left
            if not left:
                return {}
            if len(left) == 1 and len(right) <= _MOST_SPARSE_PRODUCTS:
                return self._scale(right, left)
        f, g = self.dense(left), self.dense(right)
        work = cost.product(self.base, f.numerator, g.numerator)
        work += cost.product(self.base, f.denominator, g.denominator)
        cancelling = cost.gcd(self.base, f.numerator, g.poles)
        work += cancelling + cost.gcd(self.base, g.numerator, f.poles)
        if self.written_fractions and 0 < g.poles <= _DENSE * g.written_terms:
            self.written_fractions -= 1
            self._budget += cancelling
        bounds = (f.numerator + g.numerator, f.denominator + g.denominator, f.poles + g.poles)
        return self._schedule(Deferred(*bounds), work, lambda: f.value * g.value)

    def invert(self, value: Coefficient) -> Coefficient:
        """Return the reciprocal."""
        place = self.place
        if isinstance(value, dict):
            if not value:
                raise self._division_by_zero(place)
            if len(value) == 1:
                ((exponent, scalar),) = value.items()
                return {-exponent: self.base.inverse(scalar)}
        f = self.dense(value)

        def compute() -> Element:
            if not f.value:
                raise self._division_by_zero(place)
            return f.value.inverse()

        bounds = Deferred(f.denominator, f.numerator, f.numerator)
        if isinstance(value, dict):
            bounds.poles = max(value) - min(value)
            bounds.written_terms = len(value)
        return self._schedule(bounds, cost.linear(self.base, f.numerator + f.denominator), compute)

    def power(self, value: Coefficient, exponent: int) -> Coefficient:
        """Return the value to a power that is not negative."""
        if exponent == 0:
            return {0: 1}
        if exponent == 1 or not value:
            return value
        if isinstance(value, dict) and len(value) == 1:
            ((degree, scalar),) = value.items()
            self.require_degree(abs(degree) * exponent)
            return {degree * exponent: 1 if scalar == 1 else self.base.power(scalar, exponent)}
        f = self.dense(value)
        bounds = Deferred(f.numerator * exponent, f.denominator * exponent, f.poles * exponent)
        self.require_degree(max(bounds.numerator, bounds.denominator), exact=not self._queue)
        work = cost.power(self.base, f.numerator, exponent)
        work += cost.power(self.base, f.denominator, exponent)
        if max(bounds.numerator, bounds.denominator) <= MAX_DEGREE:
            return self._schedule(bounds, work, lambda: f.value**exponent)
        # The field's own power stops at MAX_DEGREE.
        return self._schedule(
            bounds,
            work + cost.gcd(self.base, bounds.numerator, bounds.poles),
            lambda: self.field.fraction(f.value.numerator**exponent, f.value.denominator**exponent),
        )

    def dense(self, value: Coefficient) -> Deferred:
        """Return the value as an element of the field, if it is still sparse."""
        if isinstance(value, Deferred):
            return value
        if not value:
            return self.known(self.field.zero)
        terms = value.copy()
        shift = max(0, -min(terms))
        degree = max(terms) + shift
        self.require_degree(max(degree, shift))
        work = cost.build(self.base, max(terms) - min(terms)) + cost.linear(self.base, degree)
        return self._schedule(Deferred(degree, shift, 0), work, lambda: self._build(terms))

    def known(self, element: Element) -> Deferred:
        """Return an element that has been computed already as a `Deferred`."""
        return _fill(Deferred(0, 0, 0), element)

    def _build(self, terms: Laurent) -> Element:
        lowest = min(terms)
        coefficients = [0] * (max(terms) - lowest + 1)
        for exponent, scalar in terms.items():
            coefficients[exponent - lowest] = scalar
        element = self.field.polynomial(coefficients)
        if lowest == 0:
            return element
        return self.field.fraction(
            element.numerator.shift(max(0, lowest)), element.denominator.shift(max(0, -lowest))
        )

    def _scale(self, terms: Laurent, monomial: Laurent) -> Laurent:
        ((shift, factor),) = monomial.items()
        if len(terms) > 2:
            self.charge(cost.SPARSE_TERM * len(terms))
        multiply = self.base.multiply
        scaled = {}
        for exponent, scalar in terms.items():
            self.require_degree(abs(exponent + shift))
            scaled[exponent + shift] = scalar if factor == 1 else multiply(scalar, factor)
        return scaled

    def _add_dense(self, f: Deferred, g: Deferred) -> Deferred:
        poles = f.poles + g.poles
        denominator = poles + max(f.denominator - f.poles, g.denominator - g.poles)
        numerator = denominator + max(f.numerator - f.denominator, g.numerator - g.denominator)
        work = cost.linear(self.base, numerator + denominator)
        work += cost.product(self.base, f.numerator + f.poles, g.poles)
        work += cost.product(self.base, g.numerator, f.poles)
        work += cost.gcd(self.base, max(numerator, denominator), min(f.poles, g.poles))
        bounds = Deferred(numerator, denominator, poles)
        return self._schedule(bounds, work, lambda: f.value + g.value)

    def _schedule(self, result: Deferred, work: float, compute: Callable[[], Element]) -> Deferred:
        """Charge for an operation, and then run it or queue it. `result` holds its bounds."""
        self.require_degree(max(result.numerator, result.denominator), exact=False)
        self.charge(cost.STEP + work)
        if self._spent > cost.AT_ONCE:
            self._queue.append((result, compute))
            return result
        return _fill(result, compute())

    def _division_by_zero(self, place: tuple[int, int]) -> InvalidInput:
        cause = f"division by zero: {self.source.quote(*place)} is 0 in GF({self.base.q})(z)"
        refusal = self.source.refuse(cause, *place)
        return DivisionByZero(str(refusal), refusal.position, refusal.length)


def _fill(result: Deferred, element: Element) -> Deferred:
    result.value = element
    result.numerator = max(0, element.numerator.degree)
    result.denominator = element.denominator.degree
    result.poles = result.denominator - element.denominator.valuation
    return result


def balanced(values: list[T], combine: Callable[[T, T], T]) -> T:
    """Combine neighbours in rounds, so that operands have similar sizes and keep their order."""
    while len(values) > 1:
        pairs = list(map(combine, values[::2], values[1::2]))
        values = pairs + values[2 * len(pairs) :]
    return values[0]
