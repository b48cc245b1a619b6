"""The Experiments tab's commands. Each takes the tab's fields, as text with "" for a default."""

import json
import shlex
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from time import monotonic
from typing import Any

from dcc_core import InvalidInput, StreamChannel
from dcc_core.bridge.call import Call, Command
from dcc_core.bridge.inputs import (
    Fields,
    read_any_code,
    read_code_with_notes,
    read_integer,
    reading,
)
from dcc_core.codes.code import Code
from dcc_core.codes.parameters import MODULUS
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.codes.twisted import TwistedCode
from dcc_core.decoding.registry import decoders_for
from dcc_core.notation.ranges import parse_numbers, parse_probabilities
from dcc_core.simulation import Experiment, Simulation, to_csv
from dcc_core.simulation.channels import CHANNELS
from dcc_core.simulation.experiment import Cell, default_algorithms
from dcc_core.simulation.rows import row_type

_SECONDS_PER_TURN = 0.3
# A report takes time in proportion to its rows, so a wide sweep reports less often.
_SECONDS_PER_ROW = 0.0005
_PYODIDE_SLOWDOWN = 2
_LONGEST_FORMULA = 60
_POINTS_PER_CURVE = 48
# A point of the block code's curve takes about n² steps.
_MOST_CURVE_STEPS = 500_000

_WORD_LISTS = {"counts": parse_numbers, "degrees": parse_numbers}
_FRAME_LISTS: dict[str, Callable[[str], Sequence[float]]] = {
    "probabilities": parse_probabilities,
    "losses": parse_probabilities,
    "dead": parse_numbers,
    "lying": parse_numbers,
}


def offers(fields: Fields, _: Call) -> dict[str, Any]:
    """Return the decoders and channels that suit the code, and each kind of run's decoders."""
    code = read_any_code(fields)
    has_ranks = isinstance(code, TwistedCode)
    return {
        "algorithms": [decoder.name for decoder in decoders_for(code)],
        "channels": [name for name in CHANNELS if has_ranks or name != "rank"],
        "forWords": default_algorithms(code, sends_frames=False),
        "forFrames": default_algorithms(code, sends_frames=True),
    }


def plan(fields: Fields, _: Call) -> dict[str, Any]:
    """Describe what a run would do, without starting it."""
    return _describe(_read_experiment(fields), fields)


def advance(fields: Fields, _: Call) -> dict[str, Any]:
    """Work on the run for a moment, and report all its results so far.

    The page sends the last report's `checkpoint` back, so a run outlives a restart of Python.
    """
    experiment = _read_experiment(fields)
    earlier = json.loads(fields.get("checkpoint") or "[]")
    simulation = Simulation(experiment, map(row_type(experiment)._make, earlier))
    row_count = len(experiment.cells) * len(experiment.algorithms)
    end_of_turn = monotonic() + _SECONDS_PER_TURN + _SECONDS_PER_ROW * row_count
    while simulation.advance() and monotonic() < end_of_turn:
        pass
    rows = simulation.rows()
    return _describe(experiment, fields) | {
        "done": simulation.done,
        "rows": [row.as_dict() for row in rows],
        "blockCode": _block_code_points(experiment),
        "checkpoint": json.dumps(rows),
        "csv": to_csv(experiment, rows),
    }


def _read_experiment(fields: Fields) -> Experiment:
    """Build the experiment. The fields of the kind of run that is not chosen are ignored."""
    code, sends_frames = read_any_code(fields), fields.get("sends") == "frames"
    settings: dict[str, Any] = {}
    if not sends_frames:
        settings["channels"] = _read_choices(fields, "channels", "channel")
    settings["algorithms"] = _read_choices(fields, "algorithms", "decoder")
    lists = _FRAME_LISTS if sends_frames else _WORD_LISTS
    for key, parse in lists.items():
        if fields.get(key, "").strip():
            with reading(key):
                settings[key] = parse(fields[key])
    if sends_frames and not settings.keys() & lists.keys():
        raise InvalidInput("enter probabilities, such as 2%, 5%, 8%", parameter="probabilities")
    for key in ("trials", "seed", "budget", "ticks" if sends_frames else "erasures"):
        if fields.get(key, "").strip():
            settings[key] = read_integer(fields, key)
    return Experiment(code, **settings)


def _read_choices(fields: Fields, key: str, noun: str) -> list[str]:
    if not fields.get(key):
        raise InvalidInput(f"choose at least one {noun}", parameter=key)
    return fields[key].split(",")


def _describe(experiment: Experiment, fields: Fields) -> dict[str, Any]:
    code, slow_start = experiment.code, experiment.slow_start(_PYODIDE_SLOWDOWN)
    return {
        "code": _code_in_a_line(code),
        "tau": code.tau if isinstance(code, ReedSolomonCode) else None,
        "unit": experiment.unit,
        **{name: getattr(experiment, name) for name in ("erasures", "ticks", "dead", "lying")},
        **{name: getattr(experiment, name) for name in ("budget", "trials", "seed", "total")},
        "varying": _varying(experiment),
        "notes": [*map(_as_sentence, read_code_with_notes(fields)[1]), *filter(None, [slow_start])],
        "command": _command_line(experiment),
    }


def _as_sentence(note: str) -> str:
    return f"{note[0].upper()}{note[1:]}."


def _code_in_a_line(code: Code) -> str:
    details = "".join(
        f", {each.name if each is MODULUS else each.symbol} = {_shortened(str(value))}"
        for each in code.PARAMETERS
        if each.name not in ("q", "d", "n") and (value := code.parameters.get(each.name))
    )
    description = f"code over GF({code.q})(z){details}"
    if isinstance(code, ReedSolomonCode):
        return f"[{code.n}, {code.k}, {code.minimum_distance()}] {description}, τ = {code.tau}"
    return f"[{code.n}, {code.k}] {description}"


def _varying(experiment: Experiment) -> list[str]:
    """Return the columns of the rows that have several values, and so can be a plot's axis."""
    values = {
        "count": {cell.errors for cell in experiment.cells if isinstance(cell, Cell)},
        "degree": experiment.degrees,
        "probability": experiment.probabilities,
        "loss": experiment.losses,
    }
    return [column for column, distinct in values.items() if len(distinct) > 1]


def _shortened(formula: str) -> str:
    return formula if len(formula) <= _LONGEST_FORMULA else formula[:_LONGEST_FORMULA] + "…"


def _block_code_points(experiment: Experiment) -> list[dict[str, float]]:
    """Return the block code's rate between the experiment's points, to make its curve smooth."""
    errors, losses = experiment.probabilities, experiment.losses
    places = [(error, loss) for error in _between(errors) for loss in losses]
    places += [(error, loss) for loss in _between(losses) for error in errors]
    code, ticks = experiment.code, experiment.ticks
    if len(places) * code.n**2 > _MOST_CURVE_STEPS:
        return []
    return _rates(code, tuple(places), experiment.dead, experiment.lying, ticks)


@lru_cache(maxsize=1)
def _rates(
    code: Code,
    places: tuple[tuple[float, float], ...],
    dead: tuple[int, ...],
    lying: tuple[int, ...],
    ticks: int,
) -> list[dict[str, float]]:
    channels = (StreamChannel(code, *place, dead=dead, lying=lying) for place in places)
    return [
        {
            "probability": channel.probability,
            "loss": channel.loss,
            "block_code_rate": channel.block_code_rate(ticks),
        }
        for channel in channels
    ]


def _between(values: Sequence[float]) -> Iterator[float]:
    """Yield values between each two neighbours, in equal ratios unless the lower one is zero."""
    steps = _POINTS_PER_CURVE // max(1, len(values) - 1)
    for low, high in pairwise(sorted(values)):
        for step in range(1, steps):
            yield low * (high / low) ** (step / steps) if low else high * step / steps


def _command_line(experiment: Experiment) -> str:
    """Return the `dcc simulate` command for the same rows.

    It is written from the values as they were understood, so no typed text reaches a shell.
    """
    code = experiment.code
    options: dict[str, object] = dict(code.parameters)
    if isinstance(code, ReedSolomonCode):
        options |= {"n": code.n if code.n < code.twist.order else None, "r": code.r or None}
    options |= {
        "channels": ",".join(experiment.channels),
        "counts": _as_ranges(experiment.counts or ()),
        "degrees": _as_ranges(experiment.degrees),
        "probabilities": ",".join(map(str, experiment.probabilities)),
        "losses": ",".join(map(str, experiment.losses)) if any(experiment.losses) else None,
        "dead": _as_ranges(experiment.dead),
        "lying": _as_ranges(experiment.lying),
        "ticks": experiment.ticks or None,
        "algorithms": ",".join(experiment.algorithms),
        "budget": experiment.budget,
        "erasures": experiment.erasures or None,
        "trials": experiment.trials,
        "seed": experiment.seed,
    }
    flags = (
        f"--{name.replace('_', '-')} {shlex.quote(str(value))}"
        for name, value in options.items()
        if value not in (None, "")
    )
    return f"dcc simulate {' '.join(flags)} --csv"


def _as_ranges(numbers: tuple[int, ...]) -> str:
    """Write numbers as an option takes them, such as 0,2-4."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


COMMANDS: dict[str, Command] = {"offers": offers, "plan": plan, "advance": advance}
