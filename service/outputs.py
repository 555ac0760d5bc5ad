"""A run's files. They appear whole or not at all."""

import importlib
import os
import pkgutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

from schemas.errors import InputError
from schemas.text import nearest
from service.collector import collector_paused
from service.reports import formats as format_modules

if TYPE_CHECKING:
    from service.pipeline import Run

Content = bytes | Iterator[bytes]
"""A large file is made piece by piece, so that it is never whole in memory."""

FORMATS = tuple(module.name for module in pkgutil.iter_modules(format_modules.__path__))
DEFAULT_FORMATS = tuple(name for name in ("ifc", "xml", "json", "html") if name in FORMATS)


def parse_formats(listed: str) -> list[str]:
    wanted = list(dict.fromkeys(word.strip().lower() for word in listed.split(",") if word.strip()))
    for word in wanted or [""]:
        if word not in FORMATS:
            guess = nearest(word, FORMATS)
            hint = f"Did you mean '{guess}'? " if guess else ""
            raise InputError("--format", f"there is no format '{word}'", f"{hint}Choose among {', '.join(FORMATS)}.")
    return wanted


def _contents(run: "Run", formats: Iterable[str], language: str) -> Iterator[tuple[str, Content]]:
    for name in formats:
        yield from importlib.import_module(f"{format_modules.__name__}.{name}").files(run, language).items()


def render(run: "Run", formats: Iterable[str] = DEFAULT_FORMATS, language: str = "en") -> dict[str, bytes]:
    with collector_paused():
        return {name: b"".join(_pieces(content)) for name, content in _contents(run, formats, language)}


def write(run: "Run", folder: Path | str, formats: Iterable[str] = DEFAULT_FORMATS, language: str = "en") -> list[Path]:
    with collector_paused():
        return write_files(Path(folder), dict(_contents(run, formats, language)))


def write_files(folder: Path, files: Mapping[str, Content]) -> list[Path]:
    """Stages all, then swaps them in; if one cannot be replaced, the earlier set is put back."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".ifcground-") as staging:
            for name, content in files.items():
                if (folder / name).is_dir():
                    raise IsADirectoryError(21, "a folder has this name", name)
                _save(Path(staging, name), content)
            _swap_in(Path(staging), folder, list(files))
    except OSError as error:
        problem = f"the outputs cannot be written ({error.strerror}: {Path(error.filename or folder).name})"
        raise InputError(str(folder), problem, "Choose another --out, or close the files that are open.") from None
    return [folder / name for name in files]


def _pieces(content: Content) -> Iterable[bytes]:
    return [content] if isinstance(content, bytes) else content


def _save(path: Path, content: Content) -> None:
    """Each piece goes to the disk while the next is made."""
    with path.open("wb") as file, ThreadPoolExecutor(1) as writer:
        writing = writer.submit(file.write, b"")
        for piece in _pieces(content):
            writing.result()
            writing = writer.submit(file.write, piece)
        writing.result()


def _swap_in(staging: Path, folder: Path, names: list[str]) -> None:
    moves = [(folder / name, staging / f"{name}.earlier") for name in names if (folder / name).exists()]
    moves += [(staging / name, folder / name) for name in names]
    done = []
    try:
        for source, destination in moves:
            os.replace(source, destination)
            done.append((source, destination))
    except BaseException:
        for source, destination in reversed(done):
            os.replace(destination, source)
        raise
