"""The verdict on a decoding, which compares the decoder's answer with what was sent."""

import re

from dcc_core import DecodingFailure, DecodingResult
from dcc_core.bridge.transmission import Transmission
from dcc_core.bridge.values import Json, at_nodes
from dcc_core.bridge.workbench.capacity import damage_against
from dcc_core.bridge.workbench.scalar_damage import ScalarDamage
from dcc_core.decoding.registry import DECODERS
from dcc_core.notation.phrases import counted

_MISCORRECTED_IN_TIME = (
    "The damage was too dense for this decoder, and another codeword fitted what arrived. The "
    "decoder reports success: only a checksum on the message, or a stronger code, guards against "
    "this."
)


def verdict(transmission: Transmission, algorithm: str) -> Json:
    """Return the outcome's kind, a title, and a text with mathematics between dollar signs."""
    outcome, decoder = transmission.outcome(algorithm), DECODERS[algorithm]
    if isinstance(outcome, DecodingFailure):
        title = f"{decoder.known_as[0].upper()}{decoder.known_as[1:]} refuses this word"
        return {"kind": "refused", "title": title, "text": typeset_reason(outcome)}
    if decoder.in_time:
        work = _work_in_time(damage_against(transmission, outcome.codeword))
    else:
        work = _work_by_node(outcome)
    if transmission.sent is None:
        kind, title = "decoded", work or "This word is a codeword"
        which = "the codeword that the decoder settles on"
        if not decoder.in_time:
            which = "the one nearest codeword that the decoder can see"
        text = (
            f"What was sent is unknown. This is {which}, so it is the sent one unless the damage "
            "went past the code's capacity."
        )
    elif outcome.codeword != transmission.sent:
        kind, title = "miscorrected", "Decoded to the wrong message"
        text = _MISCORRECTED_IN_TIME if decoder.in_time else _why_miscorrected(outcome)
    elif work:
        kind, title, text = "corrected", work, "The decoded message is the one that was sent."
    else:
        kind, title = "clean", "Nothing to correct"
        text = "Every syndrome is zero: the word arrived as it was sent."
    return {"kind": kind, "title": title, "text": text}


def typeset_reason(failure: DecodingFailure) -> str:
    """Return the reason for a failure, with its symbols as LaTeX between dollar signs."""
    return re.sub(r"\b(rho_N|rho|mu|tau)\b", r"$\\\1$", failure.reason)


def _work_in_time(damage: ScalarDamage) -> str:
    deeds = []
    if damage.wrong:
        nodes = counted(len({j for _, j in damage.wrong}), "node")
        deeds.append(f"corrected {counted(len(damage.wrong), 'wrong scalar')} on {nodes}")
    if damage.endless:
        deeds.append(f"corrected an endless error at {at_nodes(sorted(damage.endless))}")
    if damage.lost:
        deeds.append(f"filled {counted(len(damage.lost), 'lost scalar')}")
    if damage.erased:
        deeds.append(f"filled the erased {at_nodes(sorted(damage.erased))}")
    return ", and ".join(deeds).capitalize()


def _work_by_node(result: DecodingResult) -> str:
    deeds = []
    if result.positions:
        everywhere = len(result.positions) == len(result.codeword)
        where = "every node" if everywhere else at_nodes(result.positions)
        deeds.append(f"corrected {counted(len(result.positions), 'error')}, at {where}")
    if result.erasures:
        erasures = counted(len(result.erasures), "erasure")
        deeds.append(f"filled {erasures}, at {at_nodes(result.erasures)}")
    return ", and ".join(deeds).capitalize()


def _why_miscorrected(result: DecodingResult) -> str:
    if result.positions:
        cause = (
            "The damage went past the code's capacity and left the word within reach of a "
            f"different codeword, so the decoder “repaired” {at_nodes(result.positions)} and "
            "returned that one."
        )
    else:
        cause = "What arrived agrees with a different codeword, so there is no error to see."
    return (
        f"{cause} The decoder reports success, and none could know better from this word alone: "
        "only a checksum on the message, or a greater distance, guards against this."
    )
