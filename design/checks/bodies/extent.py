"""Which foundations are analysed as a plate, and which of them together."""

import shapely

from design.checks.bodies import loads
from design.checks.bodies.mesh import Body, Mesh, mesh_of
from design.checks.bodies.springs import bears_on_ground
from design.checks.common.forms import form_of
from design.checks.common.supports import supports_on
from design.engine.inputs import Threshold
from design.engine.joining import is_strip_like
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from schemas.standards import STANDARDS
from schemas.text import Text

STIFF_REACH = Threshold(
    "reach of a stiff cap", 3.0, "",
    Text("a cap under one column is stiff if no pile stands more than this many thicknesses from it", "单柱承台的各桩距柱边均不大于此倍数的承台厚度时按刚性计"),
)  # fmt: skip
_ONLY_A_RESULTANT = Text(
    "A raft whose load is one resultant is taken as stiff: give each column's and wall's load to have it analysed.",
    "仅给出合力的筏板按刚性计：给出各柱、墙的荷载后方可整体分析。",
)


def _is_stiff(w: Working) -> bool:
    """Whether a foundation that stands alone needs only the printed formulas."""
    element, site = w.element, w.site
    has_many = loads.spots_on(site, element) > 1 and any(len(each.loads) > 1 for each in w.every_combination())
    if not (piles := site.piles_of(element)):
        return not has_many or not bears_on_ground(w) or form_of(w) in ("plain", "pad", "wall_strip")
    if has_many:
        return len(piles) <= 2
    # Most caps are too small for any pile to be out of reach.
    (x0, y0, x1, y1), reach = element.shape.outline.bounds, w.threshold(STIFF_REACH) * element.shape.height
    if max(x1 - x0, y1 - y0) <= 2 * reach or len(piles) <= 2:
        return True
    if len(supports := supports_on(w)) != 1:
        w.assume_absent("loads by column", _ONLY_A_RESULTANT)
        return True
    return bool(shapely.dwithin(supports[0].plan, shapely.points([site.shaft(e).head[:2] for e in piles]), reach).all())


@shared
def is_analysed(w: Working) -> bool:
    """Whether the foundation's forces come from a plate as well as from the printed formulas.

    A stiff pad or cap needs none, nor do strips that each carry their own wall. A bridge's cap has its own method.
    """
    if w.element.kind == "pile" or ((own := STANDARDS.get(w.standard)) and own.works == "bridges"):
        return False
    if w.site.is_rough:
        return False
    body = w.site.body_of(w.element)
    if len(body) == 1:
        return not _is_stiff(w.aside())
    return _acts_together(w.site, body) or not _is_stiff(w.aside())


@site_wide
def _acts_together(site: Site, body: Body) -> bool:
    return any(each.is_waterproof or each.kind == "raft" or (site.piles_of(each) and not is_strip_like(each)) for each in body) or all(map(site.piles_of, body))  # fmt: skip


def body_of(w: Working) -> Body:
    """The foundations that are analysed with this one."""
    body = w.site.body_of(w.element)
    if w.is_on_floor:
        body = () if w.element in w.site.sunk else _floor_of(w.site, body)
    return body if len(body) > 1 and _acts_together(w.site, body) else (w.element,)


@site_wide
def _floor_of(site: Site, body: Body) -> Body:
    return tuple(each for each in body if each not in site.sunk)


def mesh(w: Working) -> Mesh:
    return mesh_of(w.site, body_of(w))
