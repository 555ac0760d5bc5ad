"""results.json, written and read."""

from dataclasses import replace
from functools import partial
from typing import Any

import msgspec

from schemas.errors import InputError
from schemas.results import FORMAT, Results
from service.staging import Pieces

_AT_ONCE = 500


def to_json(value: Any, indent: int | None = None) -> bytes:
    import pydantic_core

    return pydantic_core.to_json(value, indent=indent, inf_nan_mode="null")


def results_in_pieces(results: Results) -> Pieces:
    encode = msgspec.json.Encoder(enc_hook=lambda number: number.item()).encode
    before, _, after = encode(replace(results, elements=())).rpartition(b'"elements":[]')

    def elements(start: int) -> bytes:
        return b"," * bool(start) + encode(results.elements[start : start + _AT_ONCE])[1:-1]

    middle = [partial(elements, start) for start in range(0, len(results.elements), _AT_ONCE)]
    return [lambda: before + b'"elements":[', *middle, lambda: b"]" + after]


def read_results(name: str, data: bytes) -> Results:
    try:
        results = msgspec.json.decode(data.removeprefix(b"\xef\xbb\xbf"), type=Results)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        problem, _, place = str(error).partition(" - at ")
        remedy = "Give a results.json that `ifcground check` wrote."
        raise InputError(name, f"it holds no results: {problem}", remedy, place.strip("`$.")) from None
    if results.format > FORMAT:
        raise InputError(name, f"its format {results.format} is newer than this program's", "Upgrade ifcground.")
    return results
