"""Settings as lines of TOML that are commented out."""

import json
from typing import Any

from schemas.vocabulary import Term

_NO_VALUE = {
    "number": "?", "integer": "?", "flag": "true", "text": '"?"', "choice": '"?"', "texts": '["?"]', "numbers": "[?, ?]",
    "points": "[[?, ?]]",
}  # fmt: skip


def lines_for(term: Term, language: str) -> list[str]:
    """Keys are written in full, so that each works alone once its # is gone. Only a default is ever filled in."""
    if term.type == "tables":
        fields = (line for field in term.fields.values() for line in lines_for(field, language))
        return [f"# [[{term.name}]]  # {term.title[language]}", *fields]
    value = _NO_VALUE[term.type] if term.default is None else literal(term.default)
    return [f"# {term.name} = {value}  # {about(term, language)}"]


def about(term: Term, language: str) -> str:
    unit = f" ({term.unit})" if term.unit else ""
    return term.title[language] + unit + (f": {', '.join(term.choices)}" if term.choices else "")


def literal(value: Any) -> str:
    """JSON's strings, numbers and lists are TOML's, and keep a model's names on one line."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "")
