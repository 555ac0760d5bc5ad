"""Why a user's file is not TOML, and how to mend it. The parser speaks only English, and of syntax."""

import re
import unicodedata

from schemas.errors import InputError
from schemas.text import Text

_BY_THE_PARSERS_WORDS = {
    "Cannot (overwrite|declare|redefine|mutate)|Duplicate": Text(
        "Give each key and each [table] only once.", "每个键和每个 [表] 请只写一次。"
    ),
    "Unescaped|Invalid hex": Text(
        "Write each \\ in a text as \\\\, or put the text in single quotes.",
        "文字中的 \\ 请写成 \\\\，或改用单引号括起。",
    ),
    "Unclosed (array|inline)": Text(
        "Part the items with half-width commas, and close the bracket.", "请用半角逗号分隔各项，并补全括号。"
    ),
}
_UNANSWERED = Text(
    "Replace each ? with a value, or put a # before its line.", "请把每个 ? 换成取值，或在该行行首加 #。"
)
_LINE_ENDS = Text("Save it with the line ends of Windows or Unix.", "请以 Windows 或 Unix 的换行符另存。")


def not_toml(file: str, text: str, error: Exception, example: str) -> InputError:
    """`example` is a well-formed line of this kind of file."""
    place, letter = "", ""
    if at := re.search(r"line (\d+), column (\d+)", str(error)):
        line, column = int(at[1]), int(at[2])
        place, letter = (
            f"第 {line} 行第 {column} 列",
            text.split("\n")[line - 1].removesuffix("\r")[column - 1 : column],
        )
    problem = Text(f"it is not valid TOML: {error}", f"{place}不符合 TOML 格式")
    return InputError(file, problem, _remedy(text, str(error), letter, example))


def _remedy(text: str, said: str, letter: str, example: str) -> Text:
    if re.search(r"(?m)^[^#\n]*=[ \[]*\?", text):
        return _UNANSWERED
    if letter == "\r":
        return _LINE_ENDS
    if not letter.isascii() and unicodedata.category(letter)[0] in "PSZNC":
        shown = letter if letter.isprintable() else f"U+{ord(letter):04X}"
        return Text(
            f"It has the sign {shown} there. Retype quotes, signs, figures and spaces in plain ASCII: {example}.",
            f"该处是全角或特殊字符 {shown}。引号、符号、数字和空格请一律改用半角：{example}。",
        )
    otherwise = Text(
        f"Write one key = value on a line, with text in straight quotes: {example}.",
        f"请每行写一个“键 = 值”，文字用半角双引号括起：{example}。",
    )
    return next((remedy for words, remedy in _BY_THE_PARSERS_WORDS.items() if re.match(words, said)), otherwise)
