"""The lists that the page's forms and menus are built from.

The build writes them to `web/catalogue.js`, so that the page repeats none of them.
"""

from dcc_core.bridge.inputs import Fields
from dcc_core.bridge.values import Json
from dcc_core.codes.encoders.registry import ENCODER_BY_NAME
from dcc_core.codes.families import FAMILIES, Family
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.codes.twisted import TwistedCode
from dcc_core.decoding.registry import DECODERS
from dcc_core.simulation.channels import CHANNEL_TABLE


def catalogue(_: Fields) -> Json:
    """Return the library's decoders, channels, encoders and families of codes."""
    return {
        "decoders": [
            _attributes(decoder, "name", "title", "known_as", "help", "in_time")
            for decoder in DECODERS.values()
        ],
        "channels": [channel._asdict() for channel in CHANNEL_TABLE],
        "encoders": [
            _attributes(encoder, "name", "title", "help") for encoder in ENCODER_BY_NAME.values()
        ],
        "families": [_family(family) for family in FAMILIES.values()],
    }


def _family(family: Family) -> Json:
    parameters = [each._asdict() | {"kind": each.kind.__name__} for each in family.parameters]
    return _attributes(family, "name", "title", "help") | {
        "parameters": parameters,
        "reed_solomon": issubclass(family.code_class, ReedSolomonCode),
        "twisted": issubclass(family.code_class, TwistedCode),
    }


def _attributes(entry: object, *names: str) -> Json:
    return {name: getattr(entry, name) for name in names}
