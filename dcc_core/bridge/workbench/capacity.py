"""The capacity meter: how much of what a decoder promises to correct the damage takes."""

from functools import lru_cache

from dcc_core import DecodingFailure, Word
from dcc_core.bridge.transmission import Transmission
from dcc_core.bridge.values import Json
from dcc_core.bridge.workbench.description import distance_if_quick
from dcc_core.bridge.workbench.scalar_damage import ScalarDamage
from dcc_core.codes.alphas import SURVEY_BUDGET
from dcc_core.codes.code import Code
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.convolutional.decoders.diagonal_code import Diagonals
from dcc_core.convolutional.distances.result import FreeDistance
from dcc_core.decoding.registry import DECODERS, Decoder
from dcc_core.notation.notes import notes_to
from dcc_core.notation.phrases import counted

_CHECKS = "The code has $d - 1$ checks to spend: an erasure takes one for its value, and "
_HELP_BY_PLACE = _CHECKS + "an error takes a second for its place."
_HELP_TO_CONFIRM = _CHECKS + "this decoder takes one for each error, and one to confirm them all."
_HELP_BY_RANK = _CHECKS + (
    "this decoder takes two for each unit of rank. The rank is the number of errors that are "
    "independent when only constants may be used as factors."
)
_HELP_BY_WINDOW = (
    "In each {stretch}, a wrong node takes two of the $d - 1$ checks, and a node that loses "
    "scalars takes one. The meter shows the worst {stretch}. Within it, success is certain."
)
_HELP_BY_FREE_DISTANCE = (
    "A wrong scalar counts two and a lost one counts one. While the sum is below the free "
    "distance, no other codeword is as near as the sent one. Damage that is far apart in time can "
    "be corrected well past that."
)
_NO_DISTANCE = "The capacity is not shown, since the distance takes a long search."
_MAY_SUCCEED = " Past the limit, success is not certain."


def capacity(transmission: Transmission, algorithm: str) -> Json:
    """Return the meter for this decoder, or only a `detail` that says why there is none."""
    code, decoder = transmission.code, DECODERS[algorithm]
    if decoder.in_time and (code.corrects if isinstance(code, ReedSolomonCode) else code.k):
        if (damage := actual_damage(transmission, algorithm)) is not None:
            return (_by_window if algorithm == "window" else _by_free_distance)(code, damage)
    elif (error := actual_error(transmission, algorithm)) is not None:
        return _by_node(transmission, decoder, error)
    return {"detail": "The damage is unknown, and past the decoder's reach."}


def actual_damage(transmission: Transmission, algorithm: str) -> ScalarDamage | None:
    """Return the wrong and lost scalars, or None if a pasted word cannot be decoded."""
    codeword = transmission.sent
    if codeword is None:
        if isinstance(outcome := transmission.outcome(algorithm), DecodingFailure):
            return None
        codeword = outcome.codeword
    return damage_against(transmission, codeword)


def damage_against(transmission: Transmission, codeword: Word) -> ScalarDamage:
    """Return the scalars in which what arrived differs from this codeword."""
    arrived = transmission.arrived
    error = Word(arrived.field, [y - c for y, c in zip(arrived, codeword, strict=True)])
    return ScalarDamage(error, transmission.lost, arrived.erasures)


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
        return {"detail": _NO_DISTANCE}
    for_errors = decoder.checks_used(rank if decoder.by_rank else error.weight)
    errors = counted(error.weight, "error")
    if decoder.by_rank or rank < error.weight:
        errors += f" of rank {rank}"
    spent = [(for_errors, errors), (erasures, counted(erasures, "erasure"))]
    detail = ", ".join(f"{counted(checks, 'check')} for {what}" for checks, what in spent if checks)
    by_count = _HELP_TO_CONFIRM if decoder.checks_to_confirm else _HELP_BY_PLACE
    return {
        "label": "Capacity used",
        "errors": error.weight,
        "rank": rank,
        "erasures": erasures,
        "used": for_errors + erasures,
        "available": available,
        "detail": f"{detail or 'No damage'}.",
        "help": _HELP_BY_RANK if decoder.by_rank else by_count,
    }


def _by_window(code: Code, damage: ScalarDamage) -> Json:
    if (distance := distance_if_quick(code)) is None:
        return {"detail": _NO_DISTANCE}
    if code.stream_code.has_monomial_points:
        wrong, losing = damage.busiest_diagonal(code.stream_code.prepared(Diagonals).lags)
        stretch = "diagonal of the grid"
    else:
        wrong, losing = damage.busiest_window(code.window)
        stretch = f"window of {counted(code.window, 'tick')}"
    used, available = 2 * wrong + losing, distance - 1
    parts = [counted(wrong, "wrong node")] * bool(wrong)
    parts += [f"{counted(losing, 'node')} with losses"] * bool(losing)
    detail = f"Worst {stretch}: {' and '.join(parts)}." if parts else "No damage."
    return {
        "label": "Capacity used",
        "used": used,
        "available": available,
        "detail": detail + _MAY_SUCCEED * (used > available),
        "help": _HELP_BY_WINDOW.format(stretch=stretch),
    }


def _by_free_distance(code: Code, damage: ScalarDamage) -> Json:
    if damage.endless:
        return {"detail": "The error never ends, so its wrong scalars cannot be counted."}
    counts = [(len(damage.wrong), "wrong scalar"), (len(damage.lost), "lost scalar")]
    found = " and ".join(counted(count, noun) for count, noun in counts if count)
    if damage.erased:
        erased = counted(len(damage.erased), "erased node")
        return {"detail": f"{found or 'No wrong scalar'}. With {erased}, no capacity is promised."}
    free = _free_distance(code)
    used, available = 2 * len(damage.wrong) + len(damage.lost), free.lower - 1
    distance = f"free distance {'' if free.exact else 'at least '}{free.lower}"
    return {
        "label": "Distance used",
        "used": used,
        "available": available,
        "detail": f"{found or 'No damage'}; {distance}." + _MAY_SUCCEED * (used > available),
        "help": _HELP_BY_FREE_DISTANCE,
    }


@lru_cache(maxsize=2)
def _free_distance(code: Code) -> FreeDistance:
    with notes_to(lambda _: None):  # the Code card already shows that a matrix is catastrophic
        return code.free_distance(SURVEY_BUDGET)
