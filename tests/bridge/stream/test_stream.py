import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import StreamChannel
from dcc_core.bridge import handle
from dcc_core.bridge.stream.text import TextReader, messages_of
from tests.support import code_of, examples

RUN = {"q": "7", "d": "5", "delta": "z", "text": "Grüße, 世界! " * 3, "seed": "4"}
NOISY = [{"since": 0, "error": 0.08, "loss": 0.02}, {"since": 30, "error": 0.02, "dead": [5]}]


def ask(command, **params):
    answer = json.loads(
        handle(json.dumps({"command": f"stream.{command}", "params": RUN | params}))
    )
    return answer.get("result") or answer["error"]


def events_of(schedule, start, stop, name="one", **params):
    events = []
    while (time := start + len(events)) < stop:
        request = {"run": name, "schedule": schedule, "time": time, "count": min(stop - time, 7)}
        events += ask("advance", **request, **params)["events"]
    return events


def text_of(events, way):
    ticks = [tick for event in events for tick in event["decided"] if tick["ways"]]
    return "".join(shown for tick in ticks for shown, _ in tick["ways"][way]["text"])


@examples(30)
@given(st.text(min_size=1, max_size=20), st.sampled_from([2, 7, 16, 256, 257]), st.integers(1, 5))
def test_any_text_is_read_back_from_its_messages(text, q, k):
    reader = TextReader(text, q)
    pieces = [piece for message in messages_of(text, q, k) for piece in reader.read(message)]
    assert pieces == [(character, "right") for character in text]


def test_a_byte_is_written_lowest_digit_first():
    assert messages_of("Hi", 7, 4) == [(72 % 7, 72 // 7 % 7, 72 // 49, 105 % 7), (1, 2, 0, 0)]


def test_damage_spoils_only_its_own_character():
    reader = TextReader("aéb", 257)
    assert reader.read([ord("c"), 0xC3, 256]) == [("c", "wrong"), ("\ufffd", "wrong")]
    assert reader.read([None]) == [("_", "lost")]


def test_the_three_ways_meet_the_librarys_own_damage():
    code, length = code_of(7, 5, "z"), ask("describe")["length"]
    events = events_of(NOISY[:1], 0, length)
    channel = StreamChannel(code, 0.08, 0.02, seed=4)
    blocks = list(code.encode_stream(messages_of(RUN["text"], 7, 3)))
    received = list(channel.send_stream(blocks))
    assert [tuple(event["scalars"]) for event in events] == received
    assert [event["isLast"] for event in events] == [False] * (length - 1) + [True]
    assert text_of(events, "code") == RUN["text"] != text_of(events, "none")
    ticks = [tick for event in events for tick in event["decided"] if tick["ways"]]
    for tick, block, arrived in zip(ticks, blocks, received, strict=False):
        cost = sum(1 if y is None else 2 * (y != c) for c, y in zip(block, arrived, strict=True))
        assert tick["ways"]["block"]["outcome"] == ("right" if cost < 5 else "lost")


def test_a_restart_of_python_replays_the_sending():
    length = ask("describe")["length"]
    whole = events_of(NOISY, 0, length + 20)
    for start in 1, 45, length, length + 9:
        assert events_of(NOISY, start, length + 20, name=f"from {start}") == whole[start:]


def test_a_dead_and_a_lying_node():
    events = events_of([{"since": 0, "dead": [2, 40], "lying": [6]}], 0, 30, algorithm="window")
    assert all(event["scalars"][2] is None and event["wrong"] == [6] for event in events)
    assert {tick["outcome"] for event in events for tick in event["decided"]} == {"right"}


@pytest.mark.parametrize(
    ("code", "algorithm", "is_weak"),
    [
        ({}, "sequential", False),
        ({"algorithm": "viterbi"}, "sequential", False),
        ({"delta": "1"}, "window", True),
        ({"q": "", "d": "", "delta": "", "octal": "133,171"}, "viterbi", False),
    ],
)
def test_the_usual_decoder_suits_the_code(code, algorithm, is_weak):
    description = ask("describe", **code)
    assert (description["algorithm"], bool(description["note"])) == (algorithm, is_weak)


@pytest.mark.parametrize(
    ("changes", "parameter", "words"),
    [
        ({"text": ""}, "text", "type a text"),
        ({"text": "x" * 2001}, "text", "limit of 2,000"),
        ({"seed": "-1"}, "seed", "seed"),
        ({"q": "37", "delta": "1"}, None, "up to 33 nodes"),
    ],
)
def test_refusals(changes, parameter, words):
    error = ask("describe", **changes)
    assert (error["kind"], error["parameter"]) == ("invalid-input", parameter)
    assert words in error["message"]
