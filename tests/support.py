"""Vectors, shared codes and Hypothesis strategies."""

import json
from functools import cache
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st

from dcc_core import (
    Derivation,
    DifferentialRSCode,
    OreRing,
    Polynomial,
    RationalFunctionField,
    SkewRSCode,
)
from dcc_core.decoding.registry import DECODERS

ROOT = Path(__file__).parents[1]

# One of each packing: p < 128, p < 256, p = 257, and extensions of small and large p and degree.
ORDERS = [2, 3, 11, 127, 131, 251, 257, 4, 256, 512, 65536, 9, 25, 243, 251**2]

BY_NODE = tuple(name for name, decoder in DECODERS.items() if not decoder.in_time)

field_of = cache(RationalFunctionField)
code_of = cache(DifferentialRSCode)
skew_of = cache(SkewRSCode)


def examples(count):
    """Settings for so many examples, or a tenth as many under the quick profile."""
    usual = settings.get_profile("seeded").max_examples
    return settings(max_examples=max(1, count * settings().max_examples // usual))


def vectors(name):
    return json.loads((ROOT / "tests" / "data" / f"{name}.json").read_text("utf-8"))


@cache
def ring_of(q, delta):
    return OreRing(Derivation(field_of(q), delta))


def polynomials(field, degree=5):
    scalars = st.lists(st.integers(0, field.q - 1), max_size=degree + 1)
    return scalars.map(lambda coefficients: Polynomial(field.base, coefficients))


def elements(field, degree=3):
    parts = polynomials(field, degree)
    return st.builds(field.fraction, parts, parts.filter(bool))


def operators(ring, degree=2):
    return st.lists(elements(ring.field, 1), max_size=degree + 1).map(ring)


def random_polynomial(field, generator, degree):
    lower = [generator.randrange(field.q) for _ in range(degree)]
    return Polynomial(field.base, [*lower, generator.randrange(1, field.q)])
