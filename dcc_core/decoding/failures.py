"""The reasons that more than one decoder gives for refusing a word."""

from dcc_core.errors import DecodingFailure


def beyond_capacity(evidence: str, radius: int, erased: int) -> DecodingFailure:
    excess = f"more than {counted(radius, 'error')}" if radius else "errors"
    beside = f" beside its {counted(erased, 'erasure')}" if erased else ""
    limit = "" if radius else ", and no capacity is left to correct any"
    return DecodingFailure(f"The word has {excess}{beside}{limit}: {evidence}.")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
