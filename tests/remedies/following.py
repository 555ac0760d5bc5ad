"""A bad input, its error in both languages, and the input as the remedy leaves it."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import pytest

from schemas.errors import InputError

_NOT_PROSE = re.compile(r"`.*?`|'.*?'|“.*?”|(系统|程序库|数据库)提示：.*|\n.*|Unique Name")


@dataclass(frozen=True)
class Case:
    """`advice` is words of the Chinese error, and `mended` does what they say."""

    advice: str
    bad: Callable[[], object]
    mended: Callable[[], object]

    def error(self):
        with pytest.raises(InputError) as raised:
            self.bad()
        return raised.value

    def follow(self):
        error = self.error()
        english, chinese = error.said_in("en"), error.said_in("zh")
        assert error.file and english.startswith(error.file) and error.problem and error.remedy, english
        assert all(re.search("[\u4e00-\u9fff]", each.zh) for each in error.texts), chinese
        assert self.advice in chinese, chinese
        assert not re.search(
            r"[a-z]{2,} [a-z]{2,}|\b(line|row|sheet) \d", _NOT_PROSE.sub("", chinese.removeprefix(error.file + "："))
        ), chinese
        self.mended()
