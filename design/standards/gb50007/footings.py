"""GB 50007 8.1 to 8.4: the strength of footings and rafts. Where it prints no formula, GB 50010's stands in."""

from design.clauses.clause import Clauses
from design.clauses.outcomes import Comparison, at_most
from design.clauses.units import Area, Length, SectionModulus
from design.standards.db33 import footings, rafts
from design.standards.gb50007.numbering import printed, standing_in

clauses = Clauses("gb50007", "footing-structure", evidence="example")

printed("8.1.1", footings.plain_height_limit, "example")
printed("8.1.1-table", footings.step_ratio, "example")
printed("8.1.1-shear", footings.plain_shear_limit, "recall")
standing_in("8.2.7-local", footings.local_bearing_limit)
printed("8.2.7-cone", footings.cone_is_inside, "example")
printed("8.2.8-1", footings.punching_limit, "example")
printed("8.2.8-2", footings.cone_width, "example")
printed("8.2.8-3", footings.punching_force, "example")
printed("8.2.8-beta", footings.punching_size_factor, "example")
printed("8.2.9-1", footings.shear_limit, "example")
printed("8.2.9-2", footings.shear_size_factor, "example")
printed("8.2.10", footings.strip_shear_limit, "example")
printed("8.2.11-1", footings.pad_moment, "recall")
printed("8.2.11-2", footings.cross_moment, "recall")
standing_in("8.2.11-cantilever", footings.cantilever_moment)
printed("8.2.12", footings.steel_limit, "example")
printed("8.2.12-As", footings.bending_steel, "example")
printed("8.2.12-least", footings.least_steel, "example")
standing_in("8.2.12-top", footings.top_steel_limit)
printed("8.2.13", footings.band_steel, "recall")
printed("8.2.14", footings.strip_moment, "recall")
printed("U.0.1", footings.stepped_width, "example")
printed("U.0.2", footings.sloped_width, "example")

standing_in("8.3.2", rafts.strip_forces)
standing_in("8.3.2-shear", rafts.beam_shear_limit)
standing_in("8.3.2-torsion", rafts.torsion_limit)
standing_in("8.3.2-twist", rafts.torsion_factor)
standing_in("8.3.2-leg", rafts.torsion_leg)
standing_in("8.3.2-stl", rafts.torsion_bars)
standing_in("8.3.2-links", rafts.torsion_links_limit)
standing_in("8.3.2-bending", rafts.beam_steel_limit)

printed("8.4.7-1", rafts.punching_stress, "example")
printed("8.4.7-2", rafts.punching_limit, "example")
printed("8.4.8", rafts.core_limit, "example")
printed("8.4.10", rafts.shear_limit, "recall")
standing_in("8.4.11-shear", rafts.rib_shear_limit)
standing_in("8.4.11-bending", rafts.rib_steel_limit)
printed("8.4.12", rafts.panel_forces, "recall")
printed("8.4.12-1", rafts.panel_punching_limit, "recall")
printed("8.4.12-3", rafts.panel_shear_limit, "recall")
standing_in("8.4.14", rafts.slab_forces)
standing_in("8.4.14-bending", rafts.steel_limit)


@clauses.formula("8.4.2", "Eccentricity of a raft's lasting load", "筏形基础准永久组合下的偏心距", force="should")
def eccentricity_limit(e: Length, W: SectionModulus, A: Area) -> Comparison:
    """Along one principal axis of the base."""
    return at_most(e, 0.1 * W / A)
