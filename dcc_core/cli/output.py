"""What the commands print. Results go to standard output, and all else to standard error."""

import argparse
import errno
import json
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress

from dcc_core import InvalidInput, Word
from dcc_core.codes.code import Code
from dcc_core.codes.encoding_time import encoding_note
from dcc_core.convolutional.time_sequence import PartlyLostWord
from dcc_core.limits import MAX_TEXT_LENGTH
from dcc_core.notation.notes import add_note

_CONTEXT = 35


class TextRefusal(InvalidInput):
    """A refusal together with the text that its position points into."""

    def __init__(self, error: InvalidInput, text: str) -> None:
        super().__init__(str(error), error.position, error.length, error.parameter)
        self.text = text


def note(line: str) -> None:
    """Print a line on standard error."""
    # A note that cannot be delivered must not change the command's result.
    if sys.stderr:
        with suppress(OSError):
            print(line, file=sys.stderr, flush=True)


def warn_if_slow(code: Code, encoder: str, has_choice: bool = True) -> None:
    """Add a note if preparing the encoder, which reading a message needs too, will take long."""
    if warning := encoding_note(code, encoder, has_choice=has_choice):
        add_note(warning)


def is_closed_pipe(error: OSError) -> bool:
    """Return whether a write failed because its reader left. Windows reports that as EINVAL."""
    return isinstance(error, BrokenPipeError) or (
        error.errno == errno.EINVAL and not error.filename
    )


def print_json(record: Mapping[str, object]) -> None:
    """Print a JSON object with one key on each line, so that a word stays on one line."""
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    print("{\n" + ",\n".join(lines) + "\n}")


def print_fields(fields: Mapping[str, object]) -> None:
    """Print aligned `name: value` lines. A value of several lines starts below its name."""
    texts = {name: str(value) for name, value in fields.items()}
    width = max(len(name) for name, text in texts.items() if "\n" not in text) + 2
    for name, text in texts.items():
        print(f"{name}:\n{text}" if "\n" in text else f"{name + ':':<{width}}{text}")


def aligned(table: Sequence[Sequence[str]]) -> str:
    """Return rows of cells as lines of text, in aligned columns."""
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return "\n".join("  ".join(map(str.ljust, cells, widths)).rstrip() for cells in table)


def print_word(word: Word) -> None:
    """Print a word as text, with a note if it is too long for a command to read back."""
    print(text := str(word))
    if len(text) >= MAX_TEXT_LENGTH:
        note("dcc: this word is too long to be read back as text; use --json to pass it on")


def note_lost_scalars(word: Word, advice: str) -> None:
    """Say so if the word lost single scalars, since its output erases their whole nodes."""
    if isinstance(word, PartlyLostWord):
        add_note(f"in a word, a lost scalar erases its whole node; {advice}")


def print_refusal(args: argparse.Namespace, error: InvalidInput) -> None:
    """Report bad input, marking its place in the text. With --json, print it as JSON too."""
    note(f"dcc {args.command}: {_printable(str(error))}")
    text = error.text if isinstance(error, TextRefusal) else vars(args).get(error.parameter or "")
    if isinstance(text, str) and error.position is not None and text.strip():
        note(_excerpt(text, error.position, error.length))
    if args.json:
        details = {"position": error.position, "parameter": error.parameter}
        record = {"error": {"kind": "invalid-input", "message": str(error), **details}}
        if getattr(args, "stream", False):
            print(json.dumps(record))
        else:
            print_json(record)


def _excerpt(text: str, position: int, length: int) -> str:
    """Return the text around the position, and below it a line with carets under the fault."""
    before = text[max(0, position - _CONTEXT) : position].rpartition("\n")[2]
    after = text[position : position + _CONTEXT].partition("\n")[0]
    carets = "^" * max(1, min(length, len(after)))
    return f"  {_printable(before + after)}\n  {' ' * len(_as_shown(before))}{carets}"


def _printable(text: str) -> str:
    """Replace control characters by spaces, so that those in a file never reach the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def _as_shown(text: str) -> str:
    """Return the text as standard error prints it, with escapes for what it cannot encode."""
    encoding = getattr(sys.stderr, "encoding", None) or "utf-8"
    return _printable(text).encode(encoding, "backslashreplace").decode(encoding)
