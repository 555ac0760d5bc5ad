"""What `size` adds to a check: proposals, the files that have them built, and a plain check of those files."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

from design.engine.site import Site
from design.sizing.first.seeds import Lessons, Seeds, rebuild_with
from design.sizing.first.stems import unfounded
from design.sizing.first.ties import deep_enough, overrides_for, ties_for
from design.sizing.first.wording import with_new_foundations
from design.sizing.joints import pairs_at_joints, rebuild_with_pairs, with_combined_pads
from design.sizing.obstacles import failed_by_ground, is_relative
from design.sizing.proposals import design_project
from design.sizing.uplift_piles import piled_pads, rebuild_with_piles, whole_cost, with_piled_pads
from ifc_io import limits
from ifc_io.files import File, load
from ifc_io.model.document import refusing_malformed
from ifc_io.model.proposed import as_built
from ifc_io.project import Inputs
from ifc_io.proposed_files import proposed_files
from schemas.errors import InputError
from schemas.project import Project
from schemas.rebuilding import Rebuild
from schemas.results import SEVERITY, Notice, Proposal, Results, Sizing, Status, worst
from schemas.text import Text
from service.pipeline import Run

Check = Callable[[Inputs], Run]
_DESIGNS = 4


@dataclass(frozen=True)
class Proposed:
    """The `models` that change, by their place among the run's, with their `basis`, and the check of those files."""

    models: dict[int, File]
    basis: File
    project: Project
    results: Results


Design = tuple[Sizing, Proposed | None]


def with_proposals(inputs: Inputs, run: Run, check: Check) -> Run:
    site, notices = Site(run.project), list[Notice]()
    is_load_lost = any(each.code == "load-unmatched" for each in run.results.notices)
    designed: Design | None = None
    if is_load_lost and (bare := unfounded(site)):
        try:
            designed = _first_design(inputs, run, Seeds(site, bare), check, notices)
        except InputError as error:
            notices.append(_unbuilt(error))
    if designed is None:
        designed = _sized(inputs, run, check, notices)
        designed = _on_uplift_piles(inputs, run, site, check, designed) or _joined(inputs, run, site, check, designed) or designed  # fmt: skip
    sizing, proposed = designed
    results = replace(run.results, sizing=sizing, notices=(*run.results.notices, *dict.fromkeys(notices)))
    return replace(run, results=results, proposed=proposed)


def _unbuilt(error: InputError) -> Notice:
    problem = error.texts[0]
    en = f"The proposals could not be built and checked in a copy of the model: {problem.en}. Check again once you have made them."
    return Notice.of("not-built", Text(en, f"未能在模型副本中建立并验算建议方案：{problem.zh}。请修改模型后重新验算。"))


def _sized(inputs: Inputs, run: Run, check: Check, notices: list[Notice]) -> Design:
    sizing, rebuild = design_project(run.project, run.results)
    if not rebuild:
        return sizing, None
    try:
        built, models, basis = _built(inputs, run, rebuild)
        proof = check(built)
    except InputError as error:
        notices.append(_unbuilt(error))
        return sizing, None
    return _as_proved(sizing, proof.results), Proposed(models, basis, proof.project, proof.results)


def _sized_again(
    built: Inputs, start: Run, models: dict[int, File], basis: File, check: Check, notices: list[Notice]
) -> tuple[Sizing, Proposed]:
    """Sizes files that are themselves proposed."""
    sizing, sized = _sized(built, start, check, notices)
    if sized is None:
        return sizing, Proposed(models, basis, start.project, start.results)
    return sizing, replace(sized, models=models | sized.models)


def _failing(results: Results) -> set[str]:
    return {each.global_id for each in results.elements if each.status == "fail"}


def _recast(inputs: Inputs, run: Run, rebuild: Rebuild, check: Check) -> tuple[Sizing, Proposed] | None:
    """Builds foundations of another form into the model, and sizes them. None where that cannot be done."""
    notices = list[Notice]()
    try:
        built, models, basis = _built(inputs, run, rebuild)
        design = _sized_again(built, check(built), models, basis, check, notices)
    except InputError:
        return None
    return None if notices else design


def _joined(inputs: Inputs, run: Run, site: Site, check: Check, apart: Design) -> Design | None:
    """Pads at a joint that no size mends are joined, where they then pass and nothing else comes to fail."""
    failing = _failing(apart[1].results if apart[1] else run.results)
    pairs = pairs_at_joints(site, failing) if failing else []
    while pairs and (design := _recast(inputs, run, rebuild_with_pairs(pairs), check)):
        (sizing, proposed), left = design, _failing(design[1].results)
        if (passing := [each for each in pairs if left.isdisjoint(each.ids)]) == pairs:
            joined = with_combined_pads(sizing, pairs, proposed.project, proposed.results)
            return (joined, proposed) if left <= failing else None
        pairs = passing
    return None


def _on_uplift_piles(inputs: Inputs, run: Run, site: Site, check: Check, without: Design) -> Design | None:
    """The pads of a slab that floats get piles, where that passes and either costs less or nothing else does."""
    if not (piled := piled_pads(site, run.results)) or not (design := _recast(inputs, run, rebuild_with_piles(piled), check)):  # fmt: skip
        return None
    (sizing, proposed), (other, rival) = design, without
    failing = _failing(rival.results if rival else run.results)
    if not (left := _failing(proposed.results)) <= failing:
        return None
    if left == failing and (left or not rival or _rank(sizing, proposed) >= _rank(other, rival)):
        return None
    return with_piled_pads(sizing, piled, proposed.project, proposed.results), proposed


def _rank(sizing: Sizing, proposed: Proposed) -> tuple[bool, float]:
    """A design whose checks wait for input is not known to hold."""
    return sizing.status == "not_checked", whole_cost(proposed.project, sizing)


def _first_design(
    inputs: Inputs, run: Run, seeds: Seeds, check: Check, notices: list[Notice]
) -> tuple[Sizing, Proposed]:
    """New foundations are built into the model and sized like any others. What cannot pass is designed in another way."""
    lessons, designs = Lessons(), []
    for _ in range(_DESIGNS):
        sown = seeds.sown(lessons)
        built, models, basis = _built(inputs, run, rebuild_with(sown))
        start = check(built)
        modelled = list(run.project.elements)
        if (ties := ties_for(sown, start.results, modelled)) or any(each.leans_on_ties for each in sown):
            sown = deep_enough(sown, ties)
            rebuild, ties = rebuild_with(sown), ties_for(sown, start.results, modelled)
            additions = (*rebuild.additions, *(each.addition for each in ties))
            tied = Rebuild({}, additions, rebuild.overrides + overrides_for(sown, ties))
            built, models, basis = _built(inputs, run, tied)
            start = check(built)
        sizing, proposed = _sized_again(built, start, models, basis, check, notices)
        sizing = with_new_foundations(sizing, sown, ties, proposed.project, proposed.results)
        failed = {each.name for each in sizing.proposals if each.status == "fail"}
        designs.append((sum(len(each.stems.elements) for each in sown if each.name in failed), sizing, proposed))
        uneven = {each.name for each in sizing.proposals if is_relative(each.blocked_by or "")}
        counts = {each.name: each.changes["pile_count"][1] for each in sizing.proposals if "pile_count" in each.changes}
        if not (
            lessons.learn(sown, failed, failed_by_ground(proposed.results), uneven) or lessons.count_piles(sown, counts)
        ):
            break
    return min(designs, key=lambda design: (design[0], SEVERITY[design[1].status], _rank(*design[1:])))[1:]


def _built(inputs: Inputs, run: Run, rebuild: Rebuild) -> tuple[Inputs, dict[int, File], File]:
    """The inputs with the proposed files in the place of the user's, and those files."""
    given = None if inputs.basis is None else load(inputs.basis, limits.BASIS_BYTES)
    with refusing_malformed(run.models[0].name):
        models, basis = proposed_files(rebuild, run.models, run.project.basis, given)
    sources = [models.get(at) or File(each.name, each.original) for at, each in enumerate(run.models)]
    return replace(inputs, models=sources, basis=basis), models, basis


def _as_proved(sizing: Sizing, proof: Results) -> Sizing:
    """The check of the files has the last word. It may see what a trial cannot, such as modelled bars that are now short."""
    by_record = defaultdict(list)
    for element in proof.elements:
        by_record[element.global_id.partition("#")[0]].append(element)

    def proved(proposal: Proposal) -> Proposal:
        records = dict.fromkeys(each.partition("#")[0] for each in (proposal.global_id, *proposal.members))
        checks = [check for key in records for each in by_record[key] for check in each.checks]
        status: Status = worst(check.status for check in checks) if checks else proposal.status
        if SEVERITY[status] <= SEVERITY[proposal.status]:
            return proposal
        unmet = next(check for check in checks if check.status == status)
        why = Text(
            f"In the proposed model {unmet.id} is not met. {unmet.message}",
            f"建议模型中 {unmet.id} 未满足。{unmet.message_zh}",
        )
        text = Text.join([Text(proposal.message, proposal.message_zh), why])
        return replace(proposal, status=status, message=text.en, message_zh=text.zh)

    if steel := sizing.steel:
        steel = replace(steel, types=tuple(replace(e, members=tuple(map(as_built, e.members))) for e in steel.types))
    return replace(sizing, status=proof.status, proposals=tuple(map(proved, sizing.proposals)), steel=steel)
