"""Elements that are alike but for their place, and share the work that depends on neither their loads nor their ground."""

import inspect
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

import shapely

from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.loading.targets import ABOVE
from schemas.elements import Element
from schemas.solids import XY, Prism, Shape

P = ParamSpec("P")
T = TypeVar("T")

_BASES = ("footing", "pile_cap")
_MOST_PILES = 30


def _form(shape: Shape, about: XY) -> Hashable:
    """To a hundredth of a millimetre. Only prisms are compared."""
    if type(shape) is not Shape or not all(type(solid) is Prism for solid in shape.solids):
        return object()
    prisms = cast("tuple[Prism, ...]", shape.solids)
    plans = ((shapely.get_coordinates(each.plan) - about).round(5) + 0.0 for each in prisms)
    return tuple([(plan.tobytes(), each.z_bottom, each.z_top) for plan, each in zip(plans, prisms, strict=True)])


def _of_pile(site: Site, pile: Element, about: XY) -> Hashable:
    """Its head and section, as its cap sees them."""
    shaft = site.shaft(pile)
    x, y, z = shaft.head
    section = shaft.d, round(shaft.gross_area, 6), round(shaft.net_area, 6), shaft.is_round
    is_upright = shaft.cos_rake > 1 - 1e-12 or pile
    return round(x - about[0], 5), round(y - about[1], 5), round(z, 5), section, is_upright, id(site.settings_of(pile))


@site_wide
def _first_like(site: Site) -> dict[Element, Element]:
    """For each base that stands alone, the first with the same concrete, settings, pile heads, columns and walls."""
    if site.project.records or site.tries_everything:  # A record moves one pile, and not its like.
        return {}
    if site.is_choosing_bars:
        return {}
    bases = [e for e in site.of_kind(*_BASES) if not (e.members or e.cut_from) and len(site.body_of(e)) == 1]
    stems, above = site.of_kind(*ABOVE), dict[Element, list[Element]]()
    if bases and stems:
        tree = shapely.STRtree([each.shape.outline for each in stems])
        for base, stem in sorted(tree.query([each.shape.outline for each in bases], "intersects").T.tolist()):
            above.setdefault(bases[base], []).append(stems[stem])
    first, found = dict[Hashable, Element](), {}
    for base in bases:
        at, piles = base.shape.centroid, site.piles_of(base)
        if len(piles) <= _MOST_PILES and base in above:
            carried = tuple([(e.kind, e.identity.material, _form(e.shape, at)) for e in above[base]])
            heads = tuple([_of_pile(site, pile, at) for pile in piles])
            found[base] = first.setdefault(
                (base.kind, id(site.settings_of(base)), _form(base.shape, at), carried, heads), base
            )
    return found


def alike(function: Callable[Concatenate[Working, P], T]) -> Callable[Concatenate[Working, P], T]:
    """As `shared`, and computed only on the first of the bases that are alike.

    The function may read settings, the base's concrete, its piles' heads and what stands on it. Its result and its working
    must be in the base's own axes, and hold no element's name.
    """
    own: Callable[..., T] = shared(function)

    @wraps(function)
    def on_first(w: Working, /, *args: Any, **kwargs: Any) -> T:
        first = _first_like(w.site).get(w.element, w.element)
        return own(w if first is w.element else w.on(first), *args, **kwargs)

    return cast("Any", on_first if len(inspect.signature(function).parameters) > 1 else shared(on_first))
