"""DB33's record for pits (chapter 12), and its check of rock anchors (6.6.13)."""

from design.checks.common import soils
from design.checks.excavations.anchors import Held, axial_force, held, is_permanent, length_in_rock
from design.checks.excavations.db42.formulas import FORMULAS
from design.checks.excavations.depth import depth_of, designed_depth, profile_of
from design.checks.excavations.dewatering import analyse_inflow, digs
from design.checks.excavations.grades import grade_of, to_protect
from design.checks.excavations.jgj120 import load_factor_of, register_criteria
from design.checks.excavations.layout import WALLS, sections_of
from design.checks.excavations.members import axis
from design.checks.excavations.method import PITS, PitMethod
from design.checks.excavations.neighbour_settlement import register_neighbours
from design.checks.excavations.overview import register_overview
from design.checks.excavations.register import Criterion, member_check, section_check
from design.checks.excavations.ties import hole_of
from design.checks.excavations.walls import analyse_wall, check_displacement
from design.checks.measured import tested_anchors
from design.clauses.outcomes import Comparison, NotApplicable
from design.engine.registry import analysis
from design.engine.working import Working
from design.standards.db33 import excavation, slopes
from design.standards.db42 import pressures
from design.standards.jgj120 import excavation as jgj120
from design.standards.jgj120.dewatering import unconfined_inflow
from design.standards.jgj120.retaining import Grade
from geometry.pits.parts import DesignSection
from schemas.text import Text

_IN_SOIL = Text("The anchor does not end in rock.", "锚杆末端不在岩层中。")


def _table_grade(w: Working, section: DesignSection, is_stated: bool) -> Grade:
    depth, around = depth_of(w, section), to_protect(w, section, worst_if_unknown=not is_stated)
    is_important = any(each.importance != "ordinary" and each.distance <= 3 * depth for each in around)
    return w.run(excavation.design_grade, depth, w.flag("pit.permanent"), is_important, bool(around))


def _displacement_limit(w: Working, section: DesignSection) -> float:
    """The low end of the table's range. The basis may choose any value up to its high end."""
    given, depth = w.optional("pit.displacement_limit"), designed_depth(w, section)
    return min(given or 1e9, w.run(excavation.displacement_limit, depth, grade_of(w, section), given is not None))


PITS["db33"] = PitMethod(
    table_grade=_table_grade,
    displacement_limit=_displacement_limit,
    water_is_separate=excavation.water_is_separate,
    surcharge=excavation.LEAST_SURCHARGE,
    surcharge_is_a_minimum=True,
    gravity_form="gravity",
    wall_analysis=lambda wall: excavation.staged_wall,
    strut_lengths=(excavation.upright_length, excavation.level_length),
    waling_length=excavation.waling_length,
    post_push=excavation.post_push,
    # From JGJ 120.
    load_factor=load_factor_of,
    slip=jgj120.overall_slip,
    bond_beyond_wedge=jgj120.BOND_BEYOND_WEDGE,
    nail_loads_by_depth=jgj120.nail_loads,
    # From DB42, without its credit for Hubei's old clay.
    formulas=FORMULAS,
    thrusts=pressures.thrusts,
    m_factors=(pressures.XI_SOFT, pressures.XI_ORDINARY, pressures.XI_ORDINARY),
)

register_overview(excavation.design_grade, "excavation")
register_criteria(excavation.CRITERIA)
register_neighbours(excavation.NEIGHBOURS)
section_check(excavation.displacement)(check_displacement)
analysis(excavation.staged_wall, *WALLS, over=sections_of)(analyse_wall)
analysis(unconfined_inflow, "site", over=digs, standard="db33")(analyse_inflow)


@member_check(slopes.rock_pull_out, "anchor", over=held)
def check_rock_anchor(w: Working, case: Held, clause: Criterion) -> Comparison:
    end = profile_of(w, case.section).at(axis(w).end[2] + 0.01).soil
    if soils.soil_type(end) != "rock":
        raise NotApplicable(_IN_SOIL)
    load = w.run(slopes.anchored_load, axial_force(w, case.section))
    if (tested := tested_anchors.ultimate(w, "anchor.ultimate")) is not None:
        return w.run(clause, load, tested / 2)
    hole, length = hole_of(w), length_in_rock(w, case.section)
    estimate = w.run(slopes.rock_anchor, hole, length, w.soil(end, "f_bond"), is_permanent(w))
    return w.run(clause, load, tested_anchors.within_tests(w, estimate, share=0.5))
