"""The Experiments tab's commands. Both take its fields, as text with "" for a default."""

import json
import shlex
from time import monotonic
from typing import Any

from dcc_core import InvalidInput
from dcc_core.bridge.call import Call, Command
from dcc_core.bridge.inputs import Fields, read_code, read_integer, reading
from dcc_core.codes.parameters import MODULUS
from dcc_core.notation.ranges import parse_numbers
from dcc_core.simulation import Experiment, Row, Simulation, to_csv

_SECONDS_PER_TURN = 0.3
# A report takes time in proportion to its rows, so a wide sweep reports less often.
_SECONDS_PER_ROW = 0.0005
_LONGEST_FORMULA = 60


def plan(fields: Fields, _: Call) -> dict[str, Any]:
    """What a run would do, without starting it."""
    return _describe(_read_experiment(fields))


def advance(fields: Fields, _: Call) -> dict[str, Any]:
    """Work on the run for a moment, and report all its results so far.

    The page sends the last report's `checkpoint` back, so a run outlives a restart of Python.
    """
    experiment = _read_experiment(fields)
    earlier = json.loads(fields.get("checkpoint") or "[]")
    simulation = Simulation(experiment, [Row(*values) for values in earlier])
    row_count = len(experiment.cells) * len(experiment.algorithms)
    end_of_turn = monotonic() + _SECONDS_PER_TURN + _SECONDS_PER_ROW * row_count
    while simulation.advance() and monotonic() < end_of_turn:
        pass
    rows = simulation.rows()
    return _describe(experiment) | {
        "done": simulation.done,
        "rows": [row.as_dict() for row in rows],
        "checkpoint": json.dumps(rows),
        "csv": to_csv(experiment, rows),
    }


def _read_experiment(fields: Fields) -> Experiment:
    code = read_code(fields)
    settings: dict[str, Any] = {}
    for key, noun in (("channels", "channel"), ("algorithms", "decoder")):
        if not fields.get(key):
            raise InvalidInput(f"choose at least one {noun}", parameter=key)
        settings[key] = fields[key].split(",")
    for key in ("counts", "degrees"):
        if fields.get(key, "").strip():
            with reading(key):
                settings[key] = parse_numbers(fields[key])
    for key in ("trials", "seed", "erasures"):
        if fields.get(key, "").strip():
            settings[key] = read_integer(fields, key)
    return Experiment(code, **settings)


def _describe(experiment: Experiment) -> dict[str, Any]:
    code = experiment.code
    details = "".join(
        f", {each.symbol if each is not MODULUS else each.name} = {_shortened(str(value))}"
        for each in code.PARAMETERS
        if each.name not in ("q", "d", "n") and (value := code.parameters[each.name])
    )
    return {
        "code": f"[{code.n}, {code.k}, {code.minimum_distance()}] code over GF({code.q})(z)"
        f"{details}, τ = {code.tau}",
        "tau": code.tau,
        "erasures": experiment.erasures,
        "trials": experiment.trials,
        "seed": experiment.seed,
        "total": experiment.total,
        "varying": _varying(experiment),
        "command": _command_line(experiment),
    }


def _varying(experiment: Experiment) -> list[str]:
    """Return the columns of the rows that have several values, and so can be a plot's axis."""
    values = {
        "count": {cell.errors for cell in experiment.cells},
        "degree": set(experiment.degrees),
    }
    return [column for column, distinct in values.items() if len(distinct) > 1]


def _shortened(formula: str) -> str:
    return formula if len(formula) <= _LONGEST_FORMULA else formula[:_LONGEST_FORMULA] + "…"


def _command_line(experiment: Experiment) -> str:
    """Written from the values as they were understood, so no typed text reaches a shell."""
    code = experiment.code
    options: dict[str, object] = {
        **code.parameters,
        "n": code.n if code.n < code.twist.order else None,
        "r": code.r or None,
        "channels": ",".join(experiment.channels),
        "counts": experiment.counts and _as_ranges(experiment.counts),
        "degrees": _as_ranges(experiment.degrees),
        "algorithms": ",".join(experiment.algorithms),
        "erasures": experiment.erasures or None,
        "trials": experiment.trials,
        "seed": experiment.seed,
    }
    flags = (
        f"--{name} {shlex.quote(str(value))}"
        for name, value in options.items()
        if value is not None
    )
    return f"dcc simulate {' '.join(flags)} --csv"


def _as_ranges(numbers: tuple[int, ...]) -> str:
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


COMMANDS: dict[str, Command] = {"plan": plan, "advance": advance}
