"""The reasons that more than one decoder gives for refusing a word."""

from dcc_core.errors import DecodingFailure


def beyond_capacity(
    evidence: str, radius: int, erased: int, by_rank: bool = False
) -> DecodingFailure:
    beside = f" beside its {counted(erased, 'erasure')}" if erased else ""
    if not radius:
        return DecodingFailure(f"The word has errors{beside}, and no capacity is left for any.")
    excess = (
        f"errors of rank above {radius}" if by_rank else f"more than {counted(radius, 'error')}"
    )
    return DecodingFailure(f"The word has {excess}{beside}: {evidence}.")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
