"""Writes the library's reference in Markdown, from the docstrings."""

import re
import textwrap
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import griffe
from griffe import DocstringSectionKind as Kind

from tools.manual.public_api import Definition, lineage, parsed, public_definitions
from tools.workspace import BuildError

_DIRECTIVE = re.compile(r"^::: (.+)$", re.MULTILINE)
_DOCTEST = re.compile(r"^ *>>> .*(?:\n.+)*", re.MULTILINE)
_LINE_LENGTH = 88
_LABELS = {
    Kind.parameters: "Arguments",
    Kind.other_parameters: "Other arguments",
    Kind.returns: "Returns",
    Kind.yields: "Yields",
    Kind.raises: "Raises",
    Kind.warns: "Warns",
}


def with_definitions(page: str, root: Path) -> str:
    """Replace each line `::: PACKAGE ...` by the public definitions from those packages.

    A definition goes to the first line that names a package that holds it.
    """
    remaining = public_definitions(root)
    classes = {each.source.path: each.name for each in remaining if each.source.is_class}

    def expand(directive: re.Match[str]) -> str:
        packages = tuple(f"{name}." for name in directive[1].split())
        chosen = [each for each in remaining if each.source.path.startswith(packages)]
        remaining[:] = [each for each in remaining if not each.source.path.startswith(packages)]
        chosen.sort(key=lambda each: (each.source.is_attribute, each.name.lower()))
        blocks = [block for each in chosen for block in _definition(each, classes)]
        return "\n\n".join([", ".join(_link(each.name) for each in chosen), *blocks])

    page = _DIRECTIVE.sub(expand, page)
    if remaining:
        raise BuildError(f"docs/reference.md has no section for {remaining[0].source.path}.")
    return page


def _link(name: str, label: str = "") -> str:
    return f"[`{label or name}`](#{name})"


def _definition(definition: Definition, classes: dict[str, str]) -> Iterator[str]:
    """Yield the blocks of Markdown for one public name. `classes` names the public classes."""
    source = definition.source
    yield f"### `{definition.name}`"
    lines = [f"from {definition.module} import {definition.name}", _signature(definition)]
    yield _fence("python", "\n".join(lines))
    yield from _docstring(definition.docstring, classes)
    if not source.is_class:
        return
    if constructor := source.members.get("__init__"):
        yield from _docstring(constructor.docstring, classes)
    if bases := [classes[base.path] for base in lineage(source)[1:] if base.path in classes]:
        yield f"It also has the members of {' and '.join(map(_link, bases))}."
    for member in sorted(definition.members, key=_properties_first):
        yield f"#### `{member.name}`"
        if member.source.is_function:
            yield _fence("python", _signature(member))
        yield from _docstring(member.docstring, classes)


def _properties_first(member: Definition) -> tuple[bool, str]:
    return member.source.is_function, member.name.lower()


def _constructor(source: griffe.Object) -> griffe.Function | None:
    found = (each.members.get("__init__") for each in lineage(source))
    return next((each for each in found if isinstance(each, griffe.Function)), None)


def _signature(definition: Definition) -> str:
    """Return how a function or a class is called, or nothing if it is not."""
    source = definition.source
    function = _constructor(source) if source.is_class else source
    if not isinstance(function, griffe.Function):
        return ""
    parts = list(_parameters(function))
    name = definition.name if "classmethod" in function.labels else source.name
    returns = f" -> {function.returns}" if function.returns and not source.is_class else ""
    line = f"{name}({', '.join(parts)}){returns}"
    if len(line) <= _LINE_LENGTH:
        return line
    return "\n".join([f"{name}(", *(f"    {part}," for part in parts), f"){returns}"])


def _parameters(function: griffe.Function) -> Iterator[str]:
    kinds = griffe.ParameterKind
    is_past_star = False
    for parameter in function.parameters:
        if parameter.name in ("self", "cls"):
            continue
        if parameter.kind is kinds.keyword_only and not is_past_star:
            yield "*"
        is_past_star |= parameter.kind in (kinds.keyword_only, kinds.var_positional)
        stars = "*" * (parameter.kind is kinds.var_positional)
        stars += "**" * (parameter.kind is kinds.var_keyword)
        annotation = f": {parameter.annotation}" if parameter.annotation else ""
        default = f" = {parameter.default}" if parameter.default and not stars else ""
        yield f"{stars}{parameter.name}{annotation}{default}"


def _docstring(docstring: griffe.Docstring | None, classes: dict[str, str]) -> Iterator[str]:
    prose = partial(_prose, class_names=set(classes.values()))
    for section in parsed(docstring):
        if section.kind is Kind.text:
            yield prose(section.value)
        elif section.kind is Kind.admonition:
            yield f"**{section.title}**\n\n{prose(section.value.description)}"
        elif section.kind is Kind.examples:
            for kind, text in section.value:
                yield prose(text) if kind is Kind.text else _fence("pycon", text)
        elif section.kind in (Kind.returns, Kind.yields):
            text = ": ".join(filter(None, (section.value[0].name, section.value[0].description)))
            yield f"**{_LABELS[section.kind]}:** {prose(text)}"
        elif section.kind in _LABELS:
            yield f"**{_LABELS[section.kind]}:**"
            items = (
                prose(f"`{getattr(each, 'name', None) or each.annotation}`: {each.description}")
                for each in section.value
            )
            yield "\n".join(f"- {textwrap.indent(item, '  ').lstrip()}" for item in items)


def _prose(text: str, class_names: set[str]) -> str:
    """Put a docstring's examples in fences, and link the public classes that it names."""
    text = re.sub(r"`(\w+)`", lambda m: _link(m[1]) if m[1] in class_names else m[0], text)
    return _DOCTEST.sub(lambda example: _fence("pycon", textwrap.dedent(example[0])), text)


def _fence(language: str, code: str) -> str:
    return f"```{language}\n{code.strip()}\n```"
