"""A word as a row of nodes, and as a grid of nodes against powers of z."""

from dcc_core import DecodingResult, RationalFunction
from dcc_core.bridge.timeline import first_power, series_coefficients
from dcc_core.bridge.transmission import Transmission
from dcc_core.bridge.values import ERASED, Json, cell
from dcc_core.convolutional.time_sequence import is_finite
from dcc_core.limits import MAX_DEGREE
from dcc_core.notation.style import TEXT

TIME_ROWS = 12
_LONGEST_ROW_WITH_VALUES = 24
_EDITABLE_DEGREE = 600


def channel_nodes(transmission: Transmission) -> list[Json]:
    """Return each node's state, its symbols as they fit on it, and its editor's first texts."""
    sent, received, error = transmission.sent, transmission.received, transmission.error
    n, nodes = len(received), []
    for j, symbol in enumerate(received):
        erased = j in received.erasures
        node: Json = {
            "state": "erased" if erased else "corrupted" if error and error[j] else "sent",
            "received": ERASED if erased else _face(symbol, n),
        }
        if sent is not None and error is not None:
            node["sent"] = _face(sent[j], n)
            node["editor"] = {
                "c": cell(sent[j]),
                "y": ERASED if erased else _editable(symbol),
                "e": ERASED if erased else _editable(error[j]),
            }
        nodes.append(node)
    return nodes


def decoded_nodes(transmission: Transmission, result: DecodingResult) -> list[Json]:
    """Return each decoded symbol, and whether it is as sent, repaired or wrong."""
    sent, changed = transmission.sent, {*result.positions, *result.erasures}

    def state(j: int) -> str:
        if sent is not None and result.codeword[j] != sent[j]:
            return "wrong"
        return "repaired" if j in changed else "sent"

    n = len(result.codeword)
    return [{"state": state(j), "face": _face(c, n)} for j, c in enumerate(result.codeword)]


def _face(symbol: RationalFunction, n: int) -> Json | None:
    """Return the symbol cut to fit one of n nodes in a row, or None if there is no room."""
    if n > _LONGEST_ROW_WITH_VALUES:
        return None
    width = 10 if n > 7 else 17
    face = cell(symbol, width)
    return face | {"tight": face["text"] is None or cell(symbol, width - 3)["text"] is None}


def _editable(symbol: RationalFunction) -> Json:
    shown = cell(symbol)
    if symbol.degree <= _EDITABLE_DEGREE:
        shown["text"] = shown["text"] or str(symbol)
    return shown


def time_grid(transmission: Transmission, start: int | None) -> Json:
    """Return `TIME_ROWS` ticks of the received word, with the wrong and the lost scalars marked."""
    arrived, sent, lost = transmission.arrived, transmission.sent, transmission.lost
    if start is None:
        start = _opening_power(transmission)
    start = max(-MAX_DEGREE, min(start, MAX_DEGREE - TIME_ROWS))
    base, ticks = transmission.code.field.base, range(start, start + TIME_ROWS)

    def column(j: int) -> Json:
        got = series_coefficients(arrived[j], ticks.start, TIME_ROWS)
        right = got if sent is None else series_coefficients(sent[j], ticks.start, TIME_ROWS)
        kept = [None if (t, j) in lost else c for t, c in zip(ticks, got, strict=True)]
        return {
            "coefficients": [None if c is None else TEXT.scalar(base, c) for c in kept],
            "wrong": [c not in (None, r) for c, r in zip(kept, right, strict=True)],
        }

    columns = [None if j in arrived.erasures else column(j) for j in range(len(arrived))]
    return {
        "start": start,
        "rows": TIME_ROWS,
        "columns": columns,
        "endless": not is_finite(arrived),
    }


def _opening_power(transmission: Transmission) -> int:
    """Return the tick at which the grid starts by default.

    It depends on the sent word only, so that painting does not move the grid. The grid always
    reaches z^3, because the channels put their errors at the first powers from z^0.
    """
    if transmission.sent is None:
        return min([first_power(transmission.arrived), *(t for t, _ in transmission.lost)])
    return max(4 - TIME_ROWS, min(first_power(transmission.sent), 0))
