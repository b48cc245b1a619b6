"""From the Workbench's fields to the word that the decoder gets."""

import binascii
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from dcc_core import DecodingFailure, DecodingResult, InvalidInput, RationalFunction, Word
from dcc_core.algebra.word import read_symbol
from dcc_core.bridge.inputs import Fields, read_any_code, read_integer, reading
from dcc_core.bridge.timeline import series_coefficients
from dcc_core.codes.families import ALL_PARAMETERS
from dcc_core.codes.record import Record, read_pasted
from dcc_core.convolutional.time_sequence import Cell, PartlyLostWord, arrived_and_lost
from dcc_core.decoding.registry import DECODERS, Decoder, chosen_decoder, decoders_for
from dcc_core.decoding.trace import Trace
from dcc_core.limits import MAX_DEGREE, PAGE_STEPS
from dcc_core.notation.notes import notes_to
from dcc_core.simulation.channels import corrupt, random_message

Outcome = DecodingResult | DecodingFailure

_NODE_KEY = re.compile(r"[ye]\d{1,3}")
_WORD_KEYS = {*ALL_PARAMETERS, "source", "message", "draw", "encoder", "received", "sequence"}
_WORD_KEYS |= {"channel", "count", "degree", "erasures", "seed", "paint", "lost"}


@dataclass
class Transmission:
    """A message, its codeword, the damaged word, and what each decoder makes of that.

    Each stage is read when it is first used, so a mistake in a later field does not stop the
    page from showing the earlier stages.

    Attributes:
        fields: The Workbench's state.
        notes: For each field that has been read, what was skipped or doubted in it.
    """

    fields: Fields
    notes: dict[str, list[str]] = field(default_factory=dict)
    _outcomes: dict[tuple[str, bool], Outcome] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.code = read_any_code(self.fields)
        self.encoder = self.fields.get("encoder", "generator")
        self.source = self.fields.get("source", "message")

    @contextmanager
    def _reading(self, key: str) -> Iterator[None]:
        """Keep what the reader skipped or doubted in the field `key`, to show beside it."""
        self.notes[key] = []
        with reading(key), notes_to(self.notes[key].append):
            yield

    @cached_property
    def message(self) -> Word | None:
        """The typed or drawn message. It is None if a received word was pasted instead."""
        if self.source != "message":
            return None
        if self.fields.get("message", "").strip():
            return self._pasted(Record.message, "message")
        with reading("message"):
            return random_message(self.code, degree=1, seed=read_integer(self.fields, "draw", 0))

    @cached_property
    def sent(self) -> Word | None:
        """The codeword of the message, if there is a message."""
        return None if self.message is None else self.encode(self.message)

    def encode(self, message: Word) -> Word:
        """Encode with the chosen encoder, blaming the message's field for a refusal."""
        with reading("message"):
            return self.code.encode(message, self.encoder)

    @cached_property
    def received(self) -> Word:
        """The pasted word, or the codeword after all the damage."""
        if self.source == "sequence":
            return self._pasted(Record.sequence, "sequence")
        if self.sent is None:
            return self._pasted(Record.word, "received")
        return self._losing_cells(self._edited(self.sent, self._through_channel(self.sent)))

    @property
    def arrived(self) -> Word:
        """The received word with zero for each lost scalar. Only whole nodes are erased in it."""
        return arrived_and_lost(self.received)[0]

    @property
    def lost(self) -> frozenset[Cell]:
        """The tick and the node of each scalar that was lost singly."""
        return arrived_and_lost(self.received)[1]

    @cached_property
    def error(self) -> Word | None:
        """What the channel added outside the erased positions, if the sent word is known."""
        if self.sent is None:
            return None
        erased, zero = set(self.received.erasures), self.code.field.zero
        pairs = enumerate(zip(self.received, self.sent, strict=True))
        return Word(self.code.field, [zero if j in erased else y - c for j, (y, c) in pairs])

    @cached_property
    def decoders(self) -> list[Decoder]:
        """The decoders that apply to the code."""
        return decoders_for(self.code)

    def outcome(self, algorithm: str, trace: bool = False) -> Outcome:
        """Return the decoder's result or failure. Each decoder runs only once on this word."""
        # A decoder with steps of its own runs once, for both the verdict and the steps.
        trace = trace or chosen_decoder(algorithm, True, self.code) is DECODERS[algorithm]
        if (algorithm, trace) not in self._outcomes:
            self._outcomes[algorithm, trace] = self._decode(self.received, algorithm, trace)
        return self._outcomes[algorithm, trace]

    def _decode(self, word: Word, algorithm: str, trace: bool) -> Outcome:
        try:
            return self.code.decode(
                word, algorithm, trace=trace, encoder=self.encoder, budget=budget_of(algorithm)
            )
        except DecodingFailure as failure:
            return failure
        except InvalidInput as error:
            if not DECODERS[algorithm].in_time:
                raise
            # A limit of one decoder in time is no mistake in a field, and the others may succeed.
            refusal = DecodingFailure(f"This is past its limits: {error}.", "search-too-large")
            refusal.trace = Trace(())
            return refusal

    def _pasted(self, read: Callable[..., Word], key: str) -> Word:
        with self._reading(key):
            return read_pasted(read, self.fields.get(key, ""), self.code, self.encoder)

    def _through_channel(self, sent: Word) -> Word:
        channel = self.fields.get("channel")
        if not channel:
            return sent
        return corrupt(
            self.code,
            sent,
            channel,
            read_integer(self.fields, "count", 1),
            degree=read_integer(self.fields, "degree", 2),
            erasures=read_integer(self.fields, "erasures", 0),
            seed=read_integer(self.fields, "seed", 0),
        ).received

    def _edited(self, sent: Word, word: Word) -> Word:
        """Apply to `word` what was typed for single nodes, and then what was painted."""
        symbols, erased = list(word), set(word.erasures)
        for j in range(self.code.n):
            key = next((k for k in (f"y{j}", f"e{j}") if self.fields.get(k, "").strip()), None)
            if key is None:
                continue
            if self.fields[key].strip() == "?":
                symbols[j] = self.code.field.zero
                erased.add(j)
                continue
            with self._reading(key):
                typed = read_symbol(self.code.field, self.fields[key])
            symbols[j] = typed if key.startswith("y") else sent[j] + typed
            erased.discard(j)
        for power, j in self._cells("paint"):
            if j not in erased:
                symbols[j] += self._stroke(symbols[j] - sent[j], j, power)
        return Word(self.code.field, symbols, sorted(erased))

    def _losing_cells(self, word: Word) -> Word:
        """Return `word` without the scalars that were painted as lost."""
        cells = [(power, j) for power, j in self._cells("lost") if j not in word.erasures]
        if not cells:
            return word
        field, symbols = self.code.field, list(word)
        for power, j in cells:
            scalar = field.polynomial(series_coefficients(symbols[j], power, 1))
            symbols[j] -= scalar * field.z**power
        return PartlyLostWord(Word(field, symbols, word.erasures), cells)

    def _cells(self, key: str) -> list[Cell]:
        """Read the cells "node:power" of a field, but for those of nodes that the code lacks."""
        found = re.findall(r"(\d{1,3}):(-?\d{1,6})", self.fields.get(key, ""))
        cells = {(int(power), int(node)) for node, power in found}
        if any(abs(power) > MAX_DEGREE for power, _ in cells):
            raise InvalidInput(
                f"a painted power of z must be from -{MAX_DEGREE} to {MAX_DEGREE}",
                parameter=key,
            )
        return sorted((power, j) for power, j in cells if j < self.code.n)

    def _stroke(self, error: RationalFunction, node: int, power: int) -> RationalFunction:
        """Return the term that puts a wrong scalar right, or makes a right one wrong."""
        field = self.code.field
        [wrong_by] = series_coefficients(error, power, 1)
        # Links depend on this value: it must stay the same function of the cell.
        noise = 1 + binascii.crc32(f"{node}:{power}".encode()) % (field.q - 1)
        scalar = field.base.negate(wrong_by) if wrong_by else noise
        return field.polynomial([scalar]) * field.z**power


def budget_of(algorithm: str) -> int | None:
    """Return the page's budget for a decoder, or None if that is the library's default."""
    return PAGE_STEPS if DECODERS[algorithm].in_time else None


def read_algorithm(fields: Fields) -> str:
    """Return the chosen decoder's name, or "auto" if that decoder does not apply to the code.

    The choice outlasts a change of the code, so it is no mistake for it not to apply.
    """
    decoder = chosen_decoder(fields.get("algorithm") or "auto")
    return decoder.name if decoder.applies_to(read_any_code(fields)) else "auto"


def read_transmission(fields: Fields) -> Transmission:
    """Return the transmission that `fields` describe. It is cached while they stay the same."""
    relevant = (key for key in fields if key in _WORD_KEYS or _NODE_KEY.fullmatch(key))
    return _transmission(tuple((key, str(fields[key])) for key in sorted(relevant)))


@lru_cache(maxsize=2)
def _transmission(fields: tuple[tuple[str, str], ...]) -> Transmission:
    return Transmission({key: text for key, text in fields if text})
