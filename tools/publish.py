"""Writes a site into a folder without ever removing a file that a build did not write."""

import json
from pathlib import Path

from tools.workspace import BuildError, Files, exclusive, write_atomically

INVENTORY = "dcc-site.json"
# Written last, so that a server that is running never offers a page before its files.
_ENTRY_POINTS = ("service-worker.js", ".html")


def files_of_last_build(folder: Path) -> set[str]:
    """Return the last build's files. Refuse a folder that is neither a build nor empty."""
    if not folder.exists() or (folder.is_dir() and not any(folder.iterdir())):
        return set()
    try:
        return set(json.loads((folder / INVENTORY).read_bytes())["files"])
    except (OSError, ValueError, LookupError, TypeError):
        raise BuildError(
            f"{folder} is neither an empty folder nor a site that build.py wrote. "
            "Choose another --output."
        ) from None


def publish(site: Files, folder: Path) -> None:
    """Write the site's files, and remove those of the last build that are no longer needed."""
    with exclusive("publish"):
        outdated = files_of_last_build(folder) - site.keys()
        # Both builds' files are listed meanwhile, so an interrupted build can be run again.
        _write_inventory(folder, outdated | site.keys())
        for name in sorted(site, key=lambda name: name.endswith(_ENTRY_POINTS)):
            write_atomically(folder / name, site[name])
        # Walking the folder means that no name in the inventory can lead outside it.
        for path in sorted(folder.rglob("*"), reverse=True):
            if path.relative_to(folder).as_posix() in outdated:
                path.unlink()
                _remove_emptied(path.parent)
        _write_inventory(folder, set(site))


def _write_inventory(folder: Path, names: set[str]) -> None:
    inventory = {"format": 1, "files": sorted(names)}
    write_atomically(folder / INVENTORY, json.dumps(inventory, indent=1).encode())


def _remove_emptied(folder: Path) -> None:
    while not any(folder.iterdir()):
        folder.rmdir()
        folder = folder.parent
