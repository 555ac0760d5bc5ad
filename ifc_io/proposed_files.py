"""The proposed models and their basis, made from the user's. The user's files are not touched."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import tomlkit
from tomlkit.items import Array, InlineTable

from ifc_io.files import File
from ifc_io.idle_overrides import Subject
from ifc_io.model.proposed import Copy, proposed_model
from ifc_io.model.writeback import Target
from ifc_io.tables.decoding import decode
from schemas.basis import Basis, Override
from schemas.elements import Element
from schemas.rebuilding import Rebuild


def proposed_files(
    rebuild: Rebuild, models: Sequence[Target], basis: Basis, basis_file: File | None
) -> tuple[dict[int, File], File]:
    """The models that change, by their place among the run's, and the basis."""
    files, copies = {}, []
    for index, target in enumerate(models):
        if built := proposed_model(target, index, rebuild, basis.get("model.encoding")):
            files[index] = File(target.name, built[0])
            copies += built[1]
    extended = replace(basis, overrides=(*basis.overrides, *rebuild.overrides))
    overrides = [*rebuild.overrides, *_inherited(extended, copies)]
    text = decode(basis_file) if basis_file else ""
    if gone := [old for old, new in rebuild.swaps.items() if not new]:
        text = _without_matches(text, basis, _subjects(gone), _subjects_left(models, gone, copies, rebuild))
    text = _with_overrides(text, overrides)
    return files, File(basis_file.name if basis_file else "basis.toml", text.encode())


def _subjects(elements: Iterable[Element]) -> list[Subject]:
    return [Subject(each.identity, each.kind) for each in elements]


def _subjects_left(
    models: Sequence[Target], gone: list[Element], copies: list[Copy], rebuild: Rebuild
) -> list[Subject]:
    lost = {(each.identity.model, each.identity.step_id, each.part) for each in gone}
    every = ((index, each) for index, target in enumerate(models) for each in target.modelled.elements)
    kept = [each for index, each in every if (index, each.identity.step_id, each.part) not in lost]
    return _subjects([*kept, *(e.element for e in rebuild.additions)]) + [
        Subject(e.identity, e.original.kind) for e in copies
    ]


def _without_matches(text: str, basis: Basis, gone: list[Subject], left: list[Subject]) -> str:
    """A match that found only elements which are taken away might keep the proposed files from passing."""

    def is_lost(match: Mapping[str, tuple[str, ...]]) -> bool:
        fits = Override(match, {}).fits
        return any(fits(each.identity, each.kind) for each in gone) and not any(
            fits(each.identity, each.kind) for each in left
        )

    document = tomlkit.parse(text)
    rows: Any = document.get("override", ())
    for at, override in reversed(list(enumerate(basis.overrides[: len(rows)]))):
        if is_lost(override.match):
            del rows[at]
            continue
        for key, patterns in override.match.items():
            for place in reversed([n for n, each in enumerate(patterns) if is_lost({key: (each,)})]):
                if len(patterns) > 1 and len(rows[at]["match"][key]) > 1:
                    del rows[at]["match"][key][place]
    return tomlkit.dumps(document)


def _inherited(basis: Basis, copies: Sequence[Copy]) -> Iterator[Override]:
    """A copy has another GlobalId, name and tag than its original, so an override may pass it by."""
    alike: dict[str, list[str]] = defaultdict(list)
    settings = {}
    for original, identity in copies if basis.overrides else ():
        wanted, found = (basis.overrides_for(each, original.kind) for each in (original.identity, identity))
        if missed := {name: value for name, value in wanted.items() if found.get(name) != value}:
            settings[repr(missed)] = missed
            alike[repr(missed)].append(identity.global_id)
    return (Override({"global_id": tuple(ids)}, settings[key]) for key, ids in alike.items())


def _with_overrides(text: str, overrides: Sequence[Override]) -> str:
    """The user's text and comments stay. Later overrides win, so the new ones come last."""
    if not overrides:
        return text
    rows = [{"match": each.match, **each.settings} for each in overrides]
    document = tomlkit.parse(text)
    if isinstance(listed := document.get("override"), Array):
        listed.extend(map(_inline, rows))
        return tomlkit.dumps(document)
    newline = "\r\n" if "\r\n" in text else "\n"
    lines = ["", "", "# Proposed by ifcground size."]
    for row in rows:
        lines += ["[[override]]", *(f"{name} = {_value(value).as_string()}" for name, value in row.items()), ""]
    return (text.rstrip() + newline.join(lines)).lstrip()


def _inline(table: Mapping[str, Any]) -> InlineTable:
    found = tomlkit.inline_table()
    found.update({name: _value(value) for name, value in table.items()})
    return found


def _value(value: Any) -> Any:
    if isinstance(value, Mapping):
        return _inline(value)
    if isinstance(value, tuple | list):
        found = tomlkit.array()
        found.extend(map(_value, value))
        return found
    return tomlkit.item(value)
