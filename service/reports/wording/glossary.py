"""Chinese for the names and choices in the code, from the TOML files of this folder and the vocabulary."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from design.clauses import notation
from schemas import vocabulary


@cache
def glossary_entries() -> dict[str, str]:
    """English to Chinese: the TOML files of this folder, then the spellings and titles of the vocabulary."""
    found = {name: term.title.zh for name, term in vocabulary.record_quantities().items() if "_" in name}
    found |= {name: kind.title.zh for name, kind in vocabulary.kinds().items()}
    for term in vocabulary.settings().values():
        found = {
            choice: word for word, choice in term.spellings.items() if not word.isascii() and len(choice) > 2
        } | found
    for path in sorted(files(__package__).iterdir(), key=lambda path: path.name):
        if path.name.endswith(".toml"):
            found |= tomllib.loads(path.read_text(encoding="utf-8"))
    return {spaced(english).lower(): chinese for english, chinese in found.items()}


def spaced(name: str) -> str:
    return name.replace("_", " ").strip()


def chinese(name: str) -> str | None:
    """The longest known phrases, left to right; symbols and numbers stay. None if a word is unknown."""
    glossary, words, found = glossary_entries(), spaced(name).split(), []
    while words:
        length = next((n for n in range(len(words), 0, -1) if " ".join(words[:n]).lower() in glossary), 0)
        if length and (len(words[0]) > 1 or length > 1):
            found.append(glossary[" ".join(words[:length]).lower()])
        elif re.search("[a-z]{2}", words[0]) and not notation.is_symbol(words[0]):
            return None
        else:
            found.append(f" {words[0]} ")
        words = words[max(length, 1) :]
    return " ".join("".join(found).split())
