"""The list of code families. The command's options and the page's forms are built from it."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.codes.code import Code
from dcc_core.codes.differential import DifferentialCode, DifferentialRSCode, general_code
from dcc_core.codes.from_matrix import ConvolutionalCode, convolutional_code
from dcc_core.codes.parameters import Parameter
from dcc_core.codes.skew import SkewRSCode
from dcc_core.errors import InvalidInput, require_choice


class Family(NamedTuple):
    """One class of codes, with the words that describe it.

    Attributes:
        code_class: The class, which holds the family's name and its parameters.
        title: Its name as a label.
        help: What it is, in a sentence or two.
        build: Makes a code from the parameters, given by name.
        lengths: For a Reed-Solomon family, gives the full lengths that a field allows.
    """

    code_class: type[Code]
    title: str
    help: str
    build: Callable[..., Code]
    lengths: Callable[[FiniteField], list[int]] | None = None

    @property
    def name(self) -> str:
        """What the command, a link and JSON call the family."""
        return self.code_class.FAMILY

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        """The description of each argument of `build`."""
        return self.code_class.PARAMETERS

    @property
    def names(self) -> list[str]:
        """The names of the parameters."""
        return [each.name for each in self.parameters]

    @property
    def required(self) -> list[str]:
        """The names of the parameters that have no default."""
        return [each.name for each in self.parameters if each.default is None]


_TABLE = (
    Family(
        DifferentialRSCode,
        "Differential",
        "The paper's codes, made from a derivative. The length is the characteristic p, or less.",
        DifferentialRSCode,
        DifferentialRSCode.lengths,
    ),
    Family(
        SkewRSCode,
        "Skew",
        "Made from a substitution for z. The length reaches q + 1, in characteristic 2 as well.",
        SkewRSCode,
        SkewRSCode.lengths,
    ),
    Family(
        DifferentialCode,
        "General differential",
        "The paper's wider class, from any elements or a generator. It decodes by a search.",
        general_code,
    ),
    Family(
        ConvolutionalCode,
        "Any convolutional",
        "A code from any generator matrix, such as one from a textbook or a standard.",
        convolutional_code,
    ),
)
FAMILIES = {family.name: family for family in _TABLE}
FAMILY = Parameter("family", "Family", "", f"One of {', '.join(FAMILIES)}.", "as the rest imply")
# Where families word a parameter differently, the first one's wording stands here.
ALL_PARAMETERS = {"family": FAMILY} | {
    name: next(each for family in _TABLE for each in family.parameters if each.name == name)
    for name in (name for family in _TABLE for name in family.names)
}


def family_of(parameters: Mapping[str, Any]) -> Family:
    """Return the family that is named, or else the first that has every parameter given."""
    given = [name for name, value in parameters.items() if value is not None and name != "family"]
    if (name := parameters.get("family")) is not None:
        require_choice("family", name, list(FAMILIES))
    candidates = _TABLE if name is None else [FAMILIES[name]]
    family = min(candidates, key=lambda each: len(set(given) - set(each.names)))
    if foreign := [name for name in given if name not in family.names]:
        raise InvalidInput(
            f"{foreign[0]} does not apply to a {family.name} code, which takes "
            f"{', '.join(family.names)}",
            parameter=foreign[0],
        )
    return family


def build_any_code(parameters: Mapping[str, Any]) -> Code:
    """Build the code that the parameters describe, of whichever family they name or imply."""
    family = family_of(parameters)
    if missing := [name for name in family.required if name not in parameters]:
        raise InvalidInput(f"a {family.name} code needs {missing[0]}", parameter=missing[0])
    return family.build(**{name: parameters[name] for name in family.names if name in parameters})


def lengths_by_family(base: FiniteField) -> dict[str, list[int]]:
    """Return the full lengths that each Reed-Solomon family has over this field."""
    return {family.name: family.lengths(base) for family in _TABLE if family.lengths}
