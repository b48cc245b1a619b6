"""Reading a word from what a command printed: its JSON, its report, or the word alone."""

import json
import re
from collections.abc import Callable, Sequence
from typing import Any

from dcc_core.algebra.word import Word
from dcc_core.codes.code import Code
from dcc_core.codes.families import ALL_PARAMETERS, build_any_code, family_of
from dcc_core.convolutional import time_sequence
from dcc_core.errors import InvalidInput, blaming
from dcc_core.notation.erasures import parse_erasures
from dcc_core.notation.loose_json import as_choice, as_integer, load_object
from dcc_core.notation.source import require_length, without_asides

_REPORT_LINE = re.compile(r"^(message|codeword|received|word|error): ++(?=\S)(.*)", re.MULTILINE)


class Record:
    """A text that holds a word, and perhaps the code and the encoder that go with it.

    Attributes:
        text: The text, without comments.
        entries: The keys and values if the text is a JSON object, and otherwise empty.
        source: The part of the text that was last read. A refusal's position counts within it.
    """

    def __init__(self, text: str) -> None:
        self.text = self.source = without_asides(text)
        self.entries = entries = load_object(self.text)
        if isinstance(error := entries.get("error"), dict):
            raise InvalidInput(f"the command before this one failed: {error.get('message')!s:.300}")
        if "reason" in entries:
            raise InvalidInput("the input is the report of a failed decoding, and holds no word")
        if "q" in entries:
            entries.setdefault(
                "code", {key: entries[key] for key in ALL_PARAMETERS if key in entries}
            )
        if isinstance(code := entries.get("code"), dict):
            entries["code"] = {name: _parameter(name, value) for name, value in code.items()}
        if "encoder" in entries:
            entries["encoder"] = as_choice(entries["encoder"])

    def message(self, code: Code) -> Word:
        """Return the message that the text holds."""
        return code.message(self._select(["message"]))

    def word(self, code: Code) -> Word:
        """Return the received word with its erasures, or else the codeword."""
        keys = ["received", "word", "codeword"]
        if "blocks" in self.entries and self.entries.keys().isdisjoint(keys):
            return self.sequence(code)
        word = code.word(self._select(keys))
        # Beside a codeword, "erasures" are those that a decoder has filled.
        if not self.entries.keys() & {"received", "word"}:
            return word
        erasures = self.entries.get("erasures")
        if isinstance(erasures, str):
            self.source = erasures
            with blaming("erasures"):
                erasures = parse_erasures(erasures)
        return word.erasing(_integers(erasures))

    def sent(self, code: Code) -> Word | None:
        """Return the codeword that went into the channel, or None if the text does not say."""
        with blaming("sent"):
            return code.word(_integers(self.entries["sent"])) if "sent" in self.entries else None

    def sequence(self, code: Code, start: int = 0) -> Word:
        """Return the word of a sequence in time. It begins at `start` unless it says otherwise."""
        if not self.entries:
            return time_sequence.read_sequence(code.field, code.n, self.text, start)
        if not isinstance(blocks := self.entries.get("blocks"), list):
            raise InvalidInput('the input has no list of "blocks"')
        start = as_integer(self.entries.get("start", start))
        return code.from_sequence([_integers(block) for block in blocks], start)

    def _select(self, keys: Sequence[str]) -> object:
        """Return the value under the first of these keys, or the whole text if it has no keys."""
        entries = self.entries or _report(self.text)
        if not entries:
            return self.text
        for key in keys:
            if key in entries:
                self.source = entries[key] if isinstance(entries[key], str) else ""
                return _integers(entries[key])
        raise InvalidInput(f"the input has no {' or '.join(map(json.dumps, keys))}")


def read_pasted(read: Callable[[Record, Code], Word], text: str, code: Code, encoder: str) -> Word:
    """Return what the `Record` method `read` finds in a text, for a code that is already chosen.

    Raises:
        InvalidInput: If the text says that it was made with another code or another encoder.
    """
    require_length(text)
    record = Record(text)
    recorded = record.entries.get("code", {})
    if not isinstance(recorded, dict):
        raise InvalidInput('"code" in the input must hold the parameters of a code')
    ours = {"family": code.FAMILY, **code.parameters, "encoder": encoder}
    theirs = {"encoder": record.entries.get("encoder", encoder)}
    if recorded:
        is_whole = recorded.keys() >= set(family_of(recorded).required)
        try:
            other = build_any_code(recorded if is_whole else code.parameters | recorded)
        except InvalidInput as error:
            raise InvalidInput(f'in the "code" of the input, {error}') from None
        theirs = {"family": other.FAMILY, **other.parameters, **theirs}
    for name, value in theirs.items():
        if value != ours[name]:
            raise InvalidInput(f"this was made with {name} = {value!s:.60}, not {ours[name]!s:.60}")
    try:
        return read(record, code)
    except InvalidInput as error:
        if record.source is not record.text:
            error.position = None
        raise


def _parameter(name: str, value: Any) -> Any:
    if name == "family":
        return as_choice(value)
    return (
        as_integer(value) if name in ALL_PARAMETERS and ALL_PARAMETERS[name].kind is int else value
    )


def _integers(values: Any) -> Any:
    return [as_integer(value) for value in values] if isinstance(values, list) else values


def _report(text: str) -> dict[str, str]:
    """Return the lines of a decoding's report by their labels, or nothing for any other text.

    Each line is preceded by as many line breaks as in the text, so that a refusal names its line.
    """
    lines: dict[str, re.Match[str]] = {}
    for match in _REPORT_LINE.finditer(text):
        if lines.setdefault(match[1], match) is not match:
            raise InvalidInput(f"the input has more than one {match[1]}; give one at a time")
    if len(lines) < 2:
        return {}
    return {key: "\n" * text.count("\n", 0, line.start()) + line[0] for key, line in lines.items()}
