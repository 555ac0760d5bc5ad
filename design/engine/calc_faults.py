"""What is wrong with the JSON or parameters of a calculation or request, in both languages. pydantic speaks only English."""

from collections.abc import Sequence

from pydantic_core import ErrorDetails

from schemas.errors import reason_of
from schemas.text import Text

_MOST = 8
_CHINESE = {
    "missing": "缺少该项",
    "extra": "无法识别该项",
    "unexpected": "无法识别该项",
    "greater_than_equal": "不得小于 {ge}",
    "greater_than": "应大于 {gt}",
    "less_than_equal": "不得大于 {le}",
    "less_than": "应小于 {lt}",
    "too_short": "至少应有 {min_length} 项",
    "too_long": "至多只能有 {max_length} 项",
    "literal": "应为 {expected}",
    "enum": "应为 {expected}",
    "finite": "应为有限的数值",
    "float": "应为数值",
    "int": "应为整数",
    "bool": "应为 true 或 false",
    "string_too_short": "至少应有 {min_length} 个字符",
    "string_too_long": "至多只能有 {max_length} 个字符",
    "string": "应为文字",
    "list": "应为方括号括起的列表",
    "tuple": "应为方括号括起的列表",
    "dict": "应为花括号括起的对象",
    "model": "应为花括号括起的对象",
    "dataclass": "应为花括号括起的对象",
}
"""By the beginning of pydantic's type of error; the first that fits."""


def faults_of(errors: Sequence[ErrorDetails]) -> Text:
    faults = list(map(_fault, errors[:_MOST]))
    return Text("; ".join(each.en for each in faults), "；".join(each.zh for each in faults))


def _fault(details: ErrorDetails) -> Text:
    place, context = ".".join(map(str, details["loc"])), details.get("ctx", {})
    if details["type"] == "value_error":
        return reason_of(context["error"], place)
    words = next((zh for start, zh in _CHINESE.items() if details["type"].startswith(start)), "取值的形式不对")
    en, zh = details["msg"][:1].lower() + details["msg"][1:], words.format(**context).replace("' or '", "' 或 '")
    return Text(f"{place}: {en}", f"{place}：{zh}") if place else Text(en, zh)
