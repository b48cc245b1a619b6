import csv
import io
import itertools

import pytest

from dcc_core import DifferentialRSCode, InvalidInput, SkewRSCode, corrupt, random_message
from dcc_core.simulation import Experiment, Simulation, simulate, to_csv, wilson_interval

CODE = DifferentialRSCode(7, 5)


def corrected(code=CODE, **settings):
    rows = simulate(Experiment(code, trials=12, **settings))
    assert all(row.corrected + row.refused + row.miscorrected == row.trials == 12 for row in rows)
    return {(row.algorithm, row.count): row.corrected for row in rows}


def test_algorithm_2_corrects_up_to_tau_and_no_more():
    assert list(corrected(algorithms=["pgz-full"]).values()) == [12, 12, 12, 0]


def test_algorithm_1_fails_on_any_two_constant_errors():
    assert corrected(degrees=[0], counts=[2]) == {
        ("pgz", 2): 0,
        ("pgz-full", 2): 12,
        ("rank", 2): 12,
    }


def test_only_the_rank_decoder_corrects_a_burst():
    outcome = corrected(channels=["burst"], counts=[2])
    assert outcome == {("pgz", 2): 0, ("pgz-full", 2): 0, ("rank", 2): 12}


def test_erasures_use_capacity():
    assert list(corrected(channels="erasure", algorithms="auto").values()) == [12] * 5 + [0]
    assert list(corrected(erasures=2, algorithms="auto").values()) == [12, 12, 0]


def test_the_counts_go_one_past_the_widest_decoder():
    outcome = corrected(algorithms=["auto", "nearest"], degrees=[5])
    assert [outcome["auto", count] for count in range(5)] == [12, 12, 12, 0, 0]
    assert [outcome["nearest", count] for count in range(5)] == [12, 12, 12, 12, 0]
    assert len(outcome) == 10


@pytest.mark.parametrize("code", [SkewRSCode(8, 5), SkewRSCode(256, 5, n=7, r=3)], ids=repr)
def test_every_channel_suits_a_skew_code(code):
    def at_capacity(channel, count=2):
        return corrected(code, channels=channel, counts=[count]).values()

    assert [*at_capacity("dependent")] == [0, 12, 12]
    assert [*at_capacity("rank")] == [*at_capacity("burst")] == [0, 0, 12]
    assert [*at_capacity("erasure", 4)] == [12, 12, 12]


def test_a_code_without_redundancy_miscorrects_every_error():
    (row,) = simulate(Experiment(DifferentialRSCode(3, 1), counts=[1], algorithms=["pgz"]))
    assert (row.miscorrected, row.rate("miscorrected")) == (100, 1)


def test_the_failure_rate_of_algorithm_1_matches_the_count_of_dependent_pairs():
    # Two non-zero polynomials of degree <= 1 over GF(5) are dependent with probability 4/24.
    code = DifferentialRSCode(5, 5)
    (row,) = simulate(Experiment(code, counts=[2], degrees=[1], algorithms=["pgz"], trials=600))
    assert row.rate("refused") == pytest.approx(4 / 24, abs=0.05)


def test_a_cell_does_not_depend_on_the_others_but_does_on_the_seed():
    settings = {"counts": [2], "degrees": [1], "algorithms": ["pgz"], "trials": 40}
    (alone,) = simulate(Experiment(CODE, **settings))
    wider = settings | {"counts": [1, 2], "algorithms": ["auto", "pgz"]}
    assert alone in simulate(Experiment(CODE, channels=["burst", "random"], **wider))
    assert len({simulate(Experiment(CODE, seed=seed, **settings))[0] for seed in range(4)}) > 1


def test_advancing_in_steps_gives_the_same_rows():
    experiment = Experiment(CODE, degrees=[1], trials=5)
    run = Simulation(experiment)
    assert run.rows() == []
    assert run.advance(4)
    assert {(row.count, row.trials) for row in run.rows()} == {(0, 1), (1, 1), (2, 1), (3, 1)}
    while run.advance(7):
        pass
    assert (run.done, run.rows()) == (20, simulate(experiment))


def test_a_run_goes_on_from_its_rows_at_any_point():
    experiment = Experiment(CODE, counts=[2, 3, 1], degrees=[0], trials=2)
    run = Simulation(experiment)
    for done in range(1, 7):
        run.advance()
        run = Simulation(experiment, run.rows())
        assert run.done == done
    assert run.rows() == simulate(experiment)


@pytest.mark.parametrize("other", [{"counts": [2]}, {"algorithms": ["pgz"]}, {"trials": 3}])
def test_the_rows_of_another_experiment_are_refused(other):
    settings = {"counts": [1], "trials": 2}
    rows = simulate(Experiment(CODE, **settings | other))
    with pytest.raises(InvalidInput, match="not from a run of this experiment"):
        Simulation(Experiment(CODE, **settings), rows)


@pytest.mark.parametrize(
    ("call", "parameter"),
    [
        (lambda: corrupt(None, [0] * 7), "code"),
        (lambda: corrupt([0] * 7, CODE), "code"),
        (lambda: corrupt(CODE, [0] * 7, ["random"]), "channel"),
        (lambda: random_message(7), "code"),
        (lambda: Experiment([CODE]), "code"),
        (lambda: simulate(CODE), "experiment"),
        (lambda: Simulation(None), "experiment"),
        (lambda: Simulation(Experiment(CODE), 3), "rows"),
        (lambda: Simulation(Experiment(CODE)).advance("all"), "words"),
        (lambda: to_csv([], Experiment(CODE)), "experiment"),
        (lambda: to_csv(Experiment(CODE), [{}]), "rows"),
        (lambda: wilson_interval(3, 2), "successes"),
        (lambda: wilson_interval(0, 0), "trials"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_named(call, parameter):
    with pytest.raises(InvalidInput) as refusal:
        call()
    assert refusal.value.parameter == parameter


@pytest.mark.parametrize(("successes", "trials"), [(0, 20), (1, 29), (81, 263), (10, 10)])
def test_wilson_bounds_solve_the_score_equation(successes, trials):
    low, high = wilson_interval(successes, trials)
    assert 0 <= low <= successes / trials <= high <= 1
    assert low < high
    for bound in (low, high):
        score = (successes / trials - bound) ** 2
        assert score == pytest.approx(1.959964**2 * bound * (1 - bound) / trials, rel=1e-6)


def test_csv_has_every_setting_and_no_formula():
    code = DifferentialRSCode(9, 3, delta="-z", alpha="+1/(z+a)", modulus="-a^2-1")
    experiment = Experiment(code, trials=3, seed=5)
    table = list(csv.DictReader(io.StringIO(to_csv(experiment, simulate(experiment)))))
    assert len(table) == 9
    assert {"delta": "2*z", "seed": "5", "corrected_rate": "1.0"}.items() <= table[0].items()
    assert all(cell[0].isalnum() or cell[0] == "(" for row in table for cell in row.values())


@pytest.mark.parametrize(
    ("settings", "parameter"),
    [
        ({"trials": 0}, "trials"),
        ({"trials": 10**6, "degrees": range(5)}, "trials"),
        ({"counts": [8]}, "counts"),
        ({"counts": [7], "erasures": 1}, "counts"),
        ({"counts": []}, "counts"),
        ({"counts": 3}, "counts"),
        ({"counts": itertools.repeat(1)}, "counts"),
        ({"degrees": range(10**12)}, "degrees"),
        ({"channels": ["noisy"]}, "channels"),
        ({"algorithms": ["best"]}, "algorithms"),
        ({"seed": -1}, "seed"),
    ],
)
def test_refusals(settings, parameter):
    with pytest.raises(InvalidInput) as refusal:
        Experiment(CODE, **settings)
    assert refusal.value.parameter == parameter
