"""A sequence in time as the input of the commands that take a word."""

import json

import pytest

from tests.cli.runner import dcc

CODE = "--q 5 --d 3 --delta z"
MESSAGE = "(z + 1, 2, z^3)"


def piped(*commands, text=""):
    for command in commands:
        run = dcc(command, text)
        assert run.status == 0, run.err
        text = run.out
    return run


@pytest.mark.parametrize("form", ["", "--json"])
@pytest.mark.parametrize("damage", ["--count 1", "--count 0 --erasures 2"])
def test_a_sequence_decodes(form, damage):
    stages = ["encode --encoder polynomial", f"corrupt {damage}", "sequence"]
    commands = [f"{stage} {CODE} {form}" for stage in stages]
    assert MESSAGE in piped(*commands, f"decode {CODE} --encoder polynomial", text=MESSAGE).out


@pytest.mark.parametrize("form", ["", "--json"])
def test_a_lost_scalar_erases_its_node_except_in_time(form):
    lines = piped(f"encode {CODE} --encoder polynomial", f"sequence {CODE}", text=MESSAGE).out
    blocks = [line.partition(":")[2].split(",") for line in lines.splitlines()]
    for node, time in enumerate([0, 0, 4]):
        blocks[time][node] = "?"
    text = "\n".join(f"t = {t}: {','.join(block)}" for t, block in enumerate(blocks))
    text = piped(f"sequence {CODE} {form}", text=text).out
    assert text.count("null" if form else "?") == 3 + bool(form)  # the modulus is null too
    decode = f"decode {CODE} --encoder polynomial --json --algorithm"
    assert json.loads(dcc(f"{decode} pgz", text).out)["kind"] == "too-many-erasures"
    assert json.loads(piped(f"{decode} window", text=text).out)["message"] == ["z + 1", "2", "z^3"]
    assert "erases its whole node" in piped(f"sequence {CODE} --to-word", text=text).err


@pytest.mark.parametrize("form", ["", "--json"])
def test_corrupt_says_that_a_lost_scalar_erases_its_node(form):
    command = f"corrupt {CODE} {form}"
    assert "erases its whole node" in piped(command, text="t = 0: 1, ?, 0, 0, 0").err
    assert "erases its whole node" not in piped(command, text="1, ?, 0, 0, 0").err


def test_a_stream_in_json_is_no_word():
    run = dcc(f"encode {CODE} --stream --json | decode", "1, 0, 0")
    assert (run.status, "needs --stream" in run.err) == (2, True)
