"""Pickles that each release made, with what that release observed after loading them.

A fixture pins a released format, so it is never made again. A new format gets a file of its own.
The first is that of the release 7c6d60c.
"""

import base64
import pickle
import zlib

import pytest

from tests.pickle_facts import facts
from tests.support import vectors

STORED = {
    f"{name} ({release})": case
    for release in ("release-1", "release-2")
    for name, case in vectors(f"pickles/{release}").items()
}


@pytest.mark.parametrize("name", STORED)
def test_a_released_pickle_opens_whole(name):
    value = pickle.loads(zlib.decompress(base64.b64decode(STORED[name]["pickle"])))
    assert facts(pickle.loads(pickle.dumps(value))) == STORED[name]["facts"]
    assert facts(value) == STORED[name]["facts"]


def test_every_released_class_has_a_pickle():
    kinds = {case["facts"][0] for case in STORED.values()}
    # A decoder in the middle of a stream is work in progress, not a value.
    assert set(vectors("released-api")["members"]) - kinds == {"StreamDecoder"}
