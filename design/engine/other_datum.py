"""Collars a little above the ground floor: a site that is to be cut, or absolute levels? It matters only if a verdict differs."""

from collections.abc import Iterator
from dataclasses import replace

from geometry.frames import Move
from schemas.project import Project
from schemas.results import Notice, Results, worst
from schemas.text import Text, some

_OPEN = ("fail", "not_checked")


def with_logs_lowered(project: Project, rise: float) -> Project:
    """The project as it is if its logs give absolute levels, and the ground really lies a little below the floor."""
    down = Move(lift=-rise)
    holes = tuple(map(down.borehole, project.boreholes))
    return replace(project, boreholes=holes, doubted_rise=None)


def _open_ends(results: Results) -> Iterator[tuple[tuple[str, str], str]]:
    """Each check or notice that keeps a run from passing, with its label."""
    for subject in filter(None, (results.site, *results.elements)):
        for check in subject.checks:
            if check.status in _OPEN:
                yield (subject.global_id, check.id), f"{subject.name} {check.id}".strip()
    yield from ((("", notice.code), notice.code) for notice in results.notices if notice.blocking)


def worse_in(trial: Results, results: Results) -> str:
    """Names what keeps a trial from passing, and does not keep the run itself."""
    known = dict(_open_ends(results))
    return some(dict.fromkeys(label for key, label in _open_ends(trial) if key not in known))


def beside_lowered(results: Results, lowered: Results, rise: float) -> Results:
    """The results with a notice that says how the other reading ends. It bars a pass if that is worse."""
    changed = worse_in(lowered, results)
    en = f"In case the collars are absolute levels, the run was repeated with the logs {rise:.2f} m lower, at the likely ground. "
    zh = f"孔口标高可能为绝对标高，已将钻孔下移 {rise:.2f} m 至可能的室外地面另行验算，"
    if not changed:
        notice = Notice.of("datum-tried", Text(f"{en}No verdict is worse.", f"{zh}各项结论均未变差。"))
        return replace(results, notices=(*results.notices, notice))
    en += f"Then {changed} would not pass. Give `site.datum`."
    zh += f"此时 {changed} 不能通过。请给出 `site.datum`。"
    notices = [replace(each, blocking=True) if each.code == "datum" else each for each in results.notices]
    notices.append(Notice.of("datum-tried", Text(en, zh)))
    notices.sort(key=lambda each: not each.blocking)
    return replace(results, status=worst([results.status, "not_checked"]), notices=tuple(notices))
