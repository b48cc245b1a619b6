"""Pickles that the release 7c6d60c made, each with what that release observed after loading it.

The fixture pins a released format, so it is never made again. A new format gets a file of its own.
"""

import base64
import pickle
import zlib

import pytest

from tests.pickle_facts import facts
from tests.support import vectors

STORED = vectors("pickles/release-1")


@pytest.mark.parametrize("name", STORED)
def test_a_released_pickle_opens_whole(name):
    value = pickle.loads(zlib.decompress(base64.b64decode(STORED[name]["pickle"])))
    assert facts(pickle.loads(pickle.dumps(value))) == STORED[name]["facts"]
    assert facts(value) == STORED[name]["facts"]


def test_every_released_class_has_a_pickle():
    kinds = {case["facts"][0] for case in STORED.values()}
    assert set(vectors("released-api")["members"]) <= kinds
