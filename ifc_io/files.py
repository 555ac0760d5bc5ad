"""A user's file, read once."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from schemas.errors import InputError, reason_of
from schemas.results import InputFile
from schemas.text import Text


@dataclass(frozen=True, slots=True)
class File:
    """`name` is what messages and reports call it; it is never used as a path."""

    name: str
    data: bytes

    def summary(self, role: str) -> InputFile:
        return InputFile(role, self.name, hashlib.sha256(self.data).hexdigest())


def too_large(name: str, limit: int) -> InputError:
    return InputError(
        name,
        Text(f"it is larger than the limit of {limit >> 20} MB", f"超过 {limit >> 20} MB 的上限"),
        Text("Export only what the check needs.", "请只导出验算所需的内容。"),
    )


def load(source: File | Path | str, limit: int) -> File:
    if not isinstance(source, File):
        path = Path(source)
        try:
            if path.stat().st_size > limit:
                raise too_large(path.name, limit)
            with path.open("rb") as stream:
                source = File(path.name, stream.read() if path.is_file() else stream.read(limit + 1))
        except OSError as error:
            why = reason_of(error)
            problem = Text(f"it cannot be read ({why.en})", f"无法读取（{why.zh}）")
            raise InputError(
                str(path),
                problem,
                Text("Check the path, and close it in other programs.", "请检查路径，并在其他程序中关闭该文件。"),
            ) from None
    if len(source.data) > limit:
        raise too_large(source.name, limit)
    if source.data.startswith(b"version https://git-lfs.github.com/spec/"):
        remedy = Text(
            "Run `git lfs pull`, or check out with `lfs: true`.", "请运行 `git lfs pull`，或检出时设置 `lfs: true`。"
        )
        raise InputError(
            source.name, Text("it is only a Git LFS pointer to the file", "只是该文件的 Git LFS 指针"), remedy
        )
    return source
