"""Foundations, columns and walls that the model marks as carrying nothing."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from ifc_io.model.bases_by_place import Key, key_of
from ifc_io.model.claims import BASES, BEARS_ANYWAY, FOUNDATIONS
from ifc_io.model.neighbours import STEMS, PlanIndex, of_kind
from ifc_io.model.reader import Model
from schemas.basis import Basis
from schemas.elements import Element
from schemas.results import Notice
from schemas.text import Text, some

_GROUPS = dict.fromkeys(BASES, "base") | {
    kind: kind for kind in ("pile", "caisson", "treatment_column", "tie_down", *STEMS)
}


def find_idle(
    elements: Sequence[Element], models: Sequence[Model], loaded: Collection[Key], basis: Basis
) -> tuple[list[Element], list[Notice]]:
    """Those to leave out. `loaded` are the keys of those that the model gives a load, which bear whatever it says."""
    statuses = [model.leftovers.candidates.statuses for model in models]
    if not any(each.bears or each.temporary for each in statuses) and not _is_mentioned(basis, elements):
        return [], []
    stated = {
        each: basis.stated("load_bearing", each.identity, each.kind, each.settings)
        for each in elements
        if each.kind in _GROUPS
    }
    groups: dict[tuple[int, str], dict[Element, bool | None]] = defaultdict(dict)
    for each in stated:
        model, step_id = key_of(each)
        groups[model, _GROUPS[each.kind]][each] = statuses[model].bears.get(step_id)
    idle, doubted, by_default = [each for each, bears in stated.items() if bears is False], [], []
    for (model, group), flags in groups.items():
        marked = [each for each, bears in flags.items() if bears is False and stated[each] is None]
        marked = [each for each in marked if group == "pile" or key_of(each) not in loaded]
        # Tekla writes false on every part, and Revit on every wall, unless the modeller says otherwise.
        if any(flags.values()) or (group not in STEMS and None in flags.values()):
            idle += marked
        elif group == "pile" and any(statuses[model].bears.values()):
            doubted += marked
        elif group not in STEMS:
            by_default += marked
    temporary = {each for each in stated if each.identity.step_id in statuses[each.identity.model].temporary}
    idle += _under_permanent([e for e in stated if e in temporary and stated[e] is None], temporary, elements)
    idle = list(dict.fromkeys(idle))
    return idle, _notices(idle, doubted, by_default)


def _is_mentioned(basis: Basis, elements: Sequence[Element]) -> bool:
    sources = [basis.settings, basis.from_model, *(each.settings for each in basis.overrides)]
    sources += [each.settings for each in elements]
    return any("load_bearing" in each for each in sources)


def _under_permanent(chosen: list[Element], temporary: set[Element], elements: Sequence[Element]) -> list[Element]:
    """The temporary piles whose heads reach only bases that stay. A crane's base keeps its own."""
    found = []
    for pile, bases in PlanIndex(of_kind(elements, *BASES)).touching_each(of_kind(chosen, "pile")).items():
        over = [base for base in bases if abs(base.shape.z_bottom - pile.shape.z_top) <= base.shape.height + 0.3]
        if over and temporary.isdisjoint(over):
            found.append(pile)
    return found


def _notices(idle: list[Element], doubted: list[Element], by_default: list[Element]) -> list[Notice]:
    notices = []
    if names := some((each.placed_label for each in sorted(idle, key=lambda each: each.kind not in FOUNDATIONS)), 30):
        en = f"These are marked as not load-bearing, or as temporary under a permanent base, so they carry nothing: {names}."
        zh = f"以下构件被标记为非承重，或为永久基础下的临时桩，不计其承载作用：{names}。"
        notices.append(Notice.of("not-load-bearing", Text.join([Text(en, zh), BEARS_ANYWAY])))
    if names := some((each.label for each in doubted), 12):
        en = (
            f"Every pile has LoadBearing = false, though other elements have true: {names}. "
            "Say whether they carry load, with `load_bearing = true` or `false` in an override."
        )
        zh = f"所有桩的 LoadBearing 均为 false，而其他构件为 true：{names}。请在 override 中以 `load_bearing = true` 或 `false` 说明其是否承重。"
        notices.append(Notice.of("not-load-bearing", Text(en, zh), blocking=True, named=doubted))
    if names := some(dict.fromkeys(each.label for each in by_default)):
        en = f"LoadBearing is false on all foundations of a kind ({names}), as some programs write by default. They are checked."
        zh = f"同类基础的 LoadBearing 全部为 false（{names}），视为导出程序的默认值，仍予验算。"
        notices.append(Notice.of("load-bearing-unset", Text(en, zh)))
    return notices
