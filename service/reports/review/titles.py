"""The review page's sentences, in which a Chinese reader gets titles in place of keys and English choices."""

from typing import Any

from schemas.results import Check
from schemas.text import Text
from service.reports.book.plain_words import BookWording
from service.reports.digest import Digest
from service.reports.wording import Wording


class TitledWording(Wording):
    """The keys that a basis file takes stand in the table of questions."""

    def __init__(self, language: str, digest: Digest) -> None:
        super().__init__(language, digest.placed_names)
        self._book = BookWording(language, digest.names_and_marks, placed=digest.placed_names)

    def message(self, of: Any) -> str:
        is_plain = not self.is_chinese or (isinstance(of, Check) and of.status == "pass")
        return self._book.with_marks(super().message(of), of) if is_plain else self._book.message(of)

    def say(self, text: Text) -> str:
        return self._book.say(text) if self.is_chinese else super().say(text)

    def sentence(self, text: Text) -> str:
        return self._book.sentence(text) if self.is_chinese else super().sentence(text)
