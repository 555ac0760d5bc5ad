"""The one error that input can cause."""

import errno
import re
from collections.abc import Iterable

from schemas.text import Text, nearest

_PLACES = {
    r"\bline (\d+)": r"第 \1 行",
    r"\brow (\d+)": r"第 \1 行",
    r"\bcolumn (\d+)": r"第 \1 列",
    r"\boverride (\d+)": r"第 \1 条 override",
    r"\bdecision (\d+)": r"第 \1 条决定",
    r"(^|, )sheet ": r"\1工作表 ",
    r"^basis$": "设计依据",
    r", ": "，",
}
_SYSTEM = {
    errno.ENOENT: "文件或文件夹不存在",
    errno.EACCES: "没有权限，或正被其他程序占用",
    errno.EPERM: "没有权限",
    errno.EISDIR: "是文件夹，不是文件",
    errno.ENOTDIR: "路径中有一级不是文件夹",
    errno.EEXIST: "已有同名的文件",
    errno.EINVAL: "名称或参数无效",
    errno.ENAMETOOLONG: "名称过长",
    errno.ENOSPC: "磁盘已满",
    errno.EROFS: "磁盘为只读",
    errno.EIO: "磁盘读写出错",
    errno.EADDRINUSE: "端口已被占用",
    errno.EADDRNOTAVAIL: "不是本机的地址",
}


def place_in_chinese(place: str) -> str:
    for pattern, words in _PLACES.items():
        place = re.sub(pattern, words, place)
    return place


class InputError(Exception):
    """Input that cannot be used. It names the file, the place in it and the remedy.

    `place` is in English, as in "sheet Logs, row 4"; `said_in` translates those words.
    """

    def __init__(self, file: str, problem: Text, remedy: Text, place: str = "") -> None:
        super().__init__(file, problem, remedy, place)
        # The types keep our own errors in both languages; users' programs may give plain strings.
        self.texts = tuple(each if isinstance(each, Text) else Text.same(each) for each in (problem, remedy))
        self.file, self.problem, self.remedy, self.place = file, self.texts[0].en, self.texts[1].en, place

    def __str__(self) -> str:
        return self.said_in("en")

    def said_in(self, language: str) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        if language != "zh":
            return f"{where}: {self.problem}. {self.remedy}"
        return f"{place_in_chinese(where)}：{self.texts[0].zh}。{self.texts[1].zh}"


class Invalid(ValueError):
    """What is wrong with a value, for a reader that knows its file and place to make an `InputError` of."""

    def __init__(self, en: str, zh: str) -> None:
        super().__init__(en, zh)
        self.text = Text(en, zh)

    def __str__(self) -> str:
        return self.text.en


def reason_of(error: Exception, before: str | Text = "") -> Text:
    """An error's words, after the name of what they are about. A library's are marked as such in Chinese."""
    if isinstance(error, Invalid):
        text = error.text
    elif isinstance(error, OSError):
        said = error.strerror or str(error)
        text = Text(said, _SYSTEM.get(error.errno or 0, f"系统提示：{said}"))
    else:
        said = " ".join(str(error).split())
        text = Text(said, f"程序库提示：{said}")
    name = Text.same(before) if isinstance(before, str) else before
    return Text(f"{name.en}: {text.en}", f"{name.zh}：{text.zh}") if name.en else text


def suggestion(word: str, known: Iterable[str], otherwise: Text) -> Text:
    """The remedy for a word that is not known: its likely spelling, if there is one."""
    guess = nearest(word, known)
    return Text(f"Did you mean '{guess}'?", f"是否应为“{guess}”？") if guess else otherwise
