"""Notices of what a run left unchecked."""

from collections import Counter, defaultdict

from design.clauses.outcomes import NotChecked
from design.engine.site import Site
from schemas import vocabulary
from schemas.elements import Element
from schemas.results import ElementResult, LeftOut, Notice
from schemas.text import Text, some


class Waiting:
    """The checks that could not be made, by cause, so that each cause is reported once."""

    def __init__(self) -> None:
        self._counts: Counter[tuple[str, Text]] = Counter()
        self._first: dict[tuple[str, Text], str] = {}

    def add(self, reason: NotChecked, element: Element) -> None:
        self._counts[reason.code, reason.cause] += 1
        self._first.setdefault((reason.code, reason.cause), element.global_id)

    def include(self, other: "Waiting") -> None:
        self._counts += other._counts
        self._first = other._first | self._first

    def notify(self, site: Site) -> None:
        for (code, cause), count in self._counts.most_common():
            waits = "1 check waits" if count == 1 else f"{count:,} checks wait"
            text = Text(f"{cause.en} {waits} for it.", f"{cause.zh}{count:,} 项验算因此未完成。")
            site.notices[Notice.of(code, text, self._first[code, cause] if count == 1 else None)] = None


def give_scope_notices(site: Site, subjects: list[ElementResult], left_out: list[LeftOut]) -> None:
    names = defaultdict(list)
    for each in left_out:
        names[each.kind].append(each.name.strip() or each.global_id)
    for kind, listed in names.items():
        en = f"No check in scope applies to {len(listed)} of kind '{kind}': {some(dict.fromkeys(listed))}."
        zh = f"{len(listed)} 个{vocabulary.kinds()[kind].title.zh}不在验算范围内：{some(dict.fromkeys(listed))}。"
        site.notify("left-out", Text(en, zh))
    _report_own_scopes(site)
    if not any(subject.checks for subject in subjects):
        en = "Nothing was checked. `ifcground inspect` shows what was recognised; the basis can say what an element is."
        zh = "未进行任何验算。`ifcground inspect` 可查看识别结果；可在设计依据中指定构件类别。"
        site.notify("nothing-checked", Text(en, zh), blocking=True)


def _report_own_scopes(site: Site) -> None:
    """The results repeat the basis, but not a scope that an element's property set narrows."""
    names = defaultdict(list)
    for element in site.elements:
        if "checks" in element.settings and (scope := site.settings_of(element)["checks"])[1] == "model":
            if any(site.basis.covers(family) and family not in scope[0] for family in vocabulary.families()):
                names[scope[0]].append(element.label)
    for families, listed in names.items():
        titles = "、".join(vocabulary.families()[family].zh for family in families)
        en = f"Geotech_Design limits the scope of {some(listed)} to: {', '.join(families)}."
        site.notify("left-out-by-model", Text(en, f"Geotech_Design 将 {some(listed)} 的验算范围限定为：{titles}。"))
