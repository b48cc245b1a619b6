"""The capacity meter: how much of what a decoder promises to correct the damage takes."""

from dcc_core import DecodingFailure, Word
from dcc_core.bridge.transmission import Transmission
from dcc_core.bridge.values import Json
from dcc_core.bridge.workbench.description import distance_if_quick
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.decoding.failures import counted
from dcc_core.decoding.registry import DECODERS, Decoder

_CHECKS = "The code has $d - 1$ checks to spend: an erasure takes one for its value, and "
_HELP_BY_PLACE = _CHECKS + "an error takes a second for its place."
_HELP_TO_CONFIRM = _CHECKS + "this decoder takes one for each error, and one to confirm them all."
_HELP_BY_RANK = _CHECKS + (
    "this decoder takes two for each unit of rank. The rank is the number of errors that are "
    "independent when only constants may be used as factors."
)


def capacity(transmission: Transmission, algorithm: str) -> Json:
    """Return the meter for this decoder, or only a `detail` that says why there is none."""
    error = actual_error(transmission, algorithm)
    if error is None:
        return {"detail": "The damage is unknown, and past the decoder's reach."}
    return _by_node(transmission, DECODERS[algorithm], error)


def actual_error(transmission: Transmission, algorithm: str) -> Word | None:
    """Return the error that the channel added, or for a pasted word the one that was found.

    The erased symbols are zero in it. The result is None if a pasted word cannot be decoded.
    """
    if transmission.error is not None:
        return transmission.error
    outcome = transmission.outcome(algorithm)
    if isinstance(outcome, DecodingFailure) and outcome.kind == "dependent-errors":
        outcome = transmission.outcome("auto")
    if isinstance(outcome, DecodingFailure):
        return None
    return Word(
        outcome.error.field, [e * (j in outcome.positions) for j, e in enumerate(outcome.error)]
    )


def _by_node(transmission: Transmission, decoder: Decoder, error: Word) -> Json:
    code, erasures = transmission.code, len(transmission.received.erasures)
    if isinstance(code, ReedSolomonCode):
        rank, available = code.rank_weight(error), code.d - 1 if code.corrects else 0
    elif (distance := distance_if_quick(code)) is not None:
        rank, available = error.weight, distance - 1
    else:
        return {"detail": "The capacity is not shown, since the distance takes a long search."}
    for_errors = decoder.checks_used(rank if decoder.by_rank else error.weight)
    errors = counted(error.weight, "error")
    if decoder.by_rank or rank < error.weight:
        errors += f" of rank {rank}"
    spent = [(for_errors, errors), (erasures, counted(erasures, "erasure"))]
    detail = ", ".join(f"{counted(checks, 'check')} for {what}" for checks, what in spent if checks)
    by_count = _HELP_TO_CONFIRM if decoder.checks_to_confirm else _HELP_BY_PLACE
    return {
        "errors": error.weight,
        "rank": rank,
        "erasures": erasures,
        "used": for_errors + erasures,
        "available": available,
        "detail": f"{detail or 'No damage'}.",
        "help": _HELP_BY_RANK if decoder.by_rank else by_count,
    }
