"""The applied loads of an IFC structural analysis model. They are input to an analysis, so they are named and not read."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from ifc_io.model.claims import FOUNDATIONS
from ifc_io.model.document import Document, text_of
from schemas.basis import Basis
from schemas.elements import Element
from schemas.loads import declared_case
from schemas.results import Notice
from schemas.text import Text, some

_NO_CASE = "actions"


@dataclass(frozen=True, slots=True)
class AppliedAction:
    """`on` are the keys of the elements that it loads, unless the model's reactions hold it already."""

    file: str
    case: str
    on: tuple[tuple[int, int], ...]


def find_actions(document: Document, basis: Basis) -> list[AppliedAction]:
    if not (actions := document.all("IfcStructuralAction")):
        return []
    items = {each[5].id(): each[4] for each in document.all("IfcRelConnectsStructuralActivity") if each[5] and each[4]}
    cases = {
        member.id(): text_of(each[6][2])
        for each in document.all("IfcRelAssignsToGroup")
        if each[6] is not None and each[6].is_a("IfcStructuralLoadGroup")
        for member in each[4] or ()
    }
    stands_for = {} if document.all("IfcStructuralReaction") else _physical_elements(document)
    found = []
    for action in actions:
        case, item = cases.get(action.id()) or _NO_CASE, items.get(action.id())
        on: list[int] = []
        if item is not None and declared_case(case, basis).get("kind") != "ignore":
            on = [item.id()] if item.is_a("IfcElement") else stands_for.get(item.id(), [])
        found.append(AppliedAction(document.name, case, tuple((document.index, key) for key in on)))
    return found


def _physical_elements(document: Document) -> dict[int, list[int]]:
    """For each item of the analysis model, the elements that it stands for. Exporters link them either way round."""
    pairs = [(each[4], each[5]) for each in document.all("IfcRelConnectsStructuralElement")]
    pairs += [(each[6], other) for each in document.all("IfcRelAssignsToProduct") for other in each[4] or ()]
    found = defaultdict(list)
    for one, other in filter(all, pairs):
        found[one.id()].append(other.id())
        found[other.id()].append(one.id())
    return found


def action_notices(actions: Sequence[AppliedAction], elements: Sequence[Element]) -> list[Notice]:
    """An action on a foundation is in no column's forces, so it keeps the run from passing."""
    if not actions:
        return []
    foundations = {(each.identity.model, each.identity.step_id): each for each in elements if each.kind in FOUNDATIONS}
    direct = [action for action in actions if not foundations.keys().isdisjoint(action.on)]
    others = [action for action in actions if foundations.keys().isdisjoint(action.on)]
    notices = []
    if direct:
        names = some(
            dict.fromkeys(foundations[key].placed_label for each in direct for key in each.on if key in foundations)
        )
        cases = some(dict.fromkeys(action.case for action in direct))
        en = (
            f"The cases {cases} load the foundations {names} with IfcStructuralAction, which is not read. Give these "
            'loads in a table or in Geotech_Load, and then give the cases kind = "ignore" in [[loads.cases]]. The '
            "loads that you give need other case names."
        )
        zh = (
            f"工况 {cases} 以 IfcStructuralAction 作用于基础 {names}，该类荷载不予读取。请改用荷载表或 Geotech_Load 给出"
            '（另取工况名），再在 [[loads.cases]] 中对原工况指定 kind = "ignore"。'
        )
        notices.append(Notice.of("load-uncarried", Text(en, zh), blocking=True))
    if others:
        files = some(dict.fromkeys(action.file for action in others))
        cases = some(dict.fromkeys(action.case for action in others))
        en = (
            f"{files}: the applied loads (IfcStructuralAction) of the cases {cases} are not read. Confirm that the "
            "reactions or loads given for the foundations include them."
        )
        zh = f"{files}：工况 {cases} 的外加荷载（IfcStructuralAction）未予读取。请确认所给的基础反力或荷载已包含这些荷载。"
        notices.append(Notice.of("left-out-load", Text(en, zh)))
    return notices
