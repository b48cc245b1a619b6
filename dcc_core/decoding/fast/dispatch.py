"""The default decoder: a shortcut that suits the code's points, or else Algorithm 2."""

from dcc_core.algebra.word import Word
from dcc_core.decoding.checks import Checks
from dcc_core.decoding.fast.folded import FoldedDecoder
from dcc_core.decoding.fast.monomial import MonomialDecoder
from dcc_core.decoding.pgz import algorithm_2
from dcc_core.decoding.problem import solve
from dcc_core.decoding.trace import Trace


def fast_decoder(checks: Checks, received: Word, trace: Trace) -> Word:
    """Return the error within half the distance, or raise DecodingFailure."""
    error = checks.prepared(checks.shortcut).find_error(received) if checks.count else None
    return solve(algorithm_2, checks, received, trace) if error is None else error


def derivation_shortcut(checks: Checks) -> MonomialDecoder | FoldedDecoder:
    """Return the fast decoder that suits the points of a differential code.

    By Leibniz's rule the code stays the same if δ is replaced by any other derivation, or if all
    points are multiplied by one function. So the decoders get polynomial points with no common
    factor.
    """
    numerators = checks.field.coprime_multiple(checks.points)
    # MonomialDecoder reads a byte as one digit, and GF(2^m) packs several in it.
    monomial = checks.field.p > 2 and all(f.is_monomial for f in numerators)
    decoder = MonomialDecoder if monomial else FoldedDecoder
    return decoder(checks.field, numerators, checks.count)
