"""What the baseline checked and this run does not, because less is asked or given.

A check that ceased to apply to a changed design is no loss, nor is an element that was deleted from the model.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from design.clauses.steps import plain
from schemas.loads import CASE_KINDS
from schemas.results import Check, ElementResult, Ignored, Results
from schemas.text import Text, some
from service.diff.labels import Labels
from service.diff.matching import Matching, family_of, match
from service.reports.wording import Wording

_OUT_OF_SCOPE = Text("no check in scope applies to it any more", "已不在验算范围内")
_CHINESE = Wording("zh")
_IGNORED = Text("it is taken out with a `kind`", "已被指定为不参与验算")
_UNREAD = Text("it is still in the model, but is not checked", "仍在模型中，但未予验算")
_NARROWED = Text("the scope is narrower", "验算范围缩小")
_WAITING = Text("checks that were made now wait for an input", "原已完成的验算现缺少输入")
_RECORDS = Text("records are withheld", "缺少原有的现场记录")
_NOT_RUN = Text("a clause is no longer run", "有条文不再验算")
_TABLES = {"loads": Text("load", "荷载"), "boreholes": Text("borehole", "钻孔"), "soils": Text("soil", "土层参数")}


@dataclass(frozen=True, slots=True)
class Loss:
    """An element, or the site, that has lost coverage for one reason. `checks` are the clauses that are gone, if any."""

    global_id: str
    name: str
    kind: str
    reason: str
    reason_zh: str
    checks: tuple[str, ...]
    label: str = ""


def _has_records(check: Check) -> bool:
    return check.family == "monitoring" or any(given.origin == "record" for given in check.working.inputs)


class Coverage:
    def __init__(self, old: Results, new: Results, matching: Matching) -> None:
        self.old, self.new, self.matching = old, new, matching
        self._label = Labels(old, new)
        before, after = (Counter(each.role for each in run.inputs) for run in (old, new))
        self._fewer = set(before - after)

    def losses(self, old: ElementResult, heirs: Sequence[ElementResult]) -> list[Loss]:
        """`heirs` are what the element has become, its own later self first."""
        found: dict[Text, dict[str, None]] = {}
        if heirs or old.geometry is None:
            for reason, check in self._of_checks(old, heirs):
                found.setdefault(reason, {})[check.id] = None
            if heirs and _WAITING not in found:
                found |= {reason: {} for reason in self._of_inputs(old, heirs)}
        elif reason_gone := self._why_gone(old):
            found[reason_gone] = dict.fromkeys(check.id for check in old.checks)
        known = heirs[0] if heirs else old
        return [
            Loss(known.global_id, known.name, known.kind, why.en, why.zh, tuple(ids), self._label(known))
            for why, ids in found.items()
        ]

    def _of_checks(self, old: ElementResult, heirs: Sequence[ElementResult]) -> Iterator[tuple[Text, Check]]:
        made: dict[str, list[Check]] = {}
        for heir in heirs:
            for check in heir.checks:
                made.setdefault(check.id, []).append(check)
        counts = Counter(check.id for check in old.checks)
        waited = {check.id for check in old.checks if check.status == "not_checked"}
        for check in old.checks:
            if not (now := made.get(check.id)):
                if reason := self._why_dropped(check, old, heirs):
                    yield reason, check
            elif check.status == "not_checked":
                continue
            elif check.id not in waited and any(each.status == "not_checked" and not each.decision for each in now):
                yield _WAITING, check
            elif _has_records(check) and _has_lost_records(check, counts[check.id], now):
                yield _RECORDS, check

    def _why_dropped(self, check: Check, old: ElementResult, heirs: Sequence[ElementResult]) -> Text | None:
        new = heirs[0] if heirs else None
        own = new.scope if new else None
        was, now = old.scope or self.old.scope, own or self.new.scope
        if check.family not in own.families if own else check.family in self.new.scope.families_left_out:
            return _NARROWED
        if standards := [name for name in was.standards if name not in now.standards]:
            return Text(f"it is no longer checked to {some(standards)}", f"不再按 {some(standards)} 验算")
        if self._may_be_narrowed and not any(each.family == check.family for heir in heirs for each in heir.checks):
            return _NARROWED
        if _has_records(check) and (check.status != "not_checked" or "records" in self._fewer):
            return _RECORDS
        if check.status == "not_checked":
            return None
        if new and family_of(new.kind) != family_of(old.kind):
            return Text(f"its kind is now {new.kind}", f"类别已改为{_CHINESE.kind(new.kind)}")
        if check.id in self._awaited and new and not any(each.decision for each in new.checks):
            return _WAITING
        if table := next((name for name in _TABLES if name in self._fewer), None):
            if check.id not in self._clauses_made:
                return _missing(table)
        if settings := self._excusing.get(check.id):
            if check.status == "fail" or "grade" in settings:
                return Text(f"a clause no longer applies, as {some(settings)} changed", f"因 {some(settings)} 改变，有条文不再适用")  # fmt: skip
        is_unaccounted = self._excusing and check.id not in self._excusing and check.id not in self._clauses_made
        return _NOT_RUN if is_unaccounted and (new is None or new.kind == old.kind) else None

    def _of_inputs(self, old: ElementResult, heirs: Sequence[ElementResult]) -> Iterator[Text]:
        """Checks that are all still made may have less to go on."""
        if not any(check.status != "not_checked" for check in old.checks):
            return
        cap = self._caps.get(old.cap or "")
        carrier, carriers = (cap, self.matching.heirs_of(cap)) if cap and not old.loads else (old, heirs)
        if not carriers:
            return
        if gone := self._lost_combinations(old, carrier, carriers):
            yield Text(f"loads are missing: {some(gone)}", f"缺少荷载组合：{some(gone)}")
        if holes := [hole for hole in (carrier.ground.boreholes if carrier.ground else ()) if hole in self._lost_holes]:
            yield Text(f"boreholes are missing: {some(holes)}", f"缺少钻孔：{some(holes)}")
        if "soils" in self._fewer and self._are_soils_changed:
            yield _missing("soils")

    def _lost_combinations(
        self, old: ElementResult, carrier: ElementResult, heirs: Sequence[ElementResult]
    ) -> list[str]:
        """Combinations may be renamed, and mild ones dropped. A kind, a table or one that failed may not go unseen."""
        loads = [load for heir in heirs for load in heir.loads]
        if not loads and any(check.status != "not_checked" and check.combination for h in heirs for check in h.checks):
            return []  # Another member of its foundation shows the loads now.
        names = {(load.combination, load.kind) for load in loads}
        before, after = Counter(load.kind for load in carrier.loads), Counter(kind for _, kind in names)
        failed = {check.combination for check in old.checks if check.status == "fail"}
        if not before.keys().isdisjoint(CASE_KINDS):  # Of the combinations made from cases, only some may be listed.
            failed = {load.combination for load in carrier.loads if load.kind in CASE_KINDS}
        return [
            load.combination
            for load in carrier.loads
            if (load.combination, load.kind) not in names and after[load.kind] < before[load.kind]
            if not after[load.kind] or "loads" in self._fewer or load.combination in failed
        ]

    @cached_property
    def _caps(self) -> dict[str, ElementResult]:
        return {each.global_id: each for each in self.old.elements if not each.cap}

    @cached_property
    def _lost_holes(self) -> set[str]:
        """Those with neither a namesake nor a hole in their place."""
        used, earlier = (
            [hole for hole in run.boreholes if hole.id not in (run.basis.get("boreholes.ignore") or ())]
            for run in (self.new, self.old)
        )
        ids, places = {hole.id for hole in used}, {(round(hole.x_m), round(hole.y_m)) for hole in used}
        if len(used) >= len(earlier):
            return set()
        return {hole.id for hole in earlier if hole.id not in ids and (round(hole.x_m), round(hole.y_m)) not in places}

    @cached_property
    def _are_soils_changed(self) -> bool:
        old, new = ({soil.layer: soil.values for soil in run.soils} for run in (self.old, self.new))
        return old != new

    @cached_property
    def _clauses_made(self) -> set[str]:
        return {check.id for each in self.new.subjects for check in each.checks}

    @cached_property
    def _awaited(self) -> set[str]:
        """Of the rules that newly wait for one input, an element shows only the first."""
        asked = {each.name for each in self.old.questions}
        return {id for each in self.new.questions if each.required and each.name not in asked for id in each.checks}

    @cached_property
    def _excusing(self) -> dict[str, list[str]]:
        """By clause that does not apply somewhere: the changed settings that its reason read.

        A reason that rests on a shared analysis lists no facts, and may have read any of them.
        """
        old, new = plain(self.old.basis), plain(self.new.basis)
        changed = {name for name in old if old[name] != new.get(name)}
        overrides = [basis.get("override", ()) for basis in (old, new)]
        for each in (*overrides[0], *overrides[1]):
            if each not in overrides[0] or each not in overrides[1]:
                changed |= each.keys()
        found: dict[str, list[str]] = {}
        for entry in self.new.not_applicable:
            names = found.setdefault(entry.id, [])
            read = [fact.name for fact in entry.facts] or sorted(changed - {"match"})
            names += [name for name in dict.fromkeys(read) if name in changed and name not in names]
        return found

    @cached_property
    def _may_be_narrowed(self) -> bool:
        """Results of the first release do not give an element's own scope, but show that some scope has changed."""
        if self.new.not_applicable:
            return False
        old, new = (
            [each for each in plain(run.basis).get("override", ()) if each.keys() & {"checks", "standard"}]
            + [each.message for each in run.notices if each.code == "left-out-by-model"]
            for run in (self.old, self.new)
        )
        return old != new

    def _why_gone(self, element: ElementResult) -> Text | None:
        if id(element) in self._left_out:
            return _OUT_OF_SCOPE
        whole, _, piece = element.global_id.partition("#")
        for reason, (ids, names) in self._unchecked.items():
            if whole in ids or element.name.removesuffix(f" #{piece}") in names:
                return reason
        shape = element.geometry
        if whole in self._noticed or (shape and _spot((*shape.centroid_xy_m, shape.z_top_m)) in self._unread_spots):
            return _UNREAD
        if "model" in self._fewer or element.model not in self._survivors[0]:
            models = [each.name for each in self.old.inputs if each.role == "model"]
            name = models[element.model] if element.model < len(models) else ""
            return Text(
                f"its model {name} is missing, or no longer holds it", f"缺少其所在的模型 {name}，或其中已无该构件"
            )
        if family_of(element.kind) not in self._survivors[1] and element.cap not in self._survivors[2]:
            return Text(
                f"no element of the kind {element.kind} is left", f"已没有类别为{_CHINESE.kind(element.kind)}的构件"
            )
        return None

    @cached_property
    def _left_out(self) -> set[int]:
        outside = [
            ElementResult(each.global_id, each.name, each.kind, "not_checked", each.geometry, {}, ())
            for each in self.new.scope.elements_left_out
        ]
        gone = replace(self.old, elements=tuple(self.matching.removed))
        return {id(before) for before, _ in match(gone, replace(self.new, elements=tuple(outside))).pairs}

    @cached_property
    def _unchecked(self) -> dict[Text, tuple[set[str], set[str]]]:
        old, new = self.old.scope, self.new.scope
        return {
            _IGNORED: _listed(old.elements_ignored, new.elements_ignored),
            _UNREAD: _listed(old.elements_unrecognised, new.elements_unrecognised),
        }

    @cached_property
    def _unread_spots(self) -> set[tuple[float, ...]]:
        old, new = ({_spot(each.top_m) for each in run.scope.elements_unrecognised} for run in (self.old, self.new))
        return new - old

    @cached_property
    def _noticed(self) -> set[str | None]:
        return {each.global_id for each in self.new.notices if each.code != "duplicate"}

    @cached_property
    def _survivors(self) -> tuple[set[int], set[str], set[str]]:
        """The earlier models and GlobalIds of which something is left, around the kinds that there are now."""
        kept = [each for each in self.old.elements if self.matching.heirs_of(each)]
        kinds = {family_of(each.kind) for each in self.new.elements}
        return {each.model for each in kept}, kinds, {each.global_id for each in kept}


def _spot(point: Sequence[float]) -> tuple[float, ...]:
    return tuple(round(round(each, 3), 1) for each in point)


def _listed(old: Sequence[Ignored], new: Sequence[Ignored]) -> tuple[set[str], set[str]]:
    """The GlobalIds of all that are listed, and the names of those that newly are."""
    before, after = (Counter(each.name for each in listed) for listed in (old, new))
    return {each.global_id for each in new}, set(after - before) - {""}


def _missing(role: str) -> Text:
    return Text(f"a {_TABLES[role].en} table is missing", f"缺少{_TABLES[role].zh}表")


def _has_lost_records(old: Check, parts: int, now: list[Check]) -> bool:
    """Records are only ever added to, so fewer points or tests mean that some are withheld."""
    if len(now) < parts or not any(map(_has_records, now)):
        return True
    return old.family == "monitoring" and parts == 1 and len(now[0].cases or "1") < len(old.cases)
