"""Everything in data/released-api.json was released, so it must stay. Add to it; never remove."""

import importlib
import inspect
import re

import pytest

import dcc_core
from dcc_core import simulation, storage, sympy_check
from tests.cli.runner import dcc
from tests.support import vectors

RELEASED = vectors("released-api")
_OPTIONAL = "..."


def resolve(path):
    module, _, attributes = path.partition(":")
    value = importlib.import_module(module)
    for attribute in attributes.split("."):
        value = getattr(value, attribute)
    return value


def arguments(function):
    """Each as `name`, `name=default`, or with a leading `*` if it is keyword-only."""
    listed = []
    for each in inspect.signature(function).parameters.values():
        text = "*" * (each.kind is each.KEYWORD_ONLY) + each.name
        if each.default is not each.empty:
            text += f"={_OPTIONAL if callable(each.default) else repr(each.default)}"
        listed.append(text)
    return listed


def samples():
    """One value of each public class."""
    code = dcc_core.DifferentialRSCode(5, 3)
    hit = dcc_core.corrupt(code, [0] * 5)
    result, quotient = code.decode(hit.received, trace=True), dcc_core.OreQuotient(code.ring)
    experiment = simulation.Experiment(code, trials=1)
    skew = dcc_core.SkewRSCode(4, 3)
    report = storage.join_bytes(storage.split_bytes(b"data"))[1]
    frames = simulation.Experiment(code, probabilities=[0], ticks=1, trials=1)
    values = [
        *(code, dcc_core.DifferentialCode(5, ["z"]), code.derivation, code.ring, code.generator),
        *(code.field, code.field.base, code.alpha, code.alpha.numerator, code.N, code.points),
        *(hit, result, result.trace, result.trace.steps[0], quotient, quotient("x")),
        *(code.to_sequence(hit.received), dcc_core.InvalidInput(""), dcc_core.DecodingFailure("")),
        *(experiment, simulation.Simulation(experiment), simulation.simulate(experiment)[0]),
        *(report, report.file, report.shards[0], storage.Unrecoverable(report)),
        *(sympy_check.check_code(code)[0], skew, skew.automorphism, code.free_distance()),
        *(code.dual(), dcc_core.StreamChannel(code), code.stream_decoder()),
        *(dcc_core.Tick(0, None, None), dcc_core.rank_alphas(code, [])[0]),
        *(simulation.simulate(frames)[0], storage.Version(report.file, ()), storage.Removal()),
        storage.ChoiceNeeded(""),
    ]
    return {type(value).__name__: value for value in values}


@pytest.mark.parametrize("module", RELEASED["names"])
def test_names_stay_exported(module):
    assert set(RELEASED["names"][module]) <= set(importlib.import_module(module).__all__)


@pytest.mark.parametrize("path", RELEASED["choices"])
def test_choices_keep_their_order(path):
    released = RELEASED["choices"][path]
    assert list(resolve(path)[: len(released)]) == released


def test_members_stay():
    values, members = samples(), RELEASED["members"].items()
    lost = [(kind, name) for kind, names in members for name in names.split()]
    assert [(kind, name) for kind, name in lost if name not in dir(values[kind])] == []
    assert isinstance(values["DifferentialRSCode"], dcc_core.DifferentialCode)


@pytest.mark.parametrize("path", RELEASED["arguments"])
def test_a_released_call_means_the_same(path):
    now = arguments(resolve(path))
    released = RELEASED["arguments"][path]
    for place, argument in enumerate(released):
        if argument.startswith("*"):
            assert argument in now
        else:  # a required argument may have become optional
            assert argument in (now[place], now[place].partition("=")[0])
    assert all("=" in argument for argument in now if argument not in released)


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags_stay(command):
    offered = re.findall(r"(?<![\w-])--?[a-z][\w-]*", dcc(f"{command} --help").out)
    assert set(RELEASED["flags"][command].split()) <= set(offered)


def keys(value, prefix=""):
    """The path of every key in a JSON value."""
    if isinstance(value, list):
        return {path for item in value for path in keys(item, prefix)}
    if not isinstance(value, dict):
        return set()
    return {path for key in value for path in (prefix + key, *keys(value[key], f"{prefix}{key}."))}


@pytest.mark.parametrize("pipeline", RELEASED["json"])
def test_json_keys_stay(pipeline, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").write_bytes(b"data")
    assert set(RELEASED["json"][pipeline].split()) <= keys(dcc(pipeline).json)
