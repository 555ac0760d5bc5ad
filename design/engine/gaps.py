"""Notices of what a run left unchecked."""

from collections import defaultdict

from design.engine.site import Site
from schemas import vocabulary
from schemas.results import ElementResult, LeftOut
from schemas.text import Text, some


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
        if (
            "checks" in element.settings
            and (scope := site.settings_of(element).find("checks"))
            and scope.origin == "model"
        ):
            if any(site.basis.covers(family) and family not in scope.value for family in vocabulary.families()):
                names[scope.value].append(element.placed_label)
    for families, listed in names.items():
        titles = "、".join(vocabulary.families()[family].zh for family in families)
        en = f"Geotech_Design limits the scope of {some(listed)} to: {', '.join(families)}."
        site.notify("left-out-by-model", Text(en, f"Geotech_Design 将 {some(listed)} 的验算范围限定为：{titles}。"))
