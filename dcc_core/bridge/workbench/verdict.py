"""The verdict on a decoding, which compares the decoder's answer with what was sent."""

import re

from dcc_core import DecodingFailure, DecodingResult
from dcc_core.bridge.transmission import Transmission
from dcc_core.bridge.values import Json, at_nodes
from dcc_core.decoding.failures import counted
from dcc_core.decoding.registry import DECODERS


def verdict(transmission: Transmission, algorithm: str) -> Json:
    """Return the outcome's kind, a title, and a text with mathematics between dollar signs."""
    outcome = transmission.outcome(algorithm)
    if isinstance(outcome, DecodingFailure):
        name = DECODERS[algorithm].known_as
        kind, title = "refused", f"{name[0].upper()}{name[1:]} refuses this word"
        text = typeset_reason(outcome)
    elif transmission.sent is None:
        kind, title = "decoded", _work_done(outcome) or "This word is a codeword"
        text = (
            "What was sent is unknown. This is the one nearest codeword that the decoder can see, "
            "so it is the sent one unless the damage went past the code's capacity."
        )
    elif outcome.codeword != transmission.sent:
        kind, title = "miscorrected", "Decoded to the wrong message"
        text = _why_miscorrected(outcome)
    elif work := _work_done(outcome):
        kind, title, text = "corrected", work, "The decoded message is the one that was sent."
    else:
        kind, title = "clean", "Nothing to correct"
        text = "Every syndrome is zero: the word arrived as it was sent."
    return {"kind": kind, "title": title, "text": text}


def typeset_reason(failure: DecodingFailure) -> str:
    """Return the reason for a failure, with its symbols as LaTeX between dollar signs."""
    return re.sub(r"\b(rho_N|rho|mu|tau)\b", r"$\\\1$", failure.reason)


def _work_done(result: DecodingResult) -> str:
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
