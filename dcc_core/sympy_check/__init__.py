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

from dcc_core.algebra.word import Word
from dcc_core.codes.code import Code
from dcc_core.codes.differential import DifferentialCode, DifferentialRSCode
from dcc_core.codes.encoders.registry import chosen_encoder
from dcc_core.codes.skew import SkewRSCode
from dcc_core.convolutional.time_sequence import as_arrived
from dcc_core.decoding.registry import DECODERS
from dcc_core.decoding.result import DecodingResult
from dcc_core.errors import InvalidInput
from dcc_core.notation.phrases import listed
from dcc_core.sympy_check.definitions import Check, RestatedCode
from dcc_core.sympy_check.restated_automorphism import RestatedSkewCode
from dcc_core.sympy_check.restated_derivation import RestatedDifferentialCode
from dcc_core.sympy_check.restated_matrices import RestatedElements, RestatedMatrices
from dcc_core.sympy_check.restated_reed_solomon import RestatedReedSolomon

__all__ = ["Check", "check_code", "check_decoding"]

_MOST_RIVALS = 1000
_NOT_CHECKED_IN_TIME = "SymPy does not check that it is the codeword nearest in time."


def check_code(code: Code) -> list[Check]:
    """Have SymPy test a code of any family against its definition.

    Returns:
        The claims about the field, the generator, the checks and a word of least weight, each
        with SymPy's verdict. The last is left out if the minimum distance is past its limit.

    Raises:
        InvalidInput: If the code is too large for SymPy to check in about ten seconds.

    Examples:
        >>> from dcc_core import ConvolutionalCode
        >>> check_code(ConvolutionalCode.from_octal([["7", "5"]]))[0]
        Check(name='The generator matrix has rank 1.', passed=True, detail='')
    """
    return _code_checks(_restated(code))


def check_decoding(
    code: Code, received: object, result: DecodingResult, encoder: str = "generator"
) -> list[Check]:
    """Have SymPy test the result of a decoding.

    For a decoder in time, SymPy confirms the codeword, the error and the message, but not that no
    other codeword is nearer. The detail of the claim about the syndromes then says so.

    Args:
        code: A code of any family.
        received: The word that was decoded.
        result: What `code.decode` returned.
        encoder: The encoder that `code.decode` was given.

    Returns:
        The claims of `check_code`, then those that together show the result to be right.

    Raises:
        InvalidInput: If the code or the word is too large for SymPy to check in about ten seconds.
    """
    chosen_encoder(encoder)
    word, oracle = code.word(received), _restated(code)
    checks, in_time = _code_checks(oracle), DECODERS[result.algorithm].in_time
    if in_time:  # such a decoder also reads the scalars that reached a partly lost node
        word = as_arrived(word)
    if (len(result.codeword), len(result.error), len(result.message)) != (code.n, code.n, code.k):
        return [*checks, Check("The result has the code's length and dimension.", False)]
    erased = sorted({*word.erasures, *result.erasures})
    sums = map(oracle.ring.sum, map(oracle.read, result.codeword), map(oracle.read, result.error))
    differing = [j for j, total in enumerate(sums) if not oracle.equals(word[j], total)]
    support = [j for j, f in enumerate(result.error) if oracle.read(f)[0] and j not in erased]
    # Before the search for a rival, which may use up all the work that SymPy is allowed.
    message_check = _message_check(oracle, result.message, result.codeword, encoder)
    syndrome_check = _none_of(
        "The syndrome of the codeword is zero."
        if code.n - code.k == 1
        else f"All {code.n - code.k} syndromes of the codeword are zero.",
        "Not zero",
        oracle.failed_syndromes(result.codeword),
    )
    if in_time and syndrome_check.passed:
        syndrome_check = syndrome_check._replace(detail=_NOT_CHECKED_IN_TIME)
    return [
        *checks,
        syndrome_check,
        _none_of("The codeword plus the error is the received word.", "Differs at", differing),
        Check(
            "The positions reported are those of the errors and the erasures.",
            (support, erased) == (list(result.positions), list(result.erasures)),
            f"Errors: {listed(support)}. Erasures: {listed(erased)}.",
        ),
        *([] if in_time else [_uniqueness_check(oracle, result, support, erased)]),
        message_check,
    ]


def _restated(code: Code) -> RestatedCode:
    if isinstance(code, DifferentialRSCode):
        return RestatedDifferentialCode(code)
    if isinstance(code, SkewRSCode):
        return RestatedSkewCode(code)
    if isinstance(code, DifferentialCode):
        return RestatedElements(code)
    if isinstance(code, Code):
        return RestatedMatrices(code)
    raise InvalidInput(f"expected a code, not {type(code).__name__}", parameter="code")


def _code_checks(oracle: RestatedCode) -> list[Check]:
    code, checks = oracle.code, []
    if oracle.ring.m > 1:
        claim = f"The modulus is irreducible over GF({code.p}), so it defines GF({code.q})."
        checks.append(Check(claim, oracle.ring.modulus_is_irreducible()))
    checks += oracle.definition_checks()
    try:
        witness, distance = code.minimum_weight_codeword(), code.minimum_distance()
    except InvalidInput:  # the code claims no distance: it is zero, or the search is too large
        return checks
    weight = sum(1 for f in witness if oracle.read(f)[0])
    is_witness = weight == distance and not oracle.failed_syndromes(witness)
    return [*checks, Check(f"The code has a word of weight {distance}.", is_witness)]


def _uniqueness_check(
    oracle: RestatedCode, result: DecodingResult, support: list[int], erased: list[int]
) -> Check:
    """Check that no other codeword is as near: by the distance if it is proven, or by a search."""
    if not isinstance(oracle, RestatedReedSolomon):
        if not oracle.are_independent([oracle.column(j) for j in (*support, *erased)]):
            detail = f"Another differs only within {listed(sorted(support + erased))}."
            return Check("No other codeword is as near.", False, detail)
        return _rival_check(oracle, result, support, erased)
    code, decoder = oracle.code, DECODERS[result.algorithm]
    if not code.corrects:
        return Check("Nothing was changed, as this code has an offset.", not support and not erased)
    size, measure, spare = len(support), "errors", code.d - 1 - len(erased)
    if decoder.by_rank:
        size, measure = oracle.rank(oracle.cleared(result.error[j] for j in support)[0]), "rank"
    within = spare >= 0 and size <= decoder.radius(spare)
    if within and 2 * size > spare:
        return _rival_check(oracle, result, support, erased)
    return Check(
        "The error is within the decoding radius, so no other codeword is as near.",
        within,
        f"2 × {measure} + erasures = 2 × {size} + {len(erased)}, and d − 1 = {code.d - 1}.",
    )


def _rival_check(
    oracle: RestatedCode, result: DecodingResult, support: list[int], erased: list[int]
) -> Check:
    """Check by a search that no other set of so many positions could hold the error."""
    others = comb(oracle.code.n - len(erased), len(support)) - 1
    if not others:
        return Check("No other codeword is as near.", True, "The other symbols determine it.")
    sets = f"{others:,} other sets of {len(support)} positions"
    with suppress(InvalidInput):  # the limit on SymPy's work
        if others <= _MOST_RIVALS:
            rival = oracle.rival(result.error, support, erased)
            detail = f"One differs within {listed(rival)}." if rival else f"It tried all {sets}."
            return Check("No other codeword is as near.", not rival, detail)
    return Check(
        "The error is within the decoder's radius.",
        DECODERS[result.algorithm].radius(oracle.code.n - oracle.code.k - len(erased))
        >= len(support),
        f"That no other codeword is as near is not checked: the {sets} are too many for SymPy.",
    )


def _message_check(oracle: RestatedCode, message: Word, codeword: Word, encoder: str) -> Check:
    """Check that the encoder, restated, sends the message to the codeword."""
    code = oracle.code
    places: Sequence[int] = range(code.n)
    if encoder == "systematic":
        expected, places = [oracle.read(f) for f in message], code.information_set
    elif encoder == "polynomial":
        expected = oracle.times_matrix(message, code.polynomial_generator_matrix)
    else:
        expected = oracle.times_generator(message)
    pairs = zip(places, expected, strict=True)
    differing = [j for j, value in pairs if not oracle.equals(codeword[j], value)]
    return _none_of(
        f"The {encoder} encoder sends the message to the codeword.", "Differs at", differing
    )


def _none_of(claim: str, label: str, faults: Sequence[int]) -> Check:
    """Return a check that passes if there are no faults, and otherwise lists them."""
    return Check(claim, not faults, f"{label}: {listed(faults)}." if faults else "")
