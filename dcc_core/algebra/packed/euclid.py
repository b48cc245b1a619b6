"""Division and greatest common divisors of packed polynomials."""

from functools import lru_cache

from dcc_core.algebra.packed.packing import Packing

# Crossovers, in coefficients.
_SHORT_QUOTIENT = 5
_SMALLEST_BLOCK = 128
_HALF_GCD_FROM = 4000
_HALF_GCD_BASE = 400

_Transform = tuple[tuple[bytes, bytes], tuple[bytes, bytes]]


def divide(packing: Packing, dividend: bytes, divisor: bytes) -> tuple[bytes, bytes]:
    """Return the quotient and the remainder. For a fixed divisor, this takes linear time."""
    if len(dividend) < len(divisor):
        return b"", dividend
    size = packing.size
    if not divisor[0] and (zeros := packing.low_zeros(divisor)):
        quotient, remainder = divide(packing, dividend[zeros:], divisor[zeros:])
        return quotient, packing.trim(dividend[:zeros].ljust(zeros, b"\0") + remainder)
    if len(divisor) == size:
        return packing.scale(dividend, packing.inverse(packing.leading(divisor))), b""
    terms = (len(dividend) - len(divisor)) // size + 1
    if packing.divides_by_terms(terms, len(divisor)):
        return packing.long_division(dividend, divisor)
    if terms > 2 * _SMALLEST_BLOCK > len(divisor) // size and (
        multiple := _binomial_multiple(packing, divisor)
    ):
        return _divide_by_binomial(packing, dividend, divisor, *multiple)
    block = min(terms + -terms % 8, max(len(divisor) // size, _SMALLEST_BLOCK))
    return _divide_by_blocks(packing, dividend, divisor, block)


def quotient_only(packing: Packing, dividend: bytes, divisor: bytes) -> bytes:
    """Return the quotient alone. A short one needs only the top terms, and one product."""
    size, length = packing.size, len(dividend) - len(divisor) + packing.size
    if length <= 0:
        return b""
    if length > 4 * len(divisor) or packing.divides_by_terms(length // size, length):
        cut = max(len(divisor) - length, 0)
        return divide(packing, dividend[cut:], divisor[cut:])[0]
    terms = length // size + -(length // size) % 8
    reciprocal = _reciprocal(packing, divisor[-terms * size :], terms)
    return packing.multiply(dividend[-length:], reciprocal)[(terms - 1) * size :]


@lru_cache(maxsize=256)
def _binomial_multiple(packing: Packing, divisor: bytes) -> tuple[bytes, int, int] | None:
    """Return (cofactor, degree, scalar) with cofactor * divisor = z^degree - scalar, or None.

    Only a power of p is tried as the degree, which suits the powers of z - c.
    """
    degree = packing.p
    while degree * packing.size < len(divisor) - packing.size:
        degree *= packing.p
    if degree > 257:
        return None
    cofactor, rest = packing.long_division(bytes(degree * packing.size) + packing.one, divisor)
    return (cofactor, degree, packing.leading(rest)) if len(rest) == packing.size else None


def _divide_by_binomial(
    packing: Packing, dividend: bytes, divisor: bytes, cofactor: bytes, degree: int, scalar: int
) -> tuple[bytes, bytes]:
    """Divide by a factor of z^degree - scalar.

    Since 1/(1 - y) = (1 + y)(1 + y^2)(1 + y^4)..., dividing by the binomial takes only a few sums.
    """
    step, low = degree * packing.size, len(divisor) - packing.size
    total = packing.multiply(dividend, cofactor)[step:]
    while step < len(total):
        total = packing.add_scaled(total, total[step:], scalar, 0)
        step, scalar = 2 * step, packing.product(scalar, scalar)
    known = packing.multiply(packing.trim(total[:low]), divisor)
    return total, packing.subtract(dividend[:low], known[:low])


def fold(packing: Packing, data: bytes, degree: int, scalar: int) -> bytes:
    """Return the remainder modulo z^degree - scalar, halving the length at each step."""
    cut = degree * packing.size
    if len(data) <= cut:
        return data
    data = fold(packing, data, 2 * degree, packing.product(scalar, scalar))
    return packing.add_scaled(data[:cut], data[cut:], scalar, 0)


def _divide_by_blocks(
    packing: Packing, dividend: bytes, divisor: bytes, block: int
) -> tuple[bytes, bytes]:
    """Divide by Barrett's method, finding `block` coefficients of the quotient at a time."""
    size = packing.size
    step, below_leading = block * size, len(divisor) - size
    reciprocal = _reciprocal(packing, divisor[-step:], block)
    negated = packing.scale(divisor, packing.p - 1)
    start = (len(dividend) - len(divisor)) // step * step
    remainder, pieces = dividend[start + step :], []
    for offset in range(start, -1, -step):
        window = packing.trim(dividend[offset : offset + step] + remainder)
        piece = packing.multiply(window[below_leading:], reciprocal)[step - size :]
        remainder = packing.add(window, packing.multiply(piece, negated))
        pieces.append(piece.ljust(step, b"\0"))
    return packing.trim(b"".join(reversed(pieces))), remainder


@lru_cache(maxsize=256)
def _reciprocal(packing: Packing, divisor: bytes, terms: int) -> bytes:
    """Return the top `terms` coefficients of 1/divisor: z^(degree + terms - 1) // divisor."""
    power = bytes(len(divisor) + (terms - 2) * packing.size) + packing.one
    if packing.divides_by_terms(terms // 2, len(divisor)):
        return packing.long_division(power, divisor)[0]
    return _divide_by_blocks(packing, power, divisor, (terms + 1) // 2)[0]


def gcd(packing: Packing, left: bytes, right: bytes) -> bytes:
    """Return the monic greatest common divisor."""
    size = packing.size
    zeros = 0
    if left and right and not (left[0] and right[0]):
        i, j = packing.low_zeros(left), packing.low_zeros(right)
        left, right, zeros = left[i:], right[j:], min(i, j)
    remainder = packing.remainder
    while len(right) > size:
        if len(left) - len(right) > _SHORT_QUOTIENT * size:
            left = divide(packing, left, right)[1]
        left, right = right, remainder(left, right)
        if len(right) > _HALF_GCD_FROM * size:
            left, right = _apply(packing, _half_gcd(packing, left, right), left, right)
    if right:
        return bytes(zeros) + packing.one
    return (
        bytes(zeros) + packing.scale(left, packing.inverse(packing.leading(left))) if left else left
    )


def _half_gcd(packing: Packing, left: bytes, right: bytes) -> _Transform:
    """Return the steps of Euclid's algorithm that halve the degree of `left`, as one matrix."""
    size = packing.size
    half = len(left) // size // 2 * size
    transform = (packing.one, b""), (b"", packing.one)
    recurse = len(left) > _HALF_GCD_BASE * size
    if recurse and len(right) > half:
        transform = _half_gcd(packing, left[half:], right[half:])
        left, right = _apply(packing, transform, left, right)
    while len(right) > half:
        quotient, remainder = divide(packing, left, right)
        left, right = right, remainder
        negated = packing.scale(quotient, packing.p - 1)
        (a, b), (c, d) = transform
        e, f = packing.multiply(negated, c), packing.multiply(negated, d)
        transform = (c, d), (packing.add(a, e), packing.add(b, f))
        if recurse and len(right) > half:
            cut = max(2 * half + size - len(left), 0)
            rest = _half_gcd(packing, left[cut:], right[cut:])
            columns = [_apply(packing, rest, *column) for column in zip(*transform, strict=True)]
            return (columns[0][0], columns[1][0]), (columns[0][1], columns[1][1])
    return transform


def _apply(packing: Packing, matrix: _Transform, left: bytes, right: bytes) -> tuple[bytes, bytes]:
    return packing.dot(matrix[0], (left, right)), packing.dot(matrix[1], (left, right))
