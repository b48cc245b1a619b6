"""The lists that the page's forms and menus are built from.

The build writes them to `web/catalogue.js`, so that the page repeats none of them.
"""

from dcc_core.bridge.inputs import Fields
from dcc_core.bridge.values import Json
from dcc_core.codes.families import FAMILIES, Family
from dcc_core.decoding.registry import DECODERS
from dcc_core.simulation.channels import CHANNEL_TABLE


def catalogue(_: Fields) -> Json:
    """Return the library's decoders, channels and families of codes."""
    return {
        "decoders": [
            _attributes(decoder, "name", "title", "known_as", "help", "traced_as")
            for decoder in DECODERS.values()
        ],
        "channels": [channel._asdict() for channel in CHANNEL_TABLE],
        "families": [_family(family) for family in FAMILIES.values()],
    }


def _family(family: Family) -> Json:
    parameters = [each._asdict() | {"kind": each.kind.__name__} for each in family.parameters]
    return _attributes(family, "name", "title", "help", "decodes") | {"parameters": parameters}


def _attributes(entry: object, *names: str) -> Json:
    return {name: getattr(entry, name) for name in names}
