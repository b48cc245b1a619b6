"""`dcc encode`, `dcc corrupt` and `dcc decode` with --stream."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest

from dcc_core import StreamChannel
from tests.cli.runner import dcc
from tests.support import ROOT, code_of

CODE, OPTIONS = code_of(7, 5, "z"), "--q 7 --d 5 --delta z --stream"
_random = Random(1)
MESSAGES = [[_random.randrange(7) for _ in range(3)] for _ in range(40)]
TAIL = [[0, 0, 0]] * CODE.stream_memory


def text_of(ticks):
    return "".join(", ".join("?" if c is None else str(c) for c in tick) + "\n" for tick in ticks)


def ticks_of(text, start=0):
    times, lines = zip(*(line.split(": ") for line in text.splitlines()), strict=True)
    assert times == tuple(f"t = {start + t}" for t in range(len(lines)))
    return [[None if c == "?" else int(c) for c in line.split(", ")] for line in lines]


def blocks():
    return [list(block) for block in CODE.encode_stream(MESSAGES)]


def test_a_stream_is_the_codeword_of_the_polynomial_encoder():
    encoded = dcc(f"encode {OPTIONS}", text_of(MESSAGES))
    message = [CODE.field.polynomial(column) for column in zip(*MESSAGES, strict=True)]
    assert (encoded.status, encoded.err) == (0, "")
    assert CODE.from_sequence(ticks_of(encoded.out)) == CODE.encode(message, "polynomial")


def test_corrupt_is_the_librarys_channel_and_counts_its_damage():
    damage = "--probability 10% --loss 0.05 --dead 6 --lying 0 --seed 4"
    run = dcc(f"corrupt --q 7 --d 5 {damage}", text_of([[0] * 7] * 50))
    channel = StreamChannel(CODE, 0.1, 0.05, dead=[6], lying=[0], seed=4)
    expected = [list(block) for block in channel.send_stream([[0] * 7] * 50)]
    assert ticks_of(run.out) == expected
    scalars = [c for block in expected for c in block]
    wrong, lost = sum(map(bool, scalars)), scalars.count(None)
    assert f"of 350 scalars, {wrong} made wrong and {lost} lost" in run.err


@pytest.mark.parametrize(
    ("damage", "algorithm"),
    [("--dead 1,2 --lying 5", "auto"), ("--probability 0.04 --loss 0.04", "sequential")],
)
def test_the_messages_come_out_of_a_damaged_stream(damage, algorithm):
    pipe = f"encode {OPTIONS} | corrupt {OPTIONS} {damage} | decode {OPTIONS}"
    pipe += f" --algorithm {algorithm}"
    run = dcc(pipe, text_of(MESSAGES))
    assert (run.status, ticks_of(run.out), run.err) == (0, MESSAGES + TAIL, "")
    assert ticks_of(dcc(f"{pipe} --blocks", text_of(MESSAGES)).out) == blocks()


@pytest.mark.parametrize(
    "code", ["--q 9 --d 3 --delta z", "--family skew --q 8 --d 5", "--octal 133,171"]
)
def test_the_code_travels_with_json_lines_and_text_says_the_same(code):
    sent = dcc(f"encode {code} --stream --random --ticks 30 --json").out
    run = dcc("corrupt --loss 0.02 --json | decode --stream --json", sent)
    header, *ticks = map(json.loads, run.out.splitlines())
    assert run.status == 0
    assert [header, *({"time": t["time"], "block": t["block"]} for t in ticks)] == [
        json.loads(line) for line in sent.splitlines()
    ]
    assert {(tick["reason"], tick["confirmed"]) for tick in ticks} == {(None, True)}
    text = dcc(f"encode {code} --stream --random --ticks 30").out
    again = dcc(f"decode {code} --stream | encode {code} --stream", text).out
    assert again.startswith(text)


def test_times_are_kept():
    run = dcc(f"encode {OPTIONS} | decode {OPTIONS}", "t = 5: 1 2 3\nt = 6: 4 5 6\n")
    assert ticks_of(run.out, 5) == [[1, 2, 3], [4, 5, 6], *TAIL]


def test_ticks_past_repair_are_question_marks_and_the_stream_goes_on():
    received = blocks()
    received[10:18] = [[None] * 7] * 8
    run = dcc(f"decode {OPTIONS}", text_of(received))
    decoded = ticks_of(run.out)
    lost = [t for t, message in enumerate(decoded) if message == [None] * 3]
    assert run.status == 1
    assert {10, 17} <= set(lost)
    assert decoded == [[None] * 3 if t in lost else m for t, m in enumerate(MESSAGES + TAIL)]
    assert decoded[35:40] == MESSAGES[35:]
    assert run.err.count("lost from") == 1
    assert f"{len(lost)} of {len(decoded)} ticks could not be recovered" in run.err


def test_a_stream_that_was_cut_off():
    text = text_of(blocks()[:25])
    mistaken = dcc(f"decode {OPTIONS}", text)
    assert mistaken.status == 1
    assert "add --cut-off" in mistaken.err
    run = dcc(f"decode {OPTIONS} --cut-off", text)
    assert (run.status, ticks_of(run.out)) == (0, MESSAGES[:25])
    assert "could not be confirmed" in run.err


def test_a_budget_that_runs_out_is_reported():
    pipe = f"corrupt {OPTIONS} --probability 0.06 | decode {OPTIONS} --algorithm sequential"
    assert dcc(pipe, text_of(blocks())).status == 0
    run = dcc(f"{pipe} --budget 10", text_of(blocks()))
    assert run.status == 1
    assert "budget" in run.err


@pytest.mark.parametrize("bad", ["1, 2", "1, 2, x, 4, 5, 6, 0", ",,,,,,"])
@pytest.mark.parametrize("command", ["encode", "corrupt --probability 0", "decode"])
def test_a_bad_line_is_numbered_and_the_ticks_before_it_are_written(command, bad):
    given = MESSAGES if command == "encode" else blocks()
    run = dcc(f"{command} {OPTIONS}", f"{text_of(given[:20])}{bad}\n{text_of(given[20:])}")
    assert run.status == 2
    assert "line 21" in run.err
    assert ticks_of(run.out) == (MESSAGES if command == "decode" else blocks())[:20]


def test_a_failure_in_json_lines_is_one_line_that_stops_the_next_command():
    failed = dcc(f"encode {OPTIONS} --json", "1 2 3\n1 2\n")
    assert "line 2" in json.loads(failed.out.splitlines()[-1])["error"]["message"]
    run = dcc("decode --stream", failed.out)
    assert (run.status, ticks_of(run.out)) == (2, [[1, 2, 3]])


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (f"encode {OPTIONS} --encoder systematic", "always uses the polynomial encoder"),
        (f"encode {OPTIONS} --ticks 3", "--ticks needs --random and --stream"),
        (f"encode {OPTIONS} --random --degree 3", "takes --ticks"),
        (f"encode {OPTIONS} --random --ticks -1", "ticks must be from 0"),
        (f"corrupt {OPTIONS}", "say how to damage"),
        (f"corrupt {OPTIONS} --count 0", "--count is for a whole word"),
        (f"corrupt {OPTIONS} --probability 5", "as in 0.08 for 8%"),
        (f"corrupt {OPTIONS} --probability 0,05", "expected probabilities"),
        (f"corrupt {OPTIONS} --probability 0.1,0.2", "one probability"),
        (f"decode {OPTIONS} --trace", "--trace is for a whole word"),
        (f"decode {OPTIONS} --algorithm pgz", "window"),
        (f"decode {OPTIONS} --algorithm viterbi", "sequential"),
        ("decode --q 7 --d 5 --cut-off", "--cut-off needs --stream"),
    ],
)
def test_refusals(command, cause):
    run = dcc(command, "0 0 0 0 0 0 0\n")
    assert (run.status, run.out) == (2, "")
    assert cause in run.err


@pytest.mark.slow
def test_a_live_pipe_gives_each_tick_before_the_input_ends():
    commands = ["encode", "corrupt --dead 0 --lying 3", "decode"]
    stages, source = [], subprocess.PIPE
    for command in commands:
        arguments = [sys.executable, "-m", "dcc_core", *f"{command} {OPTIONS}".split()]
        stages.append(subprocess.Popen(arguments, cwd=ROOT, stdin=source, stdout=subprocess.PIPE))
        source = stages[-1].stdout
    with ThreadPoolExecutor(1) as reader:
        try:
            for time, message in enumerate(MESSAGES):
                stages[0].stdin.write(text_of([message]).encode())
                stages[0].stdin.flush()
                if (known := time - CODE.window + 1) >= 0:
                    line = reader.submit(source.readline).result(timeout=60)
                    assert ticks_of(line.decode(), known) == [MESSAGES[known]]
            stages[0].stdin.close()
            assert [stage.wait(timeout=60) for stage in stages] == [0, 0, 0]
        finally:
            for stage in stages:
                stage.kill()
                stage.stdout.close()
