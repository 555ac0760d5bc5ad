"""How the piles of a body sink in each way of settling, and how much more when the plate moves force between them."""

from collections.abc import Mapping
from enum import Enum, auto

import numpy as np
import shapely

from design.checks.bodies import analysis
from design.checks.bodies.agreement import Yielding
from design.checks.bodies.springs import shaft_stiffnesses
from design.checks.settlement.method import PILE_SETTLEMENT
from design.checks.settlement.pile_field import AtPiles, as_block, summed_to_own_depths
from design.checks.settlement.pile_group import at_piles, by_stresses, leading
from design.checks.settlement.pile_influence import CUTS, influences
from design.checks.settlement.pile_stress import piled_site
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from schemas.elements import Element
from schemas.solids import Array


class Way(Enum):
    """The ways in which a body is settled. Its tilts and differences take the worst."""

    IN_FULL = auto()
    """Under the added loads, as the standard counts them."""
    UNLOADED = auto()
    """Under the net loads, which may be less than the ground that was dug out."""
    OWN_DEPTHS = auto()
    """Unloaded, with Mindlin's sum ended under each pile by the stress on its own axis."""
    BY_STRESSES = auto()
    """Unloaded, by Mindlin's stresses where the others take a block. It shows the ground just below each tip."""
    AS_BLOCK = auto()
    """Unloaded, as the block that the standard prints, where Mindlin's sum is the greater."""


def further_way(w: Working) -> Way | None:
    """That which a slab on piles needs beside the first two."""
    lead = leading(w)
    if lead.governing_block:
        return Way.BY_STRESSES
    is_printed = lead.is_by_mindlin and (PILE_SETTLEMENT[w.standard].has_mindlin_for_groups or not lead.is_close)
    if is_printed and w.optional("settlement_depth") is None:
        return Way.OWN_DEPTHS
    return Way.AS_BLOCK if lead.block else None


@site_wide
def _piled_parts(site: Site, first: Element) -> tuple[list[Element], shapely.STRtree]:
    parts = [each for each in site.body_of(first) if site.piles_of(each)]
    return parts, shapely.STRtree([each.shape.outline for each in parts])


def _beside(w: Working, field: AtPiles) -> tuple[Element, ...]:
    """The body's other piled foundations, as far off as the piles are long and their sums deep, twice over."""
    if len(body := analysis.body_of(w)) == 1:
        return ()
    site, (parts, tree) = piled_site(w.site, w.standard), _piled_parts(w.site, body[0])
    length = w.element.shape.z_bottom - site.unit.tip[site.rows[w.element]].min()
    depth = CUTS[1:][field.compliances.any(axis=0)].max(initial=0.0)
    near = (parts[at] for at in sorted(tree.query(w.element.shape.outline, "dwithin", length + 2 * depth)))
    return tuple(each for each in near if each is not w.element and each in site.rows)


def _of_ground(w: Working, field: AtPiles) -> Yielding:
    site, beside = piled_site(w.site, w.standard), _beside(w, field)
    loaded = np.r_[tuple(site.rows[each] for each in (w.element, *beside))]
    matrix = influences(site, loaded, field.compliances, field.area)
    return Yielding(field.settlements, lambda forces: np.asarray(matrix @ forces.astype(matrix.dtype)), beside=beside)


@shared
def _by_method(w: Working) -> Yielding:
    return _of_ground(w, at_piles(w))


def _with_shafts(ground: Yielding, shafts: Array) -> Yielding:
    """`shafts` shorten by so many mm for a kN."""
    return ground._replace(under=lambda forces: ground.under(forces) + shafts * forces[: len(shafts)])


def _unloaded(field: AtPiles, ground: Yielding) -> Yielding:
    """Ground that is left with less than it bore before the dig hardly yields, so there only the shaft does."""
    found, shafts = _with_shafts(ground, field.shafts), field.shafts
    if not (net := field.unloaded):
        return found
    least = Yielding(net.shaft, lambda forces: shafts * forces[: len(shafts)])
    return found._replace(free=net.ground + net.shaft, least=least)


def in_way(w: Working, way: Way, stresses: Mapping[Element, list[Array]]) -> Yielding:
    """`stresses` are the net ones that end each pile's own sum."""
    lead = leading(w)
    if way is Way.IN_FULL:
        return _with_shafts(_by_method(w), at_piles(w).shafts)
    if way is Way.OWN_DEPTHS and w.element in stresses:
        field = summed_to_own_depths(w, stresses[w.element], lead.summing.psi).scaled(lead.scale)
    elif way is Way.BY_STRESSES and lead.governing_block:
        field = by_stresses(w)
    elif way is Way.AS_BLOCK and lead.block:
        field = as_block(w, lead.block)
    else:
        return _unloaded(at_piles(w), _by_method(w))
    return _unloaded(field, _of_ground(w, field))


def yielding_of_heads(w: Working, forces: Array, is_unloaded: bool) -> Yielding:
    """As the springs have it, with the shafts' shortening under any standard. A pulled pile keeps its spring."""
    field, shafts = at_piles(w), 1000 / shaft_stiffnesses(w.site, w.site.piles_of(w.element))
    if is_unloaded and (net := field.unloaded):
        field = field._replace(shafts=shafts, unloaded=net._replace(shaft=shafts * forces))
        found = _unloaded(field, _by_method(w))
        return found._replace(free=np.where(forces > 0, found.free, np.nan))
    free = field.settlements if field.shafts.any() else field.settlements + shafts * forces
    return _with_shafts(_by_method(w), shafts)._replace(free=np.where(forces > 0, free, np.nan))
