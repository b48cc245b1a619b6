"""A command's input: typed text, or what another command printed."""

import argparse
import codecs
import re
import sys
from collections.abc import Callable
from pathlib import Path

from dcc_core import InvalidInput, Word
from dcc_core.cli.options import described_code
from dcc_core.cli.output import TextRefusal, note
from dcc_core.codes.record import Record

MAX_INPUT_BYTES = 64 * 1024 * 1024

# UTF-32 first: its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Input:
    """`record` holds the keys of a JSON object, and is empty for any other text."""

    def __init__(self, args: argparse.Namespace, noun: str) -> None:
        text = _read_text(args, noun)
        try:
            self._reader = Record(text)
        except InvalidInput as error:
            raise TextRefusal(error, text) from None
        self.record = self._reader.entries
        self.code = described_code(args, self.record.get("code", {}))

    def message(self) -> Word:
        return self._read(lambda: self._reader.message(self.code))

    def word(self) -> Word:
        return self._read(lambda: self._reader.word(self.code))

    def sequence(self, start: int) -> Word:
        return self._read(lambda: self._reader.sequence(self.code, start))

    def sent(self) -> Word | None:
        return self._reader.sent(self.code)

    def carried(self) -> dict[str, object]:
        """What to pass on, so that the decoder can tell the message and a miscorrection."""
        return {key: value for key, value in self.record.items() if key in ("encoder", "sent")}

    def _read(self, read: Callable[[], Word]) -> Word:
        try:
            return read()
        except InvalidInput as error:
            raise TextRefusal(error, self._reader.source) from None


def _read_text(args: argparse.Namespace, noun: str) -> str:
    if args.text is not None:
        if args.file is not None:
            raise InvalidInput(f"give either a file or --{noun}, not both")
        return str(args.text)
    from_file = args.file not in (None, "-")
    if not from_file and sys.stdin and sys.stdin.isatty():
        described_code(args, {})  # so that nobody types a word only to hear that --q is missing
    name = args.file if from_file else "standard input"
    try:
        data = _read_file(args.file) if from_file else _read_standard_input(noun)
    except (OSError, ValueError) as error:
        looks_typed = from_file and re.search(r"[,^*(]", name)
        advice = f"; to give the {noun} itself, use --{noun}" if looks_typed else ""
        cause = getattr(error, "strerror", None) or error
        raise InvalidInput(f"cannot read {name:.200}: {cause}{advice}") from None
    if len(data) > MAX_INPUT_BYTES:
        raise InvalidInput(f"{name} is past the limit of {MAX_INPUT_BYTES // 2**20} MB")
    text = _decode(data, args.encoding or _detect_encoding(data), name)
    # Old DOS programs end a file with Ctrl-Z.
    return text.removeprefix("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _read_file(path: str) -> bytes:
    with Path(path).open("rb") as file:
        return file.read(MAX_INPUT_BYTES + 1)


def _read_standard_input(noun: str) -> bytes:
    if sys.stdin is None:
        raise OSError("it is closed")
    if sys.stdin.isatty():
        end = "Ctrl-Z and Enter" if sys.platform == "win32" else "Ctrl-D"
        note(f"Type the {noun}, then Enter and {end}.")
    return sys.stdin.buffer.read(MAX_INPUT_BYTES + 1)


def _detect_encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
    even, odd = data[0:400:2], data[1:400:2]
    for halves, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * halves.count(0) > len(halves) > 4 * others.count(0):
            return encoding
    return "utf-8"


def _decode(data: bytes, encoding: str, name: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InvalidInput(
            f"{name} is not {encoding.upper()} text (byte 0x{error.object[error.start]:02X} on "
            f"line {line}); save it as UTF-8, or name its encoding, as in --encoding cp1252"
        ) from None
    except (LookupError, ValueError):
        raise InvalidInput(f"unknown encoding {encoding!r:.40}", parameter="encoding") from None
