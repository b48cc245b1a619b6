"""Experiments on frames, with error and loss probabilities."""

import csv
import io
from concurrent.futures import ThreadPoolExecutor
from math import comb
from random import Random

import pytest

from dcc_core import ConvolutionalCode, DifferentialCode, InvalidInput
from dcc_core.simulation import Experiment, FrameRow, Simulation, simulate, to_csv, wilson_interval
from dcc_core.simulation.frames import random_ticks
from tests.cli.runner import dcc
from tests.support import code_of, skew_of

CODE = code_of(7, 5, "z")
SMALL = {"probabilities": [0.02, 0.1], "losses": [0, 0.1], "ticks": 12, "trials": 3, "budget": 500}


def test_the_sequential_decoder_beats_the_block_code():
    experiment = Experiment(CODE, probabilities=[0.06], algorithms=["sequential"], trials=15)
    (row,) = simulate(experiment)
    tick = sum(comb(7, v) * 0.06**v * 0.94 ** (7 - v) for v in range(3))
    assert row.block_code_rate == pytest.approx(tick**100)
    assert row.interval("corrected")[0] > row.block_code_rate


def test_a_code_with_no_memory_is_the_block_code():
    """The [3, 1] repetition code fails exactly when a tick has two errors or three."""
    code = ConvolutionalCode(2, [[1, 1, 1]])
    (row,) = simulate(Experiment(code, probabilities=[0.15], ticks=10, trials=400))
    assert (row.algorithm, row.refused, row.scalars) == ("viterbi", 0, 4000)
    low, high = row.interval("corrected")
    assert low < row.block_code_rate < high
    low, high = row.interval("wrong_scalars")
    assert low < 3 * 0.15**2 * 0.85 + 0.15**3 < high < low + 0.02


@pytest.mark.parametrize("code", [CODE, skew_of(8, 5)], ids=repr)
def test_faulty_nodes_within_the_distance_cost_nothing_and_one_more_costs_everything(code):
    settings = {"ticks": 10, "trials": 2, "algorithms": ["window", "auto", "pgz-full"]}
    for row in simulate(Experiment(code, dead=[0, 3], lying=[1], **settings)):
        assert (row.corrected, row.wrong_scalars, row.block_code_rate) == (2, 0, 1)
    for row in simulate(Experiment(code, dead=range(5), **settings)):
        assert (row.refused, row.block_code_rate) == (2, 0)
        assert row.wrong_scalars == row.lost_scalars > 0


def test_without_redundancy_every_decoder_passes_each_wrong_scalar_on():
    experiment = Experiment(
        code_of(3, 1), probabilities=[1], ticks=5, algorithms=["window", "pgz"], trials=2
    )
    for row in simulate(experiment):
        assert (row.miscorrected, row.rate("wrong_scalars"), row.lost_scalars) == (2, 1, 0)


@pytest.mark.parametrize(
    "code",
    [code_of(5, 3, "z"), DifferentialCode(5, ["z", "z^2"]), ConvolutionalCode.from_octal("7,5")],
    ids=lambda code: code.FAMILY,
)
def test_rows_depend_on_the_seed_and_on_nothing_else(code):
    experiment = Experiment(code, **SMALL)
    rows = simulate(experiment)
    with ThreadPoolExecutor(1) as pool:
        assert simulate(experiment, pool) == rows
    run = Simulation(experiment)
    while run.advance(5):
        run = Simulation(experiment, run.rows())
    assert run.rows() == rows
    last = {"probabilities": [0.1], "losses": [0.1], "algorithms": [rows[-1].algorithm]}
    assert simulate(Experiment(code, **SMALL | last)) == rows[-1:]
    assert simulate(Experiment(code, **SMALL, seed=1)) != rows


def test_a_seed_gives_the_released_frames():
    """Links hold seeds, so these draws are a stored format. A majority vote has no ties."""
    assert list(random_ticks(CODE, 2, 1)) == [[2, 3, 6], [3, 2, 6]]
    repetition = ConvolutionalCode(2, [[1, 1, 1]])
    (row,) = simulate(Experiment(repetition, probabilities=[0.3], ticks=10, trials=20, seed=1))
    assert (row.corrected, row.wrong_scalars, row.wrong_scalars_squared) == (3, 44, 150)


def row_of(wrong, scalars=100):
    total, squares = sum(wrong), sum(w * w for w in wrong)
    return FrameRow(0, 0, 1, "", len(wrong), 0, 0, 0, scalars * len(wrong), total, 0, squares, 1)


def test_the_interval_of_wrong_scalars_allows_for_clusters():
    assert row_of([0] * 20).interval("wrong_scalars") == wilson_interval(0, 20)
    whole_frames = row_of([100] * 5 + [0] * 15).interval("wrong_scalars")
    assert whole_frames == pytest.approx(wilson_interval(5, 20))
    draw, covered = Random(0), 0
    for _ in range(300):  # a fifth of the frames lose 1 to 39 scalars, so the rate is 4%
        row = row_of([draw.randint(1, 39) * (draw.random() < 0.2) for _ in range(100)])
        low, high = row.interval("wrong_scalars")
        covered += low < 0.04 < high
    assert 0.91 < covered / 300 < 0.99


def test_the_command_prints_the_librarys_rows():
    command = "simulate --q 7 --d 5 --delta z --probabilities 2%,0.1 --losses 0,.1 --dead 6"
    command += " --ticks 12 --trials 3 --algorithms window --budget 500"
    experiment = Experiment(CODE, **SMALL, dead=[6], algorithms=["window"])
    rows = simulate(experiment)
    assert dcc(f"{command} --csv").out == to_csv(experiment, rows)
    assert dcc(f"{command} --json").json["rows"] == [row.as_dict() for row in rows]
    assert f"{100 * rows[0].block_code_rate:.4f}" in dcc(command).out.splitlines()[1]
    first = next(csv.DictReader(io.StringIO(to_csv(experiment, rows))))
    assert {"probability": "0.02", "dead": "6", "budget": "500"}.items() <= first.items()
    assert {"corrected_rate", "block_code_rate", "wrong_scalars_high"} <= first.keys()


@pytest.mark.parametrize(
    ("settings", "parameter"),
    [
        ({"probabilities": [8]}, "probabilities"),
        ({"probabilities": 0.1}, "probabilities"),
        ({"probabilities": []}, "probabilities"),
        ({"losses": [float("nan")]}, "losses"),
        ({"ticks": 100}, "probabilities"),
        ({"losses": [0], "ticks": 0}, "ticks"),
        ({"losses": [0], "counts": [1]}, "counts"),
        ({"losses": [0], "channels": ["random"]}, "channels"),
        ({"losses": [0], "erasures": 1}, "erasures"),
        ({"losses": [0], "algorithms": ["viterbi"]}, "algorithms"),
        ({"losses": [0], "budget": 0}, "budget"),
        ({"dead": [7]}, "dead"),
        (
            {"probabilities": [i / 200 for i in range(200)], "losses": [i / 99 for i in range(99)]},
            "losses",
        ),
        ({"code": ConvolutionalCode.from_octal("7,5"), "algorithms": ["pgz"]}, "algorithms"),
        ({"code": ConvolutionalCode.from_octal("7,5"), "channels": ["rank"]}, "channels"),
    ],
)
def test_refusals(settings, parameter):
    with pytest.raises(InvalidInput) as refusal:
        Experiment(**{"code": CODE} | settings)
    assert refusal.value.parameter == parameter
