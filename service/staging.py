"""Files that appear in a folder whole and together, or not at all."""

import os
import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from schemas.errors import InputError, reason_of
from schemas.text import Text

Pieces = list[Callable[[], bytes]]
"""A large file is made piece by piece, so that it is never whole in memory."""
Content = bytes | Pieces


def pieces_of(content: Content) -> Iterable[bytes]:
    return [content] if isinstance(content, bytes) else (make() for make in content)


@dataclass(frozen=True, slots=True)
class Staging:
    folder: Path
    scratch: Path

    def save(self, name: str, pieces: Iterable[bytes]) -> str:
        """Each piece goes to the disk while the next is made."""
        if (self.folder / name).is_dir():
            raise IsADirectoryError(21, "a folder has this name", name)
        with (self.scratch / name).open("wb") as file, ThreadPoolExecutor(1) as writer:
            writing = writer.submit(file.write, b"")
            for piece in pieces:
                writing.result()
                writing = writer.submit(file.write, piece)
            writing.result()
        return name

    def swap_in(self, names: list[str]) -> list[Path]:
        """If one file cannot be replaced, the earlier set is put back."""
        folder, scratch = self.folder, self.scratch
        moves = [(folder / name, scratch / f"{name}.earlier") for name in names if (folder / name).exists()]
        moves += [(scratch / name, folder / name) for name in names]
        done = []
        try:
            for source, destination in moves:
                os.replace(source, destination)
                done.append((source, destination))
        except BaseException:
            for source, destination in reversed(done):
                os.replace(destination, source)
            raise
        return [folder / name for name in names]


@contextmanager
def staged(folder: Path) -> Iterator[Staging]:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Not `tempfile`: its folders are private, and on Windows a file keeps those rights when it is moved out.
        scratch = folder / f".ifcground-{secrets.token_hex(6)}"
        try:
            scratch.mkdir()
            yield Staging(folder, scratch)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        problem = Text(
            f"the outputs cannot be written ({error.strerror}: {Path(error.filename or folder).name})",
            f"无法写入输出文件（{reason_of(error).zh}：{Path(error.filename or folder).name}）",
        )
        raise InputError(
            str(folder),
            problem,
            Text("Choose another --out, or close the files that are open.", "请另选 --out，或关闭已打开的文件。"),
        ) from None
