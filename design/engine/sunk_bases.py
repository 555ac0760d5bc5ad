"""Pads, caps and strips that lie below a waterproof slab, with fill between. Only their columns or walls hold it."""

from collections.abc import Sequence

import shapely

from geometry.bodies import Contact
from geometry.plane import polygons_of
from geometry.shapes import section
from schemas.elements import Element
from schemas.solids import Prism

_HAIR, _NEAR, _DEEPEST = 0.05, 0.5, 3.0
_LEAST_FILL = 0.1
"""A base with fill over less of it is cast with the slab."""


def _lies_clear(base: Element, slab: Element) -> bool:
    """The slab is open over the middle of a pit, which is cast with it round its rim."""
    own, over = base.shape, slab.shape
    if own.z_bottom > over.z_bottom - 2 * _HAIR or own.z_top < over.z_bottom - _DEEPEST:
        return False
    if own.z_top > over.z_bottom - _HAIR and own.volume > 0.99 * own.plan_area * own.height:
        return False
    if own.plan_area > over.plan_area or over.outline.distance(own.outline.representative_point()) > _NEAR:
        return False
    shared = own.outline & over.outline
    fill = shared - section(own.solids, over.z_bottom - _HAIR) if own.z_top > over.z_bottom - _HAIR else shared
    return bool(fill.area > _LEAST_FILL * own.plan_area)


def neck_of(base: Element, slab: Element) -> list[Prism]:
    """The pedestal or upper step by which a sunk base reaches its slab, if it does."""
    low, high = base.shape.z_bottom, slab.shape.z_bottom
    if base.shape.z_top <= high - _HAIR:
        return []
    return [
        Prism(part, low, high) for part in polygons_of(section(base.shape.solids, high - _HAIR) & slab.shape.outline)
    ]


def sunk_under(slabs: Sequence[Element], bases: Sequence[Element], stems: Sequence[Element]) -> list[Contact]:
    """Each such base with its slab. One of the `stems`, a column or wall, rises from the base past the slab."""
    if not slabs:
        return []
    under, standing = (shapely.STRtree([each.shape.outline for each in own]) for own in (bases, stems))

    def reaches(base: Element, slab: Element) -> bool:
        over = (stems[at].shape for at in standing.query(base.shape.outline, "intersects"))
        foot = max(base.shape.z_top, slab.shape.z_top) + _NEAR
        return any(each.z_bottom <= foot and each.z_top > slab.shape.z_top + _HAIR for each in over)

    pairs = ((bases[at], slab) for slab in slabs for at in sorted(under.query(slab.shape.outline, "intersects")))
    return [Contact(base, slab, 0.0, 0.0) for base, slab in pairs if _lies_clear(base, slab) and reaches(base, slab)]
