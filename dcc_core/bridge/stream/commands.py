"""The Stream tab's commands.

A run sends the text again and again, each time as a terminated stream. Both commands take the
code's fields with `text`, `algorithm` and `seed`.
"""

from time import monotonic
from typing import Any

from dcc_core import Code, InvalidInput, StreamChannel, decoders_for
from dcc_core.bridge.call import Call, Command
from dcc_core.bridge.inputs import read_any_code, read_integer, reading
from dcc_core.bridge.stream.sending import Sending, ticks_to_send
from dcc_core.bridge.values import Json
from dcc_core.codes.alphas import free_distance_note
from dcc_core.convolutional.decoders.choice import scattered_error_algorithm

MOST_NODES = 33
MOST_CHARACTERS = 2_000

_SECONDS_PER_TURN = 0.1

# The sending in progress, by the page's name for its run. It holds one entry at most.
_live: dict[str, Sending] = {}


def describe(request: Json, _: Call) -> Json:
    """Return what the page shows of a run before it starts."""
    code = _read_code(request)
    text, algorithm = _read_text(request), _read_algorithm(request, code)
    _read_channel(code, request, {})
    return {
        "latex": code.latex(),
        "q": code.q,
        "n": code.n,
        "k": code.k,
        "algorithm": algorithm,
        "algorithms": _algorithms(code),
        "length": ticks_to_send(code, text),
        "note": free_distance_note(code),
    }


def advance(request: Json, _: Call) -> Json:
    """Send up to `count` ticks from `time` on, for a moment at most, and return their events.

    `schedule` lists the channel's settings, each with the time `since` which it holds. So if Python
    has restarted, or the page has gone back under a new `run`, the current sending is replayed.
    """
    code, time = _read_code(request), int(request["time"])
    channels = [
        (int(each["since"]), _read_channel(code, request, each)) for each in request["schedule"]
    ]

    def channel_at(now: int) -> StreamChannel:
        return next(channel for since, channel in reversed(channels) if since <= now)

    sending = _live.pop(request["run"], None)
    _live.clear()
    if sending is None or sending.time != time or sending.end == time:
        text = _read_text(request)
        start = time - time % ticks_to_send(code, text)
        sending = Sending(code, text, _read_algorithm(request, code), start)
        while sending.time < time:
            sending.step(channel_at(sending.time))
    events: list[Json] = []
    last, end_of_turn = (
        min(time + int(request["count"]), sending.end),
        monotonic() + _SECONDS_PER_TURN,
    )
    while sending.time < last and not (events and monotonic() > end_of_turn):
        events.append(sending.step(channel_at(sending.time)))
    _live[request["run"]] = sending
    return {"events": events}


def _read_code(request: Json) -> Code:
    code = read_any_code(request)
    if not code.k:
        raise InvalidInput("the zero code carries no message, so it cannot send a text")
    if code.n > MOST_NODES:
        raise InvalidInput(
            f"this tab shows up to {MOST_NODES} nodes, and the code has {code.n}. Give it a "
            "smaller length n, or use the library, which streams with any length"
        )
    return code


def _read_text(request: Json) -> str:
    text = str(request.get("text", ""))
    if not text:
        raise InvalidInput("type a text to send, or take a sample", parameter="text")
    if len(text) > MOST_CHARACTERS:
        raise InvalidInput(
            f"the text has {len(text):,} characters, past this tab's limit of {MOST_CHARACTERS:,}",
            parameter="text",
        )
    return text


def _algorithms(code: Code) -> list[str]:
    return [decoder.name for decoder in decoders_for(code) if decoder.in_time]


def _usual_algorithm(code: Code) -> str:
    """Return the Stream tab's default decoder: the one that suits errors at random places."""
    if code.stream_code.has_monomial_points:
        return "window"
    return scattered_error_algorithm(code.stream_code)


def _read_algorithm(request: Json, code: Code) -> str:
    """Return the chosen decoder, or the usual one if the choice does not apply to this code."""
    algorithm = str(request.get("algorithm"))
    return algorithm if algorithm in _algorithms(code) else _usual_algorithm(code)


def _read_channel(code: Code, request: Json, settings: dict[str, Any]) -> StreamChannel:
    """Return the channel. Faulty nodes that this code does not have are left out."""
    dead, lying = ([j for j in settings.get(key, ()) if j < code.n] for key in ("dead", "lying"))
    with reading("seed"):
        seed = read_integer(request, "seed", 0)
    error, loss = settings.get("error", 0), settings.get("loss", 0)
    return StreamChannel(code, error, loss, dead=dead, lying=lying, seed=seed)


COMMANDS: dict[str, Command] = {"describe": describe, "advance": advance}
