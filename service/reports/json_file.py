"""results.json, written and read."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

import msgspec

from schemas.errors import InputError
from schemas.results import FORMAT, Results

if TYPE_CHECKING:
    from pydantic import TypeAdapter

_AT_ONCE = 500


def to_json(value: Any, indent: int | None = None) -> bytes:
    import pydantic_core

    return pydantic_core.to_json(value, indent=indent, inf_nan_mode="null")


@cache
def _adapter() -> "TypeAdapter[Results]":
    from pydantic import TypeAdapter

    return TypeAdapter(Results)


def results_in_pieces(results: Results) -> Iterator[bytes]:
    """msgspec writes a large site in half of pydantic's time, and needs no schema built first."""
    encode = msgspec.json.Encoder(enc_hook=lambda number: number.item()).encode
    before, _, after = encode(replace(results, elements=())).rpartition(b'"elements":[]')
    yield before + b'"elements":['
    for start in range(0, len(results.elements), _AT_ONCE):
        yield b"," * bool(start) + encode(results.elements[start : start + _AT_ONCE])[1:-1]
    yield b"]" + after


def read_results(name: str, data: bytes) -> Results:
    import pydantic_core

    remedy = "Give a results.json that `ifcground check` wrote."
    try:
        results = _adapter().validate_json(data.removeprefix(b"\xef\xbb\xbf"))
    except pydantic_core.ValidationError as error:
        first = error.errors(include_input=False)[0]
        raise InputError(
            name, f"it holds no results: {first['msg'].lower()}", remedy, ".".join(map(str, first["loc"]))
        ) from None
    if results.format > FORMAT:
        raise InputError(name, f"its format {results.format} is newer than this program's", "Upgrade ifcground.")
    return results
