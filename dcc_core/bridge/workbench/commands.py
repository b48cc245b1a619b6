"""The Workbench's commands. Each takes the page's state and answers for one part of the page."""

from collections.abc import Callable

from dcc_core import DecodingFailure
from dcc_core.bridge.call import Command
from dcc_core.bridge.inputs import Fields, read_integer
from dcc_core.bridge.timeline import write_sequence
from dcc_core.bridge.transmission import Transmission, budget_of, read_algorithm, read_transmission
from dcc_core.bridge.values import Json, at_nodes, written
from dcc_core.bridge.workbench.capacity import capacity
from dcc_core.bridge.workbench.catalogue import catalogue
from dcc_core.bridge.workbench.description import describe_code, describe_lengths, describe_notation
from dcc_core.bridge.workbench.diagnosis import diagnosis
from dcc_core.bridge.workbench.exhibits import (
    find_exhibit,
    located,
    result_exhibits,
    step_exhibit,
    trace_of,
    word_exhibits,
)
from dcc_core.bridge.workbench.nodes import channel_nodes, decoded_nodes, time_grid
from dcc_core.bridge.workbench.presets import PRESETS
from dcc_core.bridge.workbench.verdict import typeset_reason, verdict
from dcc_core.codes.encoding_time import encoding_note
from dcc_core.decoding.registry import DECODERS, chosen_decoder

# Up to these sizes the page traces and compares decoders without being asked.
_LIGHT_LENGTH = 23
_LIGHT_DEGREE = 120
_CHECKS_COMPARED_UNASKED = 10  # past this, a search for the nearest codeword holds up typing

_BROWSER_SLOWDOWN = 2  # of Pyodide against CPython
_QUICK_ENCODER = "systematic"


def forecast(fields: Fields) -> Json:
    """Return a warning if the first encoding will take long, and any quicker encoder."""
    transmission = read_transmission(fields)
    warning = encoding_note(transmission.code, transmission.encoder, _BROWSER_SLOWDOWN)
    names_it = warning and transmission.encoder != _QUICK_ENCODER and _QUICK_ENCODER in warning
    return {"warning": warning, "quicker": _QUICK_ENCODER if names_it else None}


def describe_message(fields: Fields) -> Json:
    """Return the message as it was read, or the pasted word, with the reader's notes."""
    transmission = read_transmission(fields)
    name = "received" if transmission.message is None else "message"
    value = word_exhibits(transmission)[name].window()
    key = "received" if transmission.source == "word" else transmission.source
    return value | {"notes": transmission.notes.get(key, [])}


def transmit(fields: Fields) -> Json:
    """Return each node's sent and received symbol, and which work is light enough to start."""
    transmission = read_transmission(fields)
    nodes = channel_nodes(transmission)
    notes = [
        f"at node {j}, {note}"
        for j in range(len(nodes))
        for key in (f"y{j}", f"e{j}")
        for note in transmission.notes.get(key, ())
    ]
    light, checks = _is_light(transmission), transmission.code.n - transmission.code.k
    unasked = {"steps": light, "comparison": light and checks <= _CHECKS_COMPARED_UNASKED}
    losing = sorted({j for _, j in transmission.lost})
    return {
        "nodes": nodes,
        "unasked": unasked,
        "notes": notes,
        "losing": at_nodes(losing) if losing else "",
    }


def _is_light(transmission: Transmission) -> bool:
    return transmission.code.n <= _LIGHT_LENGTH and all(
        symbol.numerator.degree + symbol.denominator.degree <= _LIGHT_DEGREE
        for symbol in transmission.arrived
    )


def unroll(fields: Fields) -> Json:
    """Return some ticks of the received word, for the view "Nodes in time"."""
    start = read_integer(fields, "from") if fields.get("from") else None
    return time_grid(read_transmission(fields), start)


def decode(fields: Fields) -> Json:
    """Return the verdict and the capacity meter, with the result or the cause of a refusal."""
    transmission, algorithm = read_transmission(fields), read_algorithm(fields)
    outcome = transmission.outcome(algorithm)
    answer = {
        "verdict": verdict(transmission, algorithm),
        "capacity": capacity(transmission, algorithm),
    }
    if isinstance(outcome, DecodingFailure):
        return answer | {"diagnosis": diagnosis(transmission, algorithm), "result": None}
    exhibits = result_exhibits(transmission, algorithm)
    result = {
        "nodes": decoded_nodes(transmission, outcome),
        "located": at_nodes(outcome.positions) if outcome.positions else "",
        "message": exhibits["decoded.message"].window(),
        "error": exhibits["decoded.error"].window(),
    }
    return answer | {"diagnosis": None, "result": result}


def compare(fields: Fields) -> Json:
    """Return the kind of one decoder's outcome, and the positions that it corrected."""
    transmission, algorithm = read_transmission(fields), read_algorithm(fields)
    outcome = transmission.outcome(algorithm)
    positions = [] if isinstance(outcome, DecodingFailure) else list(outcome.positions)
    return {"kind": verdict(transmission, algorithm)["kind"], "positions": positions}


def explain(fields: Fields) -> Json:
    """Return the steps of the decoder, or of the one that stands in for it in a trace."""
    transmission, algorithm = read_transmission(fields), read_algorithm(fields)
    outcome, trace = transmission.outcome(algorithm, True), trace_of(transmission, algorithm)
    # To a decoder in time, a node that lost single scalars is not erased, but has to be repaired.
    word = transmission.arrived if DECODERS[algorithm].in_time else transmission.received
    erasures, positions = word.erasures, located(trace)
    if not isinstance(outcome, DecodingFailure):
        positions = tuple(sorted({*outcome.positions, *outcome.erasures} - set(erasures)))
    steps = [
        {
            "key": step.key,
            "formula": step.formula,
            "why": step.why,
            "value": step_exhibit(transmission, trace, step).summary(),
        }
        for step in trace.steps
    ]
    return {
        "steps": steps,
        "algorithm": algorithm,
        "tracedAs": chosen_decoder(algorithm, True, transmission.code).name,
        "notation": describe_notation(transmission.code, DECODERS[algorithm]),
        "failure": typeset_reason(outcome) if isinstance(outcome, DecodingFailure) else None,
        "n": transmission.code.n,
        "erasures": erasures,
        "positions": positions,
    }


def show_value(fields: Fields) -> Json:
    """Return the window of the value `name` that starts at `row` and `column`."""
    row, column = read_integer(fields, "row", 0), read_integer(fields, "column", 0)
    return find_exhibit(fields, fields["name"]).window(row, column)


def write_value(fields: Fields) -> str:
    """Return the whole of the value `name` in a `notation`, for the clipboard."""
    if fields["name"] == "sequence":
        transmission = read_transmission(fields)
        return write_sequence(transmission.arrived, transmission.lost, fields["notation"])
    return written(find_exhibit(fields, fields["name"]).compute(), fields["notation"])


def export(fields: Fields) -> str:
    """Return the worked decoding as a LaTeX document or a Python script."""
    from dcc_core.export import latex_document, python_script

    transmission = read_transmission(fields)
    write = latex_document if fields["notation"] == "latex" else python_script
    return write(
        transmission.code,
        transmission.received,
        read_algorithm(fields),
        encoder=transmission.encoder,
        budget=budget_of(read_algorithm(fields)),
    )


def check_with_sympy(fields: Fields) -> Json:
    """Return SymPy's checks of the decoding, or only of the code if the decoder refused."""
    from dcc_core.sympy_check import check_code, check_decoding

    transmission = read_transmission(fields)
    code, algorithm = transmission.code, read_algorithm(fields)
    outcome = transmission.outcome(algorithm)
    if isinstance(outcome, DecodingFailure):
        checks = check_code(code)
    else:
        checks = check_decoding(code, transmission.received, outcome, transmission.encoder)
    return {
        "checks": [check._asdict() for check in checks],
        "decoded": not isinstance(outcome, DecodingFailure),
    }


def first_screen(_: Fields) -> Json:
    """Return the examples and the answers for the first, which the build puts in the page."""
    state = PRESETS[0].state
    answers = {
        name: _COMMANDS[name](state)
        for name in ("lengths", "code", "message", "transmit", "decode", "explain")
    }
    for name, decoder in DECODERS.items():
        if not decoder.in_time:
            answers[f"compare {name}"] = compare(state | {"algorithm": name})
    return {"presets": [preset._asdict() for preset in PRESETS], "answers": answers}


def _command(answer: Callable[[Fields], object]) -> Command:
    return lambda params, _: answer(params)


_COMMANDS: dict[str, Callable[[Fields], object]] = {
    "lengths": describe_lengths,
    "forecast": forecast,
    "code": describe_code,
    "message": describe_message,
    "transmit": transmit,
    "time": unroll,
    "decode": decode,
    "compare": compare,
    "explain": explain,
    "value": show_value,
    "write": write_value,
    "export": export,
    "check": check_with_sympy,
    "first_screen": first_screen,
    "catalogue": catalogue,
}
COMMANDS = {name: _command(answer) for name, answer in _COMMANDS.items()}
