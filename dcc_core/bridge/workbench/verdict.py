"""Saying plainly what a decoder did, by holding its answer against what was sent."""

import re

from dcc_core import DecodingFailure, DecodingResult, Word
from dcc_core.bridge.transmission import Transmission
from dcc_core.bridge.values import Json, at_nodes, cell
from dcc_core.codes.families import require_decoder
from dcc_core.decoding.failures import counted
from dcc_core.decoding.registry import DECODERS
from dcc_core.notation.style import LATEX

_RELATIONS_SHOWN = 4


def verdict(transmission: Transmission, algorithm: str) -> Json:
    """The outcome's kind, a headline, and a sentence or two with mathematics in dollar signs."""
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


def detection(transmission: Transmission) -> Json:
    """The verdict for a code without a decoder, whose checks can only notice damage."""
    received, sent = transmission.received, transmission.sent
    if received.erasures:
        kind, title = "refused", "A word with erasures cannot be checked"
    elif received not in transmission.code:
        kind, title = "refused", "The checks detect damage"
    elif sent is None or received == sent:
        kind, title = "clean", "This word is a codeword"
    else:
        kind, title = "miscorrected", "The damage made another codeword, and goes unnoticed"
    text = "This family has no decoder, so nothing is repaired."
    return {"kind": kind, "title": title, "text": text}


def typeset_reason(failure: DecodingFailure) -> str:
    """The library's plain sentence, with its symbols as LaTeX between dollar signs."""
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


def capacity(transmission: Transmission, algorithm: str) -> Json | None:
    """How many of the checks the damage uses, at this decoder's price for an error."""
    code, error = require_decoder(transmission.code), _actual_error(transmission, algorithm)
    if error is None:
        return None
    erasures, rank = len(transmission.received.erasures), code.rank_weight(error)
    errors = rank if DECODERS[algorithm].by_rank else error.weight
    return {
        "errors": error.weight,
        "rank": rank,
        "erasures": erasures,
        "used": DECODERS[algorithm].checks_used(errors) + erasures,
        "available": code.d - 1 if code.corrects else 0,
        "by_rank": DECODERS[algorithm].by_rank,
    }


def _actual_error(transmission: Transmission, algorithm: str) -> Word | None:
    """The error outside the erasures: the channel's, or for a pasted word the one found."""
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


def diagnosis(transmission: Transmission, algorithm: str) -> Json | None:
    """What a refusing decoder cannot see for itself, and which decoders would or might succeed."""
    code, erasures = require_decoder(transmission.code), len(transmission.received.erasures)
    if not code.corrects:
        return None
    checks, radius = code.d - 1 - erasures, DECODERS[algorithm].radius
    load, error = capacity(transmission, algorithm), _actual_error(transmission, algorithm)
    sentences, relations, sure = [], [], []
    if load and error and 2 * load["errors"] <= checks:
        # Within half the distance only Algorithm 1 fails, and only on dependent errors.
        sentences.append(
            f"The {load['errors']} errors are within the capacity, but they span only "
            f"{counted(load['rank'], 'dimension')} over the constants. The dependence:"
        )
        relations, sure = _relations(transmission, error), ["pgz-full"]
    elif load:
        if load["used"] > load["available"]:
            used = counted(load["used"], "check")
            sentences.append(f"The damage takes {used} and the code has {load['available']}.")
        if 2 * load["rank"] <= checks:
            rank = load["rank"]
            sentences.append(f"The errors have rank {rank} only, so the rank decoder can do it.")
            sure = ["rank"]
    # Past half the distance a tie is always possible, so these are only worth a try.
    farther = [
        each
        for each in DECODERS.values()
        if each.radius(checks) > radius(checks)
        and (not load or load["errors"] <= each.radius(checks))
    ]
    if farther and not sure:
        name, reach = farther[0].known_as, counted(farther[0].radius(checks), "error")
        sentences.append(f"But {name} reaches {reach} here, unless two codewords tie.")
    remedies = [{"algorithm": name, "sure": True} for name in sure]
    remedies += [{"algorithm": each.name, "sure": False} for each in farther]
    return {"text": " ".join(sentences), "relations": relations, "remedies": remedies}


def _relations(transmission: Transmission, error: Word) -> list[str]:
    """Equations in LaTeX: constant combinations of the errors that come to zero."""
    code, support = transmission.code, error.support
    basis = require_decoder(code).twist.relations([error[j] for j in support])
    equations = []
    for row in basis.rows[:_RELATIONS_SHOWN]:
        factors = [
            ("" if c == code.field.one else f"{_bracketed(cell(c)['latex'])} \\cdot ", j)
            for c, j in zip(row, support, strict=True)
            if c
        ]
        named = " + ".join(f"{factor}e_{{{j}}}" for factor, j in factors)
        valued = " + ".join(factor + _bracketed(cell(error[j])["latex"]) for factor, j in factors)
        equations.append(f"{named} = {valued} = 0 \\pmod{{{code.p}}}")
    return equations


def _bracketed(latex: str) -> str:
    return LATEX.bracket(latex) if "+" in latex else latex
