"""Why an element's results changed.

Causes come from what the results record of every check, so a new check is explained with no change here.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain

import shapely

from design.clauses.steps import plain
from schemas import vocabulary
from schemas.results import Check, ElementResult, Results
from schemas.text import Text, some
from service.diff import differences
from service.diff.differences import CHINESE, FORCES, Difference, InputKey, arrow, share_of, worded
from service.diff.labels import Labels
from service.diff.matching import Matching

_MOST_NEIGHBOURS, _MOST_PILE_EDITS = 2, 6
_TOLD_BY_GROUND = ("ground level", "water level")
_STATED = ("table", "basis", "record", "default")
_SCOPE = ("standard", "checks", "grade")
NEIGHBOUR = Text("neighbour", "相邻构件")
_ADDED, _REMOVED = Text("added", "新增"), Text("removed", "已删除")


def _about(role: Text, names: str, cause: Text) -> Text:
    return Difference(f"{role.en} {names}: {cause.en}", f"{role.zh} {names}：{cause.zh}", share_of(cause))


class Causes:
    def __init__(self, old: Results, new: Results, matching: Matching) -> None:
        self.old, self.new, self.matching = old, new, matching
        self._label = Labels(old, new)
        self.edits = {id(b): list(chain(*self._edit_groups(a, b))) for a, b in matching.pairs}
        self._pair_of = {after.global_id: (before, after) for before, after in matching.pairs}

    def of(self, old: ElementResult, new: ElementResult, leading: Check | None) -> list[Text]:
        """What was edited: first what the `leading` check read, and of that the greatest change first."""
        before, after = differences.inputs_of(old), differences.inputs_of(new)
        declared = self._declared(before.keys() | after.keys(), old, new)
        # Each group is one edit, with the name of its input if only some checks read it.
        groups: list[tuple[str | None, list[Text]]] = []
        if self.edits.get(id(new)):
            groups += [(None, texts) for texts in self._edit_groups(old, new)]
        ground = self._of_ground(old, new)
        if ("water_level", "") in declared:  # The level under each element only repeats the setting.
            ground = [text for text in ground if not text.en.startswith("water level")]
        groups += [(None, list(self._of_group(new))), (None, ground)]
        groups += [
            (None if name in (*_SCOPE, "water_level", "") else name, [text]) for (name, _), text in declared.items()
        ]
        combinations = {load.combination for load in self._carrier(old, new)[1].loads}
        derived = []
        for given, text in differences.of_inputs(before, after):
            is_load = given.name in FORCES and not combinations.isdisjoint((given.of, given.of.rpartition(" × ")[2]))
            if is_load or (given.name, given.of) in declared:
                continue
            is_set = given.name in vocabulary.settings() and given.origin != "standard"
            if (given.origin not in _STATED and not is_set) or given.name in _TOLD_BY_GROUND:
                derived.append((given.origin == "derived", text))
            else:
                groups.append((given.name, [text]))
        read = {None, *(given.name for given in leading.working.inputs)} if leading else {None}
        groups.sort(key=lambda group: (group[0] not in read, -max(map(share_of, group[1]), default=0.0)))
        if not (found := [text for _, texts in groups for text in texts]):
            found = self._of_neighbours(new)
            # A computed input is an effect, worth naming only where no edit is.
            found += [text for is_computed, text in derived if not (is_computed and found)][:3]
        if self.old.version != self.new.version:
            found.append(arrow(Text("program version", "程序版本"), self.old.version, self.new.version))
        return list(dict.fromkeys(found))

    def _edit_groups(self, old: ElementResult, new: ElementResult) -> tuple[list[Text], list[Text]]:
        kinds = (worded(each.kind, CHINESE.kind(each.kind)) for each in (old, new))
        kind = [arrow(Text("kind", "类别"), next(kinds), next(kinds))] if old.kind != new.kind else []
        return [*kind, *differences.of_geometry(old.geometry, new.geometry)], differences.of_loads(old, new)

    def _carrier(self, old: ElementResult, new: ElementResult) -> tuple[ElementResult, ElementResult]:
        return self._pair_of.get(new.cap or "", (old, new))

    def _of_ground(self, old: ElementResult, new: ElementResult) -> list[Text]:
        old, new = self._carrier(old, new)
        return differences.of_ground(old.ground, new.ground)

    @cached_property
    def _pile_edits(self) -> dict[str, dict[Text, list[str]]]:
        """By cap, each edit with the piles that it was made to."""
        renamed = {before.global_id: after.global_id for before, after in self.matching.pairs}
        found: dict[str, dict[Text, list[str]]] = defaultdict(lambda: defaultdict(list))
        for before, after in self.matching.pairs:
            earlier_cap = renamed.get(before.cap or "")
            for text in self.edits[id(after)] if earlier_cap == after.cap else [_ADDED]:
                found[after.cap or ""][text].append(self._label(after))
            if earlier_cap != after.cap:
                found[earlier_cap or ""][_REMOVED].append(self._label(before))
        for pile in self.matching.added:
            found[pile.cap or ""][_ADDED].append(self._label(pile))
        for pile in self.matching.removed:
            found[renamed.get(pile.cap or "", "")][_REMOVED].append(self._label(pile))
        found.pop("", None)
        return found

    def _of_group(self, element: ElementResult) -> Iterator[Text]:
        if pair := self._pair_of.get(element.cap or ""):
            yield from (_about(Text("cap", "承台"), self._label(pair[1]), text) for text in self.edits[id(pair[1])])
        own, by_piles = self.edits.get(id(element), ()), defaultdict(list)
        for text, names in self._pile_edits.get(element.cap or element.global_id, {}).items():
            if not element.cap or text not in own:
                by_piles[tuple(names)].append(text)
        for piles, texts in list(by_piles.items())[:_MOST_PILE_EDITS]:
            en, zh = ", ".join(each.en for each in texts), "，".join(each.zh for each in texts)
            edits = Difference(en, zh, max(map(share_of, texts)))
            yield _about(Text("piles" if len(piles) > 1 else "pile", "桩"), some(piles, 4), edits)

    @cached_property
    def _settings(self) -> dict[str, Text]:
        old, new, terms = plain(self.old.basis), plain(self.new.basis), vocabulary.settings()
        found = {}
        for name in {**old, **new}:
            term = terms.get(name)
            a, b = (each.get(name, plain(term.default) if term else None) for each in (old, new))
            if a != b and not name.startswith("project."):
                is_long = name == "override" or (term and term.type in ("tables", "points"))
                title = CHINESE.short_title(term) if term else "分组取值" if name == "override" else name
                changed = Text(f"`{name}` of the basis changed", f"设计依据中的{title}改变")
                if term and (term.choices or term.type == "flag"):
                    a, b = (worded(each, CHINESE.setting(name, each)) for each in (a, b))
                found[name] = changed if is_long else arrow(Text(name, title), a, b, term.unit if term else "")
        return found

    @cached_property
    def _soils(self) -> dict[str, dict[str, Text]]:
        """By layer, then by parameter."""
        earlier, terms = {soil.layer: soil for soil in self.old.soils}, vocabulary.soil_parameters()
        found: dict[str, dict[str, Text]] = defaultdict(dict)
        for soil in self.new.soils:
            if before := earlier.get(soil.layer):
                for name in {**before.values, **soil.values}:
                    if (a := before.values.get(name)) != (b := soil.values.get(name)):
                        term = terms.get(name)
                        unit, title = (term.unit, CHINESE.short_title(term)) if term else ("", name)
                        found[soil.layer][name] = arrow(
                            Text(name, title), a, b, unit, f"{soil.layer} {soil.name}".strip()
                        )
                if (before.name, before.state) != (soil.name, soil.state):
                    was, now = (f"{each.name} {each.state}".strip() or None for each in (before, soil))
                    found[soil.layer][""] = arrow(Text(f"layer {soil.layer}", f"土层 {soil.layer}"), was, now)
        return found

    def _declared(self, used: set[InputKey], old: ElementResult, new: ElementResult) -> dict[InputKey, Text]:
        """Settings and soil values that changed, and that either run used for this element."""
        found = {(name, ""): text for name, text in self._settings.items() if (name, "") in used}
        if {check.id for check in old.checks} != {check.id for check in new.checks}:
            found |= {(name, ""): self._settings[name] for name in _SCOPE if name in self._settings}
        for layer, texts in self._soils.items():
            for name, of in sorted(key for key in used if key[1] == layer or key[1].startswith(f"{layer} ")):
                found |= {(each, of): texts[each] for each in (name, "") if each in texts}
        return found

    @cached_property
    def _edited(self) -> tuple[list[tuple[ElementResult, Text]], shapely.STRtree]:
        edited = [(after, self.edits[id(after)][0]) for _, after in self.matching.pairs if self.edits[id(after)]]
        edited += [(each, _ADDED) for each in self.matching.added] + [
            (each, _REMOVED) for each in self.matching.removed
        ]
        edited = [(each, text) for each, text in edited if each.geometry]
        return edited, shapely.STRtree(
            [shapely.Point(each.geometry.centroid_xy_m) for each, _ in edited if each.geometry]
        )

    def _of_neighbours(self, element: ElementResult) -> list[Text]:
        edited, tree = self._edited
        if not edited:
            return []
        if element.geometry is None:
            return [
                _about(Text("element", "构件"), self._label(each), text) for each, text in edited[:_MOST_NEIGHBOURS]
            ]
        here = shapely.Point(element.geometry.centroid_xy_m)
        reach = 1.5 * here.distance(tree.geometries[tree.nearest(here)]) + differences.MILLIMETRE
        near = sorted(
            tree.query(here, "dwithin", reach), key=lambda index: (here.distance(tree.geometries[index]), index)
        )
        return [_about(NEIGHBOUR, self._label(edited[index][0]), edited[index][1]) for index in near[:_MOST_NEIGHBOURS]]

    @cached_property
    def elsewhere(self) -> list[Text]:
        """For a change that no recorded input explains: what differs in the run as a whole."""
        found = [*self._settings.values(), *(text for texts in self._soils.values() for text in texts.values())]
        if holes := some(sorted({hole.id for hole in set(self.old.boreholes) ^ set(self.new.boreholes)})):
            found.append(Text(f"boreholes changed: {holes}", f"钻孔改变：{holes}"))
        if found:
            return found[:5]
        old, new = ({(file.role, file.sha256) for file in each.inputs} for each in (self.old, self.new))
        roles = ", ".join(sorted({role for role, _ in old ^ new}))
        if not roles:
            return [Text("the input files are the same, so the program differs", "输入文件相同，差异来自程序")]
        return [Text(f"other input changed ({roles})", f"其他输入改变（{roles}）")]
