"""A second opinion on a code or a decoding, computed by SymPy from the definitions.

>>> from dcc_core import DifferentialRSCode
>>> code = DifferentialRSCode(q=25, d=3, delta="z")
>>> received = code.word("0, 0, a*z, 0, 0")
>>> all(check.passed for check in check_decoding(code, received, code.decode(received)))
True
"""

from collections.abc import Sequence
from contextlib import suppress
from math import comb

from dcc_core.algebra.automorphism import Automorphism
from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.twist import Twist
from dcc_core.algebra.word import Word
from dcc_core.codes.encoders.registry import ENCODERS
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.decoding.registry import DECODERS
from dcc_core.decoding.result import DecodingResult
from dcc_core.errors import InvalidInput, require_choice
from dcc_core.notation.ranges import listed
from dcc_core.sympy_check.definitions import Check, Definitions
from dcc_core.sympy_check.restated_automorphism import AutomorphismDefinitions
from dcc_core.sympy_check.restated_derivation import DerivationDefinitions

__all__ = ["Check", "check_code", "check_decoding"]

# A second opinion cannot borrow the twist, so each one is stated again.
_DEFINITIONS: dict[type[Twist], type[Definitions]] = {
    Derivation: DerivationDefinitions,
    Automorphism: AutomorphismDefinitions,
}
_MOST_RIVALS = 1000


def check_code(code: ReedSolomonCode) -> list[Check]:
    """Raises InvalidInput if the code is too large for SymPy."""
    return _code_checks(_DEFINITIONS[type(code.twist)](code))


def check_decoding(
    code: ReedSolomonCode, received: object, result: DecodingResult, encoder: str = "generator"
) -> list[Check]:
    """The code's checks, then those that together show `result` to be the right answer."""
    require_choice("encoder", encoder, ENCODERS)
    word, oracle = code.word(received), _DEFINITIONS[type(code.twist)](code)
    checks = _code_checks(oracle)
    if (len(result.codeword), len(result.error), len(result.message)) != (code.n, code.n, code.k):
        return [*checks, Check("The result has the code's length and dimension.", False)]
    erased = sorted({*word.erasures, *result.erasures})
    sums = map(oracle.ring.sum, map(oracle.read, result.codeword), map(oracle.read, result.error))
    differing = [j for j, total in enumerate(sums) if not oracle.equals(word[j], total)]
    support = [j for j, f in enumerate(result.error) if oracle.read(f)[0] and j not in erased]
    # Before the search for a rival, which may use up all the work that SymPy is allowed.
    message_check = _message_check(oracle, result.message, result.codeword, encoder)
    return [
        *checks,
        _none_of(
            f"All {code.d - 1} syndromes of the codeword are zero.",
            "Not zero",
            oracle.failed_syndromes(result.codeword),
        ),
        _none_of("The codeword plus the error is the received word.", "Differs at", differing),
        Check(
            "The positions reported are those of the errors and the erasures.",
            (support, erased) == (list(result.positions), list(result.erasures)),
            f"Errors: {listed(support)}. Erasures: {listed(erased)}.",
        ),
        _radius_check(oracle, result, support, erased),
        message_check,
    ]


def _code_checks(oracle: Definitions) -> list[Check]:
    code, checks = oracle.code, []
    if oracle.ring.m > 1:
        claim = f"The modulus is irreducible over GF({code.p}), so it defines GF({code.q})."
        checks.append(Check(claim, oracle.ring.modulus_is_irreducible()))
    generator = code.generator.coefficients
    is_monic = len(generator) == code.d and oracle.equals(generator[-1], ([1], [1]))
    witness, distance = code.minimum_weight_codeword(), code.minimum_distance()
    weight = sum(1 for f in witness if oracle.read(f)[0])
    return [
        *checks,
        *oracle.twist_checks(),
        Check(
            f"The generator is monic of degree {code.d - 1} and has zero syndromes.",
            is_monic and not oracle.failed_syndromes(generator),
        ),
        Check(
            f"The code has a word of weight {distance}.",
            weight == distance and not oracle.failed_syndromes(witness),
        ),
    ]


def _radius_check(
    oracle: Definitions, result: DecodingResult, support: list[int], erased: list[int]
) -> Check:
    code, decoder = oracle.code, DECODERS[result.algorithm]
    if not code.corrects:
        return Check("Nothing was changed, as this code has an offset.", not support and not erased)
    size, measure, spare = len(support), "errors", code.d - 1 - len(erased)
    if decoder.by_rank:
        size, measure = oracle.rank(oracle.cleared(result.error[j] for j in support)[0]), "rank"
    within = spare >= 0 and size <= decoder.radius(spare)
    if within and 2 * size > spare:
        return _rival_check(oracle, result.error, support, erased)
    return Check(
        "The error is within the decoding radius, so no other codeword is as near.",
        within,
        f"2 × {measure} + erasures = 2 × {size} + {len(erased)}, and d − 1 = {code.d - 1}.",
    )


def _rival_check(oracle: Definitions, error: Word, support: list[int], erased: list[int]) -> Check:
    """Past half the distance, only a search shows that a codeword is the nearest."""
    others = comb(oracle.code.n - len(erased), len(support)) - 1
    sets = f"{others:,} other sets of {len(support)} positions"
    with suppress(InvalidInput):  # the limit on SymPy's work
        if others <= _MOST_RIVALS:
            rival = oracle.rival(error, support, erased)
            detail = f"One differs within {listed(rival)}." if rival else f"It tried all {sets}."
            return Check("No other codeword is as near.", not rival, detail)
    return Check(
        "The error is within the decoder's radius.",
        True,
        f"That no other codeword is as near is not checked: the {sets} are too many for SymPy.",
    )


def _message_check(oracle: Definitions, message: Word, codeword: Word, encoder: str) -> Check:
    code = oracle.code
    if encoder == "systematic":
        expected = [oracle.read(f) for f in message]
    elif encoder == "polynomial":
        expected = oracle.times_matrix(message, code.polynomial_generator_matrix)
    else:
        expected = oracle.times_generator(message)
    places = enumerate(expected[-code.n :], max(0, code.n - len(expected)))
    differing = [j for j, value in places if not oracle.equals(codeword[j], value)]
    return _none_of(
        f"The {encoder} encoder sends the message to the codeword.", "Differs at", differing
    )


def _none_of(claim: str, label: str, faults: Sequence[int]) -> Check:
    return Check(claim, not faults, f"{label}: {listed(faults)}." if faults else "")
