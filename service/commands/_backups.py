"""What `backup` and `restore` share."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from schemas.errors import InputError, reason_of
from schemas.text import Text, some

if TYPE_CHECKING:
    from service.store.backups import Contents


def run_and_report(action: "Callable[[], Contents]", file: Path, done: Text, language: str) -> None:
    """Exits with 1 if the store had lost a file, so that a nightly job is noticed."""
    from service.disk import is_disk_full
    from service.reports.terminal import printable
    from service.store.backups import Refused

    try:
        contents = action()
    except Refused as error:
        raise InputError(error.place, error.problem, error.remedy) from None
    except OSError as error:
        problem = Text(f"it cannot be used ({error.strerror})", f"无法使用（{reason_of(error).zh}）")
        remedy = Text("Check the path, and that this user may use it.", "请检查路径及访问权限。")
        if is_disk_full(error):
            problem = Text("the disk is full, and nothing was changed", "磁盘已满，未作任何更改")
            remedy = Text("Make room, or choose another disk.", "请腾出空间，或改用其他磁盘。")
        raise InputError(str(error.filename or file), problem, remedy) from None
    projects, revisions = contents.projects, contents.revisions
    counts = Text(f"Projects: {projects}. Revisions: {revisions}.", f"项目 {projects} 个，版本 {revisions} 个。")
    print(Text.join([done, counts])[language])
    if lost := printable(some(contents.lost, 20)):
        warning = Text(
            f"The store had lost these files, so the backup lacks them: {lost}. Sending a file again mends it.",
            f"存储中以下文件已丢失，备份中也没有：{lost}。重新上传该文件即可修复。",
        )
        print(warning[language], file=sys.stderr)
        raise typer.Exit(1)
