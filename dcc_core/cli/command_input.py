"""A command's input: typed text, or what another command printed."""

import argparse
from collections.abc import Callable, Iterator
from itertools import chain, repeat

from dcc_core import InvalidInput, Word
from dcc_core.cli.input_text import is_typed, read_lines, read_text
from dcc_core.cli.options import described_code
from dcc_core.cli.output import TextRefusal
from dcc_core.codes.record import Record
from dcc_core.notation.json_ticks import is_json_line, is_tick, tick_as_text
from dcc_core.notation.sequences import parse_stream
from dcc_core.notation.source import without_asides
from dcc_core.notation.ticks import Block

_WHOLE_WORD_KEYS = {"blocks", "word", "received", "codeword"}


class Input:
    """A message, word or sequence that is read whole, and the code that goes with it.

    Attributes:
        record: The keys of a JSON object. It is empty for any other text.
        code: The code that the options or the JSON describe.
    """

    def __init__(self, args: argparse.Namespace, noun: str) -> None:
        _require_code_before_typing(args)
        text = read_text(args, noun)
        try:
            self._reader = Record(text)
        except InvalidInput as error:
            raise TextRefusal(error, text) from None
        self.record = self._reader.entries
        self.code = described_code(args, self.record.get("code", {}))

    def message(self) -> Word:
        """Return the input as a message."""
        return self._read(lambda: self._reader.message(self.code))

    def word(self) -> Word:
        """Return the input as a word. A sequence that names its times is one too."""
        return self._read(lambda: self._reader.word(self.code))

    def sequence(self, start: int) -> Word:
        """Return the word of a sequence, whose first line is at `start` unless it has a time."""
        return self._read(lambda: self._reader.sequence(self.code, start))

    def sent(self) -> Word | None:
        """Return the codeword that went into `dcc corrupt`, if the JSON has it."""
        return self._reader.sent(self.code)

    def carried(self) -> dict[str, object]:
        """Return the keys to pass on: with them, `decode` finds the message and a miscorrection."""
        return {key: value for key, value in self.record.items() if key in ("encoder", "sent")}

    def _read(self, read: Callable[[], Word]) -> Word:
        try:
            return read()
        except InvalidInput as error:
            raise TextRefusal(error, self._reader.source) from None


class StreamInput:
    """A stream, a tick to a line, as text or as the JSON Lines that `--stream --json` prints.

    Making one reads up to the first line that is not blank or a comment, since in JSON Lines
    that may describe the code.

    Attributes:
        record: The keys of that first line. It is empty for a stream in text.
        code: The code that the options or the first line describe.
    """

    def __init__(self, args: argparse.Namespace, noun: str) -> None:
        _require_code_before_typing(args)
        self._is_message, self._line = noun == "message", ""
        lines = read_lines(args, noun)
        blanks, first = 0, ""
        for first in lines:
            if without_asides(first).strip():
                break
            blanks += 1
        if first.strip() == "{":
            raise InvalidInput(
                "the input is one JSON object, and a stream has a tick on each line; "
                "give --stream to the command before this one too, or to neither"
            )
        self.record = Record(first).entries if is_json_line(first) and not is_tick(first) else {}
        self.code = described_code(args, self.record.get("code", {}))
        is_header = self.record.keys() & {"code"} and not self.record.keys() & _WHOLE_WORD_KEYS
        self._lines = chain(repeat("", blanks), ["" if is_header else first], lines)

    def ticks(self) -> Iterator[tuple[int, Block]]:
        """Yield each tick's time and scalars, as soon as its line has arrived. None is lost."""
        width = self.code.k if self._is_message else self.code.n
        try:
            yield from parse_stream(
                self.code.field, self._as_text(width), width, may_be_lost=not self._is_message
            )
        except InvalidInput as error:
            raise TextRefusal(error, self._line) from None

    def _as_text(self, width: int) -> Iterator[str]:
        key = "message" if self._is_message else "block"
        for number, line in enumerate(self._lines, 1):
            if is_json_line(line):
                try:
                    line = tick_as_text(self.code.field.base, line, key, width)
                except InvalidInput as error:
                    raise InvalidInput(f"line {number}: {error}") from None
            self._line = line
            yield line


def _require_code_before_typing(args: argparse.Namespace) -> None:
    """See to it that nobody types a word only to hear that --q is missing."""
    if is_typed(args):
        described_code(args, {})
