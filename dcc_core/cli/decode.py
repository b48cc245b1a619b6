"""The command `dcc decode`, which corrects a word or a stream."""

from __future__ import annotations

import argparse
import os
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

from dcc_core import ALGORITHMS, DecodingFailure, DecodingResult, InvalidInput, Step
from dcc_core.cli.checking import add_check, print_checks, run_checks
from dcc_core.cli.command_input import Input
from dcc_core.cli.options import (
    Commands,
    add_command,
    add_decoder_budget,
    add_encoder,
    add_stream,
    chosen_encoder,
    option_type,
    refuse_options,
)
from dcc_core.cli.output import note, print_fields, print_json, warn_if_slow
from dcc_core.cli.stream import decode_stream
from dcc_core.decoding.registry import DECODERS
from dcc_core.export.document import write_document
from dcc_core.export.script import write_script
from dcc_core.export.worked import Worked, oversize, plain, work_through
from dcc_core.notation.erasures import parse_erasures
from dcc_core.notation.loose_json import as_choice
from dcc_core.notation.phrases import listed

if TYPE_CHECKING:
    from dcc_core.sympy_check import Check

_EXPORTS = {"latex": write_document, "script": write_script}
_WHOLE_WORD_OPTIONS = ("erasures", "trace", "check", *_EXPORTS)


def add_commands(commands: Commands) -> None:
    """Add `dcc decode` to the parser."""
    parser = add_command(commands, "decode", "correct a word and recover its message", _run, "word")
    parser.add_argument(
        "--algorithm",
        type=as_choice,
        choices=ALGORITHMS,
        default="auto",
        help=" ".join(f"{name}: {each.help}" for name, each in DECODERS.items())
        + " (default: auto, which for --stream picks a decoder in time that suits the code)",
    )
    parser.add_argument(
        "--erasures",
        type=option_type(parse_erasures),
        action="extend",
        metavar="POSITIONS",
        help="positions from 0 (as in 0,3-4) or a mask of n entries, besides any ? in the word",
    )
    add_encoder(parser)
    add_decoder_budget(parser.add_argument)
    parser.add_argument("--trace", action="store_true", help="show every intermediate value")
    add_check(parser)
    export = parser.add_argument_group("export (- for standard output)")
    export.add_argument("--latex", metavar="OUT", help="write the steps as a LaTeX document")
    export.add_argument("--script", metavar="OUT", help="write a Python script that repeats them")
    export.add_argument("--force", action="store_true", help="replace OUT if it exists")
    add = add_stream(parser, "read n scalars a line, and write each tick's message when known")
    cut_off = "the stream stops before the ticks that empty the encoder's registers"
    add("--cut-off", "--unterminated", action="store_true", help=cut_off)
    add("--blocks", action="store_true", help="write the corrected blocks, not the messages")


def _run(args: argparse.Namespace) -> int:
    if args.stream:
        refuse_options(args, _WHOLE_WORD_OPTIONS, "is for a whole word, and not for --stream")
        return decode_stream(args)
    refuse_options(args, ["cut_off", "blocks"], "needs --stream")
    exports = _requested_exports(args)
    source = Input(args, "word")
    code, encoder = source.code, chosen_encoder(args, source.record)
    word, sent, erasures = source.word(), source.sent(), args.erasures or []
    trace = args.trace or bool(exports)
    warn_if_slow(code, encoder)
    worked = work_through(code, word, args.algorithm, erasures, encoder, trace, args.budget)
    outcome = worked.outcome
    is_decoded = isinstance(outcome, DecodingResult)
    checks = []
    if args.check and isinstance(outcome, DecodingResult):
        checks = run_checks(code, outcome, encoder)
    for kind, path in exports.items():
        _write(path, _EXPORTS[kind](worked))
    if args.json:
        print_json(_record(worked, args.trace, checks))
    elif "-" not in exports.values():
        _print_report(worked, args.trace)
        print_checks(checks)
    if isinstance(outcome, DecodingFailure):
        note(f"dcc decode: {outcome.reason}")
    elif sent is not None and sent != outcome.codeword:
        note("dcc decode: note: the decoder found a codeword, but it is not the word that was sent")
    return 0 if is_decoded and all(check.passed for check in checks) else 1


def _requested_exports(args: argparse.Namespace) -> dict[str, str]:
    """Return the path for each kind of export, or refuse one that would overwrite something."""
    exports = {kind: path for kind in _EXPORTS if (path := getattr(args, kind)) is not None}
    if len(set(exports.values())) < len(exports):
        raise InvalidInput("--latex and --script need different files")
    for kind, path in exports.items():
        if path == "-" and args.json:
            raise InvalidInput(f"--json and --{kind} cannot both go to standard output")
        if path != "-" and not args.force and os.path.isfile(path):  # noqa: PTH113  never raises
            raise InvalidInput(f"{path} exists; add --force to replace it")
    return exports


def _write(path: str, content: str) -> None:
    if path == "-":
        print(content, end="")
        return
    try:
        Path(path).write_text(content, "utf-8")
    except OSError as error:
        raise InvalidInput(f"cannot write {path}: {error.strerror or error}") from None


def _skipped_shape(step: Step) -> tuple[int, int] | None:
    """Return the shape of an M_rho that is too large to print: it can take minutes to compute."""
    return oversize(step) if step.key == "M_rho" else None


def _record(worked: Worked, trace: bool, checks: list[Check]) -> dict[str, object]:
    """Return the JSON object that `dcc decode --json` prints for one decoding."""
    outcome = worked.outcome
    record: dict[str, object] = {
        "code": worked.code.parameters,
        "encoder": worked.encoder,
        "algorithm": worked.algorithm,
    }
    if isinstance(outcome, DecodingFailure):
        record |= {"kind": outcome.kind, "reason": outcome.reason}
    else:
        keys = ("message", "codeword", "error", "positions", "erasures")
        record |= {key: plain(getattr(outcome, key)) for key in keys}
    if trace:
        record["trace"] = {
            step.key: None if _skipped_shape(step) else plain(step.value) for step in worked.steps
        }
    if checks:
        record["checks"] = [check._asdict() for check in checks]
    return record


def _print_report(worked: Worked, trace: bool) -> None:
    for number, step in enumerate(worked.steps if trace else [], 1):
        print(textwrap.fill(f"{number}. {step.title}. {step.why}", 80, subsequent_indent="   "))
        print(textwrap.indent(_equation(step), "   "), end="\n\n")
    if isinstance(result := worked.outcome, DecodingResult):
        fields = {"message": result.message, "codeword": result.codeword, "error": result.error}
        places = {"positions": listed(result.positions), "erasures": listed(result.erasures)}
        print_fields(fields | places)


def _equation(step: Step) -> str:
    if shape := _skipped_shape(step):
        return f"{step.key} is {shape[0]} by {shape[1]}, too large to print"
    text = f"{list(step.value)}" if isinstance(step.value, tuple) else str(step.value)
    return f"{step.key} =\n{text}" if "\n" in text else f"{step.key} = {text}"
