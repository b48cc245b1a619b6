"""Why a decoder refused a word, and which other decoders are worth choosing."""

from dcc_core import Word
from dcc_core.bridge.transmission import Transmission
from dcc_core.bridge.values import Json, cell
from dcc_core.bridge.workbench.capacity import actual_error, capacity, damage_against
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.decoding.registry import DECODERS, Decoder, chosen_decoder
from dcc_core.notation.phrases import counted
from dcc_core.notation.style import LATEX

_RELATIONS_SHOWN = 4


class _Diagnosis:
    """Collects the sentences, equations and remedies that are shown under a refusal."""

    def __init__(self) -> None:
        self.sentences: list[str] = []
        self.relations: list[str] = []
        self.sure: list[Decoder] = []
        self.worth_trying: list[Decoder] = []

    def as_json(self) -> Json:
        """Return the diagnosis as the page reads it, with the sure remedies first."""
        remedies = [{"algorithm": each.name, "sure": True} for each in self.sure]
        remedies += [{"algorithm": each.name, "sure": False} for each in self.worth_trying]
        return {"text": " ".join(self.sentences), "relations": self.relations, "remedies": remedies}


def diagnosis(transmission: Transmission, algorithm: str) -> Json:
    """Explain a refusal from the actual damage, which the decoder cannot see."""
    found, code, refuser = _Diagnosis(), transmission.code, DECODERS[algorithm]
    if isinstance(code, ReedSolomonCode) and not code.corrects:
        return found.as_json()
    if refuser.in_time:
        _offer_counting_by_node(found, transmission)
    elif isinstance(code, ReedSolomonCode):
        _diagnose_by_node(found, transmission, code, refuser)
    if not found.sure:
        _offer_counting_in_time(found, transmission, refuser)
    return found.as_json()


def _offer_counting_by_node(found: _Diagnosis, transmission: Transmission) -> None:
    load = capacity(transmission, "auto")
    if "used" in load and load["used"] <= load["available"]:
        found.sentences.append("Counted in whole nodes, the damage is within the capacity.")
        found.sure.append(DECODERS["auto"])


def _offer_counting_in_time(
    found: _Diagnosis, transmission: Transmission, refuser: Decoder
) -> None:
    """Offer the decoders in time for a pasted sequence, or for damage that is thin at each tick."""
    code, others = (
        transmission.code,
        [e for e in transmission.decoders if e.in_time and e != refuser],
    )
    if transmission.sent is None:
        found.worth_trying += others if transmission.source == "sequence" else []
        return
    damage = damage_against(transmission, transmission.sent)
    wrong, losing = damage.busiest_window(1)
    # One wrong scalar in a tick is thin even for a code with a single check.
    is_thin = not damage.endless and 2 * wrong + losing <= max(2, code.n - code.k)
    if is_thin and others and (damage.wrong or damage.lost):
        found.worth_trying += others


def _diagnose_by_node(
    found: _Diagnosis, transmission: Transmission, code: ReedSolomonCode, refuser: Decoder
) -> None:
    checks = code.d - 1 - len(transmission.received.erasures)
    by_node = [each for each in transmission.decoders if not each.in_time]
    error = actual_error(transmission, refuser.name)
    if error is not None:
        load = capacity(transmission, refuser.name)
        if 2 * error.weight <= checks:
            # Within half the distance only Algorithm 1 fails, and only on dependent errors.
            found.sentences.append(
                f"The {error.weight} errors are within the capacity, but they span only "
                f"{counted(load['rank'], 'dimension')} over the constants. The dependence:"
            )
            found.relations = _relations(code, error)
            found.sure.append(chosen_decoder("auto", trace=True))
        else:
            if load["used"] > load["available"]:
                used = counted(load["used"], "check")
                found.sentences.append(
                    f"The damage takes {used} and the code has {load['available']}."
                )
            for each in by_node:
                if each.by_rank and each.checks_used(load["rank"]) <= checks:
                    found.sentences.append(
                        f"The errors have rank {load['rank']} only, so {each.known_as} can do it."
                    )
                    found.sure.append(each)
    # Past half the distance a tie is always possible, so these are only worth a try.
    farther = [
        each
        for each in by_node
        if each.radius(checks) > refuser.radius(checks)
        and (error is None or error.weight <= each.radius(checks))
    ]
    if farther and not found.sure:
        name, reach = farther[0].known_as, counted(farther[0].radius(checks), "error")
        found.sentences.append(f"But {name} reaches {reach} here, unless two codewords tie.")
    found.worth_trying += farther


def _relations(code: ReedSolomonCode, error: Word) -> list[str]:
    """Return equations in LaTeX: the combinations of the errors, over the constants, that are 0."""
    support = error.support
    basis = code.twist.relations([error[j] for j in support])
    equations = []
    for row in basis.rows[:_RELATIONS_SHOWN]:
        factors = [
            ("" if c == code.field.one else f"{_bracketed(cell(c)['latex'])} \\cdot ", j)
            for c, j in zip(row, support, strict=True)
            if c
        ]
        named = " + ".join(f"{factor}e_{{{j}}}" for factor, j in factors)
        valued = " + ".join(factor + _bracketed(cell(error[j])["latex"]) for factor, j in factors)
        equations.append(f"{named} = {valued} = 0 \\pmod{{{code.p}}}")
    return equations


def _bracketed(latex: str) -> str:
    return LATEX.bracket(latex) if "+" in latex else latex
