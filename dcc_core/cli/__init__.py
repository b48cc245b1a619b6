"""The `dcc` command."""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from dcc_core import __version__
from dcc_core.cli import channel, decode, info, sequence, simulate, storage
from dcc_core.cli.input_text import read_text_file
from dcc_core.cli.options import flag
from dcc_core.cli.output import is_closed_pipe, note, print_refusal
from dcc_core.codes.families import ALL_PARAMETERS
from dcc_core.errors import InvalidInput
from dcc_core.notation.notes import notes_to

__all__ = ["main"]

_EPILOG = """\
examples:
  dcc encode --q 11 --d 7 --message "1, z, 0, 0, z^4" --json |
    dcc corrupt --count 3 --json | dcc decode
  dcc encode --q 7 --d 5 --delta z --random --stream --json |
    dcc corrupt --probability 0.05 --json | dcc decode --stream --algorithm sequential

exit status: 0 success; 1 undecodable, unrecoverable or damaged; 2 bad input."""

# The values of these options may start with a minus sign, which argparse takes for an option.
_EXPRESSION_OPTIONS = ["--word", "--message", "--compare-alpha"]
_EXPRESSION_OPTIONS += [flag(name) for name, each in ALL_PARAMETERS.items() if each.kind is str]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        # The message repeats a stray argument, and a place's URL may hold a password.
        message = re.sub(r"://[^/@]*:.*@", "://***@", message, flags=re.DOTALL)
        self.exit(2, f"{self.prog}: error: {message}\nSee {self.prog} --help.\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a file or a pipe in its code page, which no command reads back.
            encoding = "utf-8" if stream is sys.stdout and not stream.isatty() else None
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        status = _run(sys.argv[1:] if argv is None else argv)
        if sys.stdout:
            sys.stdout.flush()
    except KeyboardInterrupt:
        note("dcc: interrupted")
        return 130
    except OSError as error:
        _discard_output()
        if is_closed_pipe(error):
            return 141
        note(f"dcc: cannot write the output: {error.strerror or error}")
        return 2
    return status


def _run(argv: Sequence[str]) -> int:
    parser = _parser()
    try:
        args = parser.parse_args(_attach_expressions(argv))
    except SystemExit as stop:
        return int(stop.code or 0)
    if args.command is None:
        parser.print_help(sys.stderr)
        return 2
    try:
        with notes_to(lambda message: note(f"dcc {args.command}: note: {message}")):
            _read_matrix_file(args)
            return int(args.run(args))
    except InvalidInput as error:
        print_refusal(args, error)
    except MemoryError:
        print_refusal(args, InvalidInput("out of memory; use a smaller code or shorter symbols"))
    return 2


def _read_matrix_file(args: argparse.Namespace) -> None:
    """Make the text of the --matrix-file the value of --generator-matrix."""
    if (path := getattr(args, "matrix_file", None)) is None:
        return
    if args.generator_matrix is not None:
        raise InvalidInput("give either --generator-matrix or --matrix-file, not both")
    args.generator_matrix = read_text_file(path, None, "generator-matrix")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="dcc",
        description="Differential convolutional codes over GF(q)(z), and files stored with them.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"dcc {__version__}")
    commands = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")
    for module in (info, channel, decode, sequence, simulate, storage):
        module.add_commands(commands)
    return parser


def _attach_expressions(argv: Sequence[str]) -> list[str]:
    """Join an option and a value that starts with a minus sign, as in --delta=-z."""
    attached: list[str] = []
    for argument in argv:
        is_negative = argument.startswith("-") and not argument.startswith("--")
        if is_negative and attached and attached[-1] in _EXPRESSION_OPTIONS:
            attached[-1] += f"={argument}"
        else:
            attached.append(argument)
    return attached


def _discard_output() -> None:
    """Send standard output to the null device, or its flush at exit would fail with a traceback."""
    with suppress(io.UnsupportedOperation):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
