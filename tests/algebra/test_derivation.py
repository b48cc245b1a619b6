"""The rank over the constants of many long elements, for which there is a shortcut."""

import pytest

from dcc_core import Derivation
from tests.support import field_of


@pytest.mark.parametrize("q", [17, 19, 17**2])
@pytest.mark.parametrize("delta", ["1", "z"])
@pytest.mark.parametrize("element", ["1/(z^3 + z + 1)", "(3*z^2 + 1)/(z^3 + z + 1)^2", "z^50 + z"])
def test_rank_and_relations_add_up_to_the_number_of_elements(q, delta, element):
    derivation = Derivation(field_of(q), delta)
    iterates = list(derivation.iterates(element, derivation.order))
    for elements in (iterates, iterates[1:], [*iterates[1:], iterates[3] * derivation.invariant]):
        assert derivation.rank(elements) + len(derivation.relations(elements)) == len(elements)


def test_an_element_that_vanishes_at_every_scalar_still_counts():
    derivation = Derivation(field_of(17))
    z = derivation.field.z
    assert derivation.rank([(z**17 - z) ** 17 * z**j for j in range(17)]) == 17
