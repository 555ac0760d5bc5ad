"""A run's files, in the formats asked for."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from schemas.errors import InputError, suggestion
from schemas.text import Text
from service import forked
from service.collector import collector_paused
from service.reports import formats as format_modules
from service.staging import Content, pieces_of, staged

if TYPE_CHECKING:
    from service.pipeline import Run

FORMATS = tuple(module.name for module in pkgutil.iter_modules(format_modules.__path__))
DEFAULT_FORMATS = tuple(name for name in ("ifc", "xml", "json", "html") if name in FORMATS)
_SLOWEST_FIRST = ("xlsx", "html", "xml")


def parse_formats(listed: str) -> list[str]:
    wanted = list(dict.fromkeys(word.strip().lower() for word in listed.split(",") if word.strip()))
    for word in wanted or [""]:
        if word not in FORMATS:
            hint = suggestion(word, FORMATS, Text("", ""))
            raise InputError(
                "--format",
                Text(f"there is no format '{word}'", f"没有“{word}”这种格式"),
                Text(
                    f"{hint.en} Choose among {', '.join(FORMATS)}.".lstrip(),
                    f"{hint.zh}可选的格式有 {', '.join(FORMATS)}。",
                ),
            )
    return wanted


def contents(run: "Run", format: str, language: str) -> dict[str, Content]:
    """A format's files by name. The pieces of a large one are made as they are asked for, in order."""
    return importlib.import_module(f"{format_modules.__name__}.{format}").files(run, language)


def render(run: "Run", formats: Iterable[str] = DEFAULT_FORMATS, language: str = "en") -> dict[str, bytes]:
    with collector_paused():
        return {
            name: b"".join(pieces_of(content))
            for format in formats
            for name, content in contents(run, format, language).items()
        }


def write(
    run: "Run",
    folder: Path | str,
    formats: Iterable[str] = DEFAULT_FORMATS,
    language: str = "en",
    *,
    may_fork: bool = False,
) -> list[Path]:
    """With `may_fork`, a second core writes a large site's slowest file where the system and the memory allow it."""
    folder, wanted = Path(folder), list(dict.fromkeys(formats))
    should_fork = may_fork and forked.should_fork(len(run.results.elements)) and forked.is_cheap_to_copy()
    slowest = next((name for name in _SLOWEST_FIRST if name in wanted and should_fork), None)
    with collector_paused(), staged(folder) as staging, ExitStack() as stack:

        def stage(format: str) -> list[str]:
            return [staging.save(name, pieces_of(content)) for name, content in contents(run, format, language).items()]

        # Whichever process reads a shared page first must copy it. The JSON reads them all, and so spares the slower one.
        own = sorted((each for each in wanted if each != slowest), key=lambda each: each != "json")
        jobs: dict[str, Callable[[], list[str]]] = {each: partial(stage, each) for each in own}
        if slowest:
            jobs[slowest] = stack.enter_context(forked.meanwhile(partial(stage, slowest)))
        names = {format: job() for format, job in jobs.items()}
        return staging.swap_in([name for format in wanted for name in names[format]])


def write_files(folder: Path, files: Mapping[str, Content]) -> list[Path]:
    with staged(folder) as staging:
        return staging.swap_in([staging.save(name, pieces_of(content)) for name, content in files.items()])
