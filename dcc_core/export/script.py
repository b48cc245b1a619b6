"""A worked decoding as a Python script."""

import json
import textwrap

from dcc_core.algebra.word import Word
from dcc_core.codes.code import Code
from dcc_core.codes.differential import DifferentialCode
from dcc_core.convolutional.time_sequence import PartlyLostWord
from dcc_core.decoding.trace import Step
from dcc_core.errors import DecodingFailure
from dcc_core.export.worked import Worked, oversize, plain, plain_blocks

_WIDTH = 100

_CHECK = '''\
def plain(value):
    """A value of the trace as numbers, text and lists of them."""
    if isinstance(value, OrePolynomial):
        value = value.coefficients
    if isinstance(value, RationalFunction):
        return str(value)
    return value if isinstance(value, int) else [plain(part) for part in value]


def check(key, recorded):
    print(f"{key} = {trace[key]}")
    if plain(trace[key]) != recorded:
        raise SystemExit(f"{key} differs from the recorded value")
'''


def write_script(worked: Worked) -> str:
    """Return a script that builds the code, decodes the word and checks each recorded step."""
    code, failed = worked.code, isinstance(worked.outcome, DecodingFailure)
    family = type(code).__name__
    imports = ["DecodingFailure"] * failed + [f"{family}, OrePolynomial, RationalFunction"]
    arguments = [f"{key}={_literal(value, 4, len(key))}" for key, value in _arguments(code).items()]
    sections = [
        f'"""A word of a [{code.n}, {code.k}] {worked.kind_of_code}, given to '
        f"{worked.decoder_name}.\n\n"
        "It needs the dcc-core package. It prints each step, and stops if one differs from the\n"
        'value recorded here. Operators are recorded by their coefficients, lowest first.\n"""',
        f"from dcc_core import {', '.join(imports)}\n",
        _CHECK,
        f"code = {family}{_enclosed('()', arguments, 0, 7 + len(family))}\n" + _received(worked),
        _decoding(worked),
        *map(_step, worked.steps),
        'print(f"Not decoded: {reason}")' if failed else _summary(worked),
    ]
    return "\n\n".join(sections) + "\n"


def _arguments(code: Code) -> dict[str, object]:
    """Return the constructor's arguments, with lists where `parameters` has one text."""
    arguments: dict[str, object] = dict(code.parameters)
    if "elements" in arguments and isinstance(code, DifferentialCode):
        arguments["elements"] = plain(code.elements)
    if "generator_matrix" in arguments:
        arguments["generator_matrix"] = plain(code.generator_matrix)
    return arguments


def _received(worked: Worked) -> str:
    """Return the statements that define `received`. Erased nodes are named in the call."""
    if (word := worked.partly_lost) is None:
        return f"received = {_literal(plain(Word(worked.code.field, worked.received)), 0, 11)}"
    start, blocks = plain_blocks(PartlyLostWord(Word(word.field, word.arrived), word.lost))
    return (
        "# There is a block for each tick, and None is a lost scalar.\n"
        f"blocks = {_literal(blocks, 0, 9)}\n"
        f"received = code.from_sequence(blocks, start={start})"
    )


def _decoding(worked: Worked) -> str:
    arguments = ["received", f"algorithm={_literal(worked.algorithm)}"]
    word = worked.received if worked.partly_lost is None else worked.partly_lost.arrived
    if word.erasures:
        arguments.append(f"erasures={list(word.erasures)}")
    if worked.encoder != "generator":
        arguments.append(f"encoder={_literal(worked.encoder)}")
    if worked.budget is not None:
        arguments.append(f"budget={worked.budget}")
    call = f"code.decode({', '.join(arguments)}, trace=True)"
    if not isinstance(worked.outcome, DecodingFailure):
        return f"result = {call}\ntrace = result.trace"
    return (
        f"try:\n    {call}\n"
        "except DecodingFailure as failure:\n"
        "    reason, trace = failure.reason, failure.trace\n"
        "else:\n"
        '    raise SystemExit("the recorded decoding failed, but this one did not")'
    )


def _summary(worked: Worked) -> str:
    if worked.counts_scalars:
        damage = "Wrong scalars: {trace['wrong_scalars']}"
    else:
        damage = "Errors at {list(result.positions)}"
    return f'print(f"Decoded. {damage}, message {{result.message}}")'


def _step(step: Step) -> str:
    comment = textwrap.fill(
        f"{step.title}. {step.why}", _WIDTH, initial_indent="# ", subsequent_indent="# "
    )
    if shape := oversize(step):
        return f'{comment}\n# It is {shape[0]} by {shape[1]}; trace["{step.key}"] computes it.'
    opening = f'check("{step.key}", '
    return f"{comment}\n{opening}{_literal(plain(step.value), 0, len(opening) + 1)})"


def _literal(value: object, indent: int = 0, used: int = 0) -> str:
    """Return a JSON value as Python source."""
    if not isinstance(value, list):
        return "None" if value is None else json.dumps(value)
    return _enclosed("[]", [_literal(part, indent + 4) for part in value], indent, used)


def _enclosed(brackets: str, parts: list[str], indent: int, used: int) -> str:
    """Put the parts in brackets: on one line if it has room, and else one part to a line."""
    inside = ", ".join(parts)
    if "\n" in inside or indent + used + len(inside) + 3 > _WIDTH:
        inside = "".join(f"\n{' ' * (indent + 4)}{part}," for part in parts) + "\n" + " " * indent
    return brackets[0] + inside + brackets[1]
