"""Streams, damage and a brute-force decoder for the tests of decoding in time."""

import warnings
from functools import cache
from itertools import product
from random import Random

from dcc_core import ConvolutionalCode, DifferentialCode
from tests.support import code_of, skew_of


@cache
def matrix_code(q, text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return ConvolutionalCode(q, text)


def wifi():
    return matrix_code(2, "[[1 + z^2 + z^3 + z^5 + z^6, 1 + z + z^2 + z^3 + z^6]]")


# Monomial and other points, both families, a code that is not MDS, and every kind of packing.
WINDOW_CODES = {
    "paper 1": lambda: code_of(11, 7),
    "paper 2": lambda: code_of(5, 3, "z"),
    "7, z": lambda: code_of(7, 5, "z"),
    "no delay": lambda: code_of(7, 5, "1", "1/(z+1)"),
    "even d": lambda: code_of(7, 4, "z^2+1", "1/z"),
    "spaced monomials": lambda: code_of(7, 5, "z^3", "z^2"),
    "GF(2)": lambda: code_of(2, 2),
    "GF(25)": lambda: code_of(25, 3),
    "GF(25), z": lambda: code_of(25, 4, "z"),
    "GF(131)": lambda: code_of(131, 3, "z", n=5),
    "GF(257)": lambda: code_of(257, 5, n=8),
    "GF(257), z": lambda: code_of(257, 3, "z", n=5),
    "skew 8": lambda: skew_of(8, 5),
    "skew 256": lambda: skew_of(256, 3, n=5),
    "skew 65536": lambda: skew_of(65536, 3, n=5),
    "general": cache(lambda: DifferentialCode(5, ["1/z", "1/(z+1)"])),
    "ternary": lambda: matrix_code(3, "[[1 + z, 2 + z^2, 1, z]]"),
}


def random_messages(code, ticks, generator):
    return [tuple(generator.randrange(code.q) for _ in range(code.k)) for _ in range(ticks)]


def sent_stream(code, ticks, seed=0):
    """Return random messages, with the zeros that end them, and their blocks."""
    messages = random_messages(code, ticks, Random(seed))
    blocks = list(code.encode_stream(messages))
    return messages + [(0,) * code.k] * (len(blocks) - ticks), blocks


def changed(code, scalar, generator):
    return code.field.base.add(scalar, generator.randrange(1, code.q))


def parsed(lines):
    return [[None if c == "?" else int(c) for c in line.split()] for line in lines]


def distance(received, blocks):
    pairs = (
        pair for rows in zip(received, blocks, strict=True) for pair in zip(*rows, strict=True)
    )
    return sum(arrived is not None and arrived != scalar for arrived, scalar in pairs)


def all_codewords(code, ticks):
    """Return every polynomial codeword of so many ticks, from the minimal generator matrix."""
    matrix, z = code.polynomial_generator_matrix, code.field.z
    rows = [
        code.to_sequence(row * z**delay, ticks).blocks
        for row, degree in zip(matrix, code.forney_indices, strict=True)
        for delay in range(ticks - degree)
    ]
    base, words = code.field.base, [[0] * (ticks * code.n)]
    for row in rows:
        flat = [c for block in row for c in block]
        words = [
            [base.add(a, base.multiply(c, b)) for a, b in zip(word, flat, strict=True)]
            for word, c in product(words, range(code.q))
        ]
    return [[tuple(word[t * code.n : (t + 1) * code.n]) for t in range(ticks)] for word in words]


def blocks_of(ticks):
    return [tick.block for tick in ticks]
