"""Chooses the fast decoder that suits a code's points."""

from __future__ import annotations

from dcc_core.algebra.word import Word
from dcc_core.decoding.folded import FoldedDecoder
from dcc_core.decoding.monomial import MonomialDecoder

FastDecoder = MonomialDecoder | FoldedDecoder


def fast_decoder(points: Word, checks: int) -> FastDecoder:
    """By Leibniz's rule the code stays the same if δ is replaced by any other derivation, or all
    points are multiplied by one function. So the points become polynomials with no common factor.
    """
    numerators = points.field.over_common_denominator(points)[0]
    content = numerators[0]
    for numerator in numerators[1:]:
        content = content.gcd(numerator)
    numerators = [numerator // content for numerator in numerators]
    decoder = MonomialDecoder if all(f.is_monomial for f in numerators) else FoldedDecoder
    return decoder(points.field, numerators, checks)
