"""The library's public definitions and their descriptions, as Griffe reads them from the source."""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import griffe

PACKAGE = "dcc_core"
# A name is public if it is in the `__all__` of one of these.
PUBLIC_MODULES = ("", ".simulation", ".storage", ".export", ".sympy_check")
# A member whose description starts like this is there for the package's other modules.
_INTERNAL = "Internal:"


class Definition(NamedTuple):
    """A public class, function or constant, or a member of a public class.

    Attributes:
        name: The name that users write, such as `corrupt` or `Code.decode`.
        module: The module to import it, or its class, from.
        source: What Griffe knows of it.
        docstring: Its own description, or else the one that its class or a base class gives.
        members: The public members of a class, except those of its public base classes.
    """

    name: str
    module: str
    source: griffe.Object
    docstring: griffe.Docstring | None
    members: tuple["Definition", ...] = ()


def public_definitions(root: Path) -> list[Definition]:
    """Return the public classes, functions and constants of the package in the folder `root`."""
    package = griffe.load(
        PACKAGE, search_paths=[root], try_relative_path=False, allow_inspection=False
    )
    exported: dict[str, tuple[str, str, griffe.Object]] = {}
    for suffix in PUBLIC_MODULES:
        module = package[suffix[1:]] if suffix else package
        for name in map(str, module.exports or ()):
            source = module[name].final_target if module[name].is_alias else module[name]
            exported.setdefault(source.path, (name, PACKAGE + suffix, source))
    definitions = []
    for name, module_name, source in exported.values():
        definition = Definition(name, module_name, source, source.docstring)
        members = _members(definition, set(exported)) if source.is_class else ()
        definitions.append(definition._replace(members=tuple(members)))
    return definitions


def undescribed(definitions: list[Definition]) -> list[Definition]:
    """Return the definitions and members that have no description."""
    everything = [each for owner in definitions for each in (owner, *owner.members)]
    return [each for each in everything if not each.docstring]


def lineage(source: griffe.Object) -> list[griffe.Class]:
    """Return a class followed by those of its base classes that the package defines."""
    assert isinstance(source, griffe.Class)
    return [source, *source.mro()]


def _members(owner: Definition, public_paths: set[str]) -> Iterator[Definition]:
    classes = lineage(owner.source)
    public_bases = [base for base in classes[1:] if base.path in public_paths]
    shown_elsewhere = {name for base in public_bases for name in _all_members(base)}
    for name, source in _all_members(classes[0]).items():
        if not name.startswith("_") and name not in shown_elsewhere:
            docstring = next(filter(None, (_description(each, name) for each in classes)), None)
            if not _is_internal(docstring):
                yield Definition(f"{owner.name}.{name}", owner.module, source, docstring)


def _all_members(owner: griffe.Class) -> dict[str, griffe.Object]:
    """Return the members of a class, including those that it inherits."""
    members: dict[str, griffe.Object] = {}
    for each in reversed(lineage(owner)):
        for name in (*_attributes(each), *_assigned_by_constructor(each)):
            members[name] = griffe.Attribute(name, parent=each)
        members |= {n: m for n, m in each.members.items() if isinstance(m, griffe.Object)}
    return members


def _assigned_by_constructor(owner: griffe.Class) -> Iterator[str]:
    """Yield the attributes that `__init__` sets. Griffe misses those in `self.a, self.b = ...`."""
    constructor = owner.members.get("__init__")
    for node in ast.walk(ast.parse(constructor.source if constructor else "")):
        match node:
            case ast.Attribute(ast.Name("self"), name, ast.Store()):
                yield name


def _is_internal(docstring: griffe.Docstring | None) -> bool:
    return docstring is not None and docstring.value.startswith(_INTERNAL)


def _description(owner: griffe.Class, name: str) -> griffe.Docstring | None:
    """Return the docstring of a member, or else its entry under "Attributes:" in its class."""
    if (member := owner.members.get(name)) and not member.is_alias and member.docstring:
        return member.docstring
    text = _attributes(owner).get(name)
    return griffe.Docstring(text) if text else None


def _attributes(owner: griffe.Class) -> dict[str, str]:
    return {
        name.strip(): attribute.description
        for section in parsed(owner.docstring)
        if section.kind is griffe.DocstringSectionKind.attributes
        for attribute in section.value
        for name in attribute.name.split(",")
    }


def parsed(docstring: griffe.Docstring | None) -> list[griffe.DocstringSection]:
    """Return the sections of a docstring in Google's style."""
    if not docstring:
        return []
    return griffe.parse_google(docstring, returns_multiple_items=False, warnings=False)
