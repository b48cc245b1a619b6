"""The command `dcc sequence`, which writes a word as one block for each tick, and back."""

import argparse

from dcc_core.cli.command_input import Input
from dcc_core.cli.options import Commands, add_command
from dcc_core.cli.output import note_lost_scalars, print_json, print_word
from dcc_core.codes.code import Code
from dcc_core.export.worked import plain, plain_blocks
from dcc_core.notation.style import TEXT


def add_commands(commands: Commands) -> None:
    """Add the command and its options to the parser."""
    summary = "write a word as its sequence in time, or the reverse"
    parser = add_command(commands, "sequence", summary, _run, "word")
    parser.add_argument(
        "--length", type=int, help="time steps to give; needed when a symbol is an endless series"
    )
    parser.add_argument(
        "--to-word", action="store_true", help="read blocks, one to a line, and print their word"
    )
    parser.add_argument(
        "--start", type=int, default=0, help="time of a first block without a label (default: 0)"
    )


def _run(args: argparse.Namespace) -> int:
    source = Input(args, "word")
    code = source.code
    if args.to_word:
        word = source.sequence(args.start)
        note_lost_scalars(word, "a decoder in time does better on the sequence itself")
        if args.json:
            print_json({"code": code.parameters, **source.carried(), "word": plain(word)})
        else:
            print_word(word)
        return 0
    start, blocks = plain_blocks(source.word(), args.length)
    if args.json:
        print_json({"code": code.parameters, **source.carried(), "start": start, "blocks": blocks})
    else:
        # The zero word has no blocks, and an empty output could not be read back.
        _print_blocks(code, start, blocks or [[0] * code.n])
    return 0


def _print_blocks(code: Code, start: int, blocks: list[list[int | None]]) -> None:
    scalars = set[int | None]().union(*blocks)
    names = {c: TEXT.erased if c is None else TEXT.scalar(code.field.base, c) for c in scalars}
    width = max(map(len, names.values()))
    time_width = max(len(str(start)), len(str(start + len(blocks) - 1)))
    for time, block in enumerate(blocks, start):
        print(f"t = {time:>{time_width}}: {', '.join(names[c].rjust(width) for c in block)}")
