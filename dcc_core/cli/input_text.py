"""The text of a command's input, from an option, a file or standard input, in any encoding."""

import argparse
import codecs
import re
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from io import BufferedReader
from itertools import chain
from pathlib import Path
from typing import cast

from dcc_core import InvalidInput
from dcc_core.cli.output import note
from dcc_core.limits import MAX_TEXT_LENGTH

MAX_INPUT_BYTES = 64 * 1024 * 1024
_CHUNK_BYTES = 64 * 1024
_CTRL_Z = "\x1a"  # old DOS programs end a file with it

# UTF-32 first: its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def is_typed(args: argparse.Namespace) -> bool:
    """Return whether the input will be typed at a terminal."""
    return args.text is None and args.file in (None, "-") and bool(sys.stdin and sys.stdin.isatty())


def read_text(args: argparse.Namespace, noun: str) -> str:
    """Return the whole input. `noun` names the option that may hold it, as in --word."""
    text = "".join(_read_pieces(args, noun, MAX_INPUT_BYTES))
    return text if args.text is not None else text.rstrip(_CTRL_Z)


def read_text_file(path: str, encoding: str | None, noun: str) -> str:
    """Return the text of a file that an option names. The option --`noun` takes the text itself."""
    pieces = _decoded(_read_chunks(path, path, noun, MAX_INPUT_BYTES), encoding, path)
    return "".join(pieces).rstrip(_CTRL_Z)


def read_lines(args: argparse.Namespace, noun: str) -> Iterator[str]:
    """Yield each line of the input, without its end, as soon as it has arrived."""
    unfinished, count = "", 0
    for piece in _read_pieces(args, noun):
        *lines, unfinished = (unfinished + piece).split("\n")
        yield from lines
        count += len(lines)
        if len(unfinished) > MAX_TEXT_LENGTH:
            raise InvalidInput(
                f"line {count + 1} is past the limit of {MAX_TEXT_LENGTH:,} characters"
            )
    if last := unfinished.rstrip(_CTRL_Z):
        yield last


def _read_pieces(args: argparse.Namespace, noun: str, limit: int | None = None) -> Iterator[str]:
    """Yield the text of the option, the file or standard input, in pieces as they arrive."""
    if args.text is not None:
        if args.file is not None:
            raise InvalidInput(f"give either a file or --{noun}, not both")
        yield str(args.text)
        return
    path = None if args.file == "-" else args.file
    name = "standard input" if path is None else path
    yield from _decoded(_read_chunks(path, name, noun, limit), args.encoding, name)


def _read_chunks(path: str | None, name: str, noun: str, limit: int | None) -> Iterator[bytes]:
    size = 0
    try:
        with nullcontext(_standard_input(noun)) if path is None else Path(path).open("rb") as file:
            while (limit is None or size <= limit) and (chunk := file.read1(_CHUNK_BYTES)):
                size += len(chunk)
                yield chunk
    except (OSError, ValueError) as error:
        looks_typed = path and re.search(r"[,^*(]", path)
        advice = f"; to give the {noun} itself, use --{noun}" if looks_typed else ""
        cause = getattr(error, "strerror", None) or error
        raise InvalidInput(f"cannot read {name:.200}: {cause}{advice}") from None
    if limit is not None and size > limit:
        raise InvalidInput(f"{name} is past the limit of {limit // 2**20} MB")


def _standard_input(noun: str) -> BufferedReader:
    if sys.stdin is None:
        raise OSError("it is closed")
    if sys.stdin.isatty():
        end = "Ctrl-Z and Enter" if sys.platform == "win32" else "Ctrl-D"
        note(f"Type the {noun}, then Enter and {end}.")
    return cast(BufferedReader, sys.stdin.buffer)


def _decoded(chunks: Iterator[bytes], encoding: str | None, name: str) -> Iterator[str]:
    """Yield the text of the chunks, with "\\n" for every line end and no byte-order mark."""
    first = next(chunks, b"")
    # Four bytes tell the encoding. A shorter first line is not kept waiting for more.
    while len(first) < 4 and not first.endswith(b"\n") and (more := next(chunks, b"")):
        first += more
    encoding = encoding or _detect_encoding(first)
    try:
        "".encode(encoding)  # refuses a codec that is not for text, such as "hex"
        decoder = codecs.getincrementaldecoder(encoding)()
    except (LookupError, ValueError):
        raise InvalidInput(f"unknown encoding {encoding!r:.40}", parameter="encoding") from None
    line, previous = 1, ""
    for chunk in chain([first], chunks, [b""]):
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError as error:
            raise _not_text(error, encoding, name, line) from None
        # A chunk may end between the two characters of a line end.
        skipped = {"": "\ufeff", "\r": "\n"}.get(previous, "")
        text, previous = text.removeprefix(skipped), text[-1:] or previous
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        line += text.count("\n")
        yield text


def _not_text(error: UnicodeError, encoding: str, name: str, line: int) -> InvalidInput:
    """Return the refusal of a chunk that starts on this line and cannot be decoded."""
    cause = str(error)
    if isinstance(error, UnicodeDecodeError):
        line += error.object.count(b"\n", 0, error.start)
        cause = f"byte 0x{error.object[error.start]:02X} on line {line}"
    return InvalidInput(
        f"{name} is not {encoding.upper()} text ({cause}); save it as UTF-8, or name its "
        "encoding, as in --encoding cp1252"
    )


def _detect_encoding(data: bytes) -> str:
    """Return the encoding that the first bytes of a text suggest."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
    even, odd = data[0:400:2], data[1:400:2]
    for halves, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * halves.count(0) > len(halves) > 4 * others.count(0):
            return encoding
    return "utf-8"
