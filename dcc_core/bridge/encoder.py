"""The Encoder tab: the Workbench's code as shift registers, its distances, and other α."""

from collections import Counter
from itertools import islice

from dcc_core import InvalidInput, Word
from dcc_core.bridge.call import Call, Command
from dcc_core.bridge.inputs import Fields, read_code, read_integer
from dcc_core.bridge.timeline import first_power, is_endless
from dcc_core.bridge.transmission import Transmission, read_transmission
from dcc_core.bridge.values import CROWDED_CELL_WIDTH, WINDOW_SYMBOLS, Json, cell
from dcc_core.codes.alphas import other_alphas
from dcc_core.codes.code import Code
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.convolutional.distances.bounds import Bounds
from dcc_core.convolutional.distances.budget import DEFAULT_BUDGET
from dcc_core.convolutional.distances.searches import Distances
from dcc_core.convolutional.time_sequence import to_sequence
from dcc_core.errors import require_integer

MOST_TAPS = 48
MOST_OUTPUTS = 20
MOST_TICKS = 100
ALPHAS = 9
BUDGETS = (DEFAULT_BUDGET // 32, DEFAULT_BUDGET // 4, DEFAULT_BUDGET)  # one for each effort
_FEW_STATES = 1 << 21  # worth the whole budget unasked


def _encoder(fields: Fields, _: Call) -> Json:
    transmission = read_transmission(fields)
    code = transmission.code
    drawn = 0 < code.degree + code.k <= MOST_TAPS and code.n <= MOST_OUTPUTS
    return {
        "latex": code.latex(),
        "name": repr(code),
        "q": code.q,
        "p": code.p,
        "n": code.n,
        "k": code.k,
        "degree": code.degree,
        "registers": sorted(Counter(code.forney_indices).items()),
        "hasAlpha": isinstance(code, ReedSolomonCode),
        "circuit": _circuit(transmission) if drawn else None,
    }


def _circuit(transmission: Transmission) -> Json:
    """`taps[i][s][j]` multiplies what entered input i, s ticks ago, on its way to output j."""
    code = transmission.code
    matrix = code.polynomial_generator_matrix
    message, fault = None, None
    try:
        message = transmission.message
    except InvalidInput as error:
        fault = str(error)
    return {
        "taps": [code.to_sequence(row).blocks for row in matrix],
        "ownMessage": message is not None,
        "sameEncoder": transmission.encoder == "polynomial",
        "fault": fault,
        **_ticks(code, code.message([1] + [0] * (code.k - 1)) if message is None else message),
    }


def _ticks(code: Code, message: Word) -> Json:
    """What goes in and comes out, from the message's first scalar until the registers are empty."""
    start = first_power(message)
    from_zero = message * code.field.z**-start
    needed = max(f.degree for f in from_zero) + max(code.forney_indices) + 2
    cut = is_endless(from_zero) or needed > MOST_TICKS
    inputs = to_sequence(from_zero, MOST_TICKS if cut else needed).blocks
    fed = [code.field.polynomial(scalars) for scalars in zip(*inputs, strict=True)]
    outputs = code.to_sequence(code.encode(fed, "polynomial"), len(inputs)).blocks
    return {"start": start, "inputs": inputs, "outputs": outputs, "cut": cut}


def _distances(fields: Fields, _: Call) -> Json:
    code = read_transmission(fields).code
    effort = require_integer("effort", read_integer(fields, "effort", 0), 0, len(BUDGETS) - 1)
    budget, bounds = BUDGETS[effort], Bounds(code.n, code.k, code.degree)
    free = code.free_distance(DEFAULT_BUDGET if code.q**code.degree <= _FEW_STATES else budget)
    distances = Distances(code.polynomial_generator_matrix)
    columns, later = first = distances.first_columns(bounds.depth, budget // 2)
    lower, times = max(free.lower, later), range(bounds.depth + 1)
    settled = lower == free.upper and len(columns) == len(times)
    return {
        "name": repr(code),
        "alpha": _alpha(code),
        "degree": code.degree,
        "lower": lower,
        "upper": free.upper,
        "singleton": bounds.singleton,
        "witness": [cell(symbol) for symbol in free.witness[:WINDOW_SYMBOLS]],
        "witnessIsCut": code.n > WINDOW_SYMBOLS,
        "witnessText": str(free.witness),
        "columns": columns,
        "laterColumns": later,
        "columnBounds": [bounds.column(j) for j in times],
        "nextEffort": None if settled or effort + 1 == len(BUDGETS) else effort + 1,
        # Only what is proved counts. Of two equals, the smaller encoder is the better.
        "merit": [lower, *map(first.at_least, range(3)), -code.degree, free.upper],
    }


def _alpha(code: Code) -> Json | None:
    if not isinstance(code, ReedSolomonCode):
        return None
    return cell(code.alpha, CROWDED_CELL_WIDTH) | {"whole": str(code.alpha)}


def _alphas(fields: Fields, _: Call) -> list[str]:
    return [str(alpha) for alpha in islice(other_alphas(read_code(fields)), ALPHAS)]


COMMANDS: dict[str, Command] = {"encoder": _encoder, "distances": _distances, "alphas": _alphas}
