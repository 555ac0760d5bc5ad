"""The soft-soil standard's record for pits (chapter 8), with its grades of a pit and of the surroundings."""

from design.checks.excavations.db42.formulas import FORMULAS
from design.checks.excavations.depth import depth_of, designed_depth, profile_of
from design.checks.excavations.dewatering import analyse_inflow, digs
from design.checks.excavations.grades import to_protect
from design.checks.excavations.ground import thickness_where
from design.checks.excavations.jgj120 import load_factor_of, register_criteria
from design.checks.excavations.layout import WALLS, per_section, sections_of
from design.checks.excavations.method import PITS, PitMethod
from design.checks.excavations.neighbour_settlement import register_neighbours
from design.checks.excavations.overview import register_overview
from design.checks.excavations.pit_measures import own_sections
from design.checks.excavations.register import section_check
from design.checks.excavations.walls import analyse_wall, check_displacement
from design.engine.registry import analysis, measure
from design.engine.working import Working
from design.standards.db33 import excavation as db33
from design.standards.db42 import pressures
from design.standards.jgj120 import excavation as jgj120
from design.standards.jgj120.dewatering import unconfined_inflow
from design.standards.jgj120.retaining import Grade
from design.standards.softsoil import excavation
from geometry.pits.parts import DesignSection


def _table_grade(w: Working, section: DesignSection, is_stated: bool) -> Grade:
    depth, around = depth_of(w, section), to_protect(w, section, worst_if_unknown=not is_stated)
    soft = thickness_where(profile_of(w, section), 0, 1.3 * depth)
    has_lines = any(each.importance != "ordinary" and each.form in ("transit", "pipeline") for each in around)
    return w.run(excavation.safety_grade, depth, soft, w.flag("pit.permanent"), has_lines, bool(around))


@per_section
def _environment_grade(w: Working, section: DesignSection) -> Grade:
    around = to_protect(w, section, worst_if_unknown=True)
    important = any(each.importance != "ordinary" or each.form in ("shallow_building", "transit") for each in around)
    return w.run(excavation.environment_grade, depth_of(w, section), important, bool(around))


@measure("pit.environment", "Grade of the surroundings", "周边环境等级", type="integer")
def environment(w: Working) -> int:
    return min(_environment_grade(w.aside(), section) for section in own_sections(w))


def _displacement_limit(w: Working, section: DesignSection) -> float:
    """The low end of the table's range. The basis may choose any value up to its high end."""
    given, depth, grade = (
        w.optional("pit.displacement_limit"),
        designed_depth(w, section),
        _environment_grade(w, section),
    )
    limit = w.run(excavation.displacement_limit, depth, grade)
    return min(given, excavation.widest_displacement_limit(depth, grade)) if given else limit


PITS["softsoil"] = PitMethod(
    table_grade=_table_grade,
    displacement_limit=_displacement_limit,
    strength_of_mud=excavation.strength_for,
    thrusts=excavation.thrusts,
    # From JGJ 120.
    load_factor=load_factor_of,
    wall_analysis=lambda wall: jgj120.staged_wall,
    slip=jgj120.overall_slip,
    bond_beyond_wedge=jgj120.BOND_BEYOND_WEDGE,
    nail_loads_by_depth=jgj120.nail_loads,
    # From DB33.
    water_is_separate=db33.water_is_separate,
    strut_lengths=(db33.upright_length, db33.level_length),
    waling_length=db33.waling_length,
    # From DB42, without its credit for Hubei's old clay.
    formulas=FORMULAS,
    m_factors=(pressures.XI_SOFT, pressures.XI_ORDINARY, pressures.XI_ORDINARY),
)

register_overview(excavation.safety_grade, "excavation")
register_criteria(excavation.CRITERIA)
register_neighbours(excavation.NEIGHBOURS)
section_check(excavation.displacement)(check_displacement)
analysis(jgj120.staged_wall, *WALLS, over=sections_of, standard="softsoil")(analyse_wall)
analysis(unconfined_inflow, "site", over=digs, standard="softsoil")(analyse_inflow)
