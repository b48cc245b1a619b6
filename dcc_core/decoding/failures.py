"""The reasons that more than one decoder gives for refusing a word."""

from collections.abc import Sequence

from dcc_core.algebra.word import Word
from dcc_core.convolutional.time_sequence import PartlyLostWord
from dcc_core.errors import DecodingFailure
from dcc_core.notation.phrases import counted


def beyond_capacity(
    evidence: str, radius: int, erased: int, by_rank: bool = False
) -> DecodingFailure:
    """Return the failure for a word with more errors than `radius`, beside `erased` erasures."""
    beside = f" beside its {counted(erased, 'erasure')}" if erased else ""
    if not radius:
        return DecodingFailure(f"The word has errors{beside}, and no capacity is left for any.")
    excess = (
        f"errors of rank above {radius}" if by_rank else f"more than {counted(radius, 'error')}"
    )
    return DecodingFailure(f"The word has {excess}{beside}: {evidence}.")


def suggest_decoding_in_time(
    failure: DecodingFailure, received: Word, names: Sequence[str]
) -> None:
    """Add to a refusal by node that these decoders in time may do better, if they may.

    They cannot if the fault is that too many nodes are erased, and nothing of those nodes arrived.
    """
    if failure.kind != "too-many-erasures":
        case = "If the wrong nodes have only a few wrong scalars each"
    elif isinstance(received, PartlyLostWord):
        case = "Since the erased nodes lost only some of their scalars"
    else:
        return
    *others, last = names
    choice = f"{', '.join(others)} or {last}" if others else last
    failure.reason += f" {case}, decoding in time may recover the word: try {choice}."
    failure.args = (failure.reason,)
