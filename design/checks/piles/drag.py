"""Whether the ground drags a pile down, and to what depth."""

from collections.abc import Callable

import shapely

from design.checks.common.buildings import has_feature
from design.checks.piles import gates, piles
from design.checks.piles.forces import CHARACTERISTIC
from design.checks.piles.ground import (
    bearing_layer,
    class_of,
    collapses_unloaded,
    is_new_fill,
    is_unconsolidated,
    is_yielding,
    named_class,
    tip_level,
)
from design.checks.piles.method import PILES
from design.clauses.outcomes import Missing
from design.engine.inputs import Threshold
from design.engine.profile import Layer
from design.engine.registry import cases_if
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.standards.jgj94 import axial
from schemas.ground import Soil, layer_key
from schemas.text import Text

THICK = Threshold(
    "thick unconsolidated soil",
    5.0,
    "m",
    Text("this much loose or unconsolidated soil drags a pile down", "松散或欠固结土达到该厚度即计入负摩阻力"),
)
LEAST_FILL = Threshold(
    "new fill that drags piles",
    1.0,
    "m",
    Text("this much new fill on soft soil drags a pile down", "软土上的新填土达到该厚度即计入负摩阻力"),
)
DRAWDOWN = Threshold(
    "fall of the water that drags piles",
    3.0,
    "m",
    Text(
        "low water this far below the boreholes' reading makes soft soil settle round a pile",
        "低水位低于钻孔水位达该值时，桩周软土按产生显著压缩沉降计",
    ),
)

NOT_DRAGGED = Text(
    "Nothing shows that the ground settles more than the pile.", "无桩周土沉降大于桩沉降的情形，不计负摩阻力。"
)
_DENIED = Text(
    "The basis says that the thick loose soil round the pile has finished settling.",
    "设计依据注明桩周较厚松散土层的沉降已稳定，不计负摩阻力。",
)
_OVERRULED = Text(
    "`piles.downdrag = false` does not hold where the soil table or the loads on the ground show downdrag, so it is "
    "counted. Correct them, or give `site.fill_settled` or a calculated `piles.neutral_depth`.",
    "土层参数或地面荷载表明存在负摩阻力之处，`piles.downdrag = false` 不予采用，仍计入负摩阻力："
    "请更正相应数据，或给出 `site.fill_settled` 或经计算的 `piles.neutral_depth`。",
)
_NO_NEUTRAL_POINT = Text(
    "No soft, loose or collapsible layer shows where downdrag ends: give `piles.neutral_depth`.",
    "无法由土层确定中性点：请给出 `piles.neutral_depth`。",
)


def _is_marked(soil: Soil) -> bool:
    """Whether the soil table gives the layer a factor for negative friction."""
    return soil.values.get("psi_f", 0) > 0 or soil.values.get("xi_n", 0) > 0


@site_wide
def may_drag(site: Site) -> bool:
    """Whether any pile of the site can be dragged down. It errs towards True."""
    if site.is_given("piles.downdrag", "piles.neutral_depth", "piles.surcharge", "ground_level", "low_water_level"):
        return True
    logged = {layer_key(stratum.layer) for hole in site.boreholes for stratum in hole.strata}
    if site.is_given("surface_loads", "building.features") or any(_is_marked(site.soils[key]) for key in logged):
        return True
    loose = {key for key in logged if is_unconsolidated(site.soils[key]) or collapses_unloaded(site.soils[key])}
    if not loose or any(is_new_fill(site.soils[key]) for key in loose):
        return bool(loose)
    logs = ([stratum for stratum in hole.strata if layer_key(stratum.layer) in loose] for hole in site.boreholes)
    return max(sum(stratum.top - stratum.bottom for stratum in log) for log in logs) >= site.threshold(THICK)


dragging = gates.on_ground(may_drag, NOT_DRAGGED)


def _raised_by(w: Working) -> float:
    """The height of new fill from the boreholes' collars up to `ground_level`."""
    if (finished := w.optional("ground_level")) is None or (height := finished - w.profile().level) <= 0:
        return 0.0
    return 0.0 if w.flag("site.fill_settled") else float(height)


def _load_areas(w: Working) -> float:
    """The greatest pressure of the loaded areas within half the pile's length."""
    if not (areas := w.optional("surface_loads")):
        return 0.0
    head, reach = shapely.Point(piles.shaft(w).head[:2]), piles.length(w) / 2
    outlined = (area for area in areas if len(area["outline"]) > 2)
    near = (area["pressure"] for area in outlined if shapely.Polygon(area["outline"]).distance(head) <= reach)
    return float(max(near, default=0.0))


def surface_load(w: Working) -> float:
    """New fill up to `ground_level` with the loaded areas nearby, or `piles.surcharge` if that is more."""
    raised = _raised_by(w)
    fill = raised * w.number("gamma_G") if raised and raised >= w.threshold(LEAST_FILL) else 0.0
    return float(max(fill + _load_areas(w), w.optional("piles.surcharge") or 0.0))


def _is_new(w: Working, soil: Soil) -> bool:
    """Fill that the logs call new, or any fill where the basis says that it is still settling."""
    return is_new_fill(soil) or (class_of(soil) == "fill" and has_feature(w, "unconsolidated_fill"))


def _sinks_unloaded(w: Working, soil: Soil) -> bool:
    if is_unconsolidated(soil) or _is_new(w, soil):
        return True
    return collapses_unloaded(soil) and PILES[w.standard].collapse is None


def is_dragged(w: Working) -> bool:
    """Whether downdrag acts: by the basis, by factors in the soil table, or by the ground and the loads on it."""
    return may_drag(w.site) and _is_dragged(w)


@shared
def _is_dragged(w: Working) -> bool:
    """`piles.downdrag = false` can say that old loose soil has settled, or that the water has been as low before.

    It denies nothing else."""
    if (stated := w.optional("piles.downdrag")) or w.optional("piles.neutral_depth") is not None:
        return True
    if not _ground_drags(w, _sinks_unloaded):
        return stated is None and _is_drawn_down(w)
    if stated is None:
        return True
    if not _ground_drags(w.aside(), _is_still_settling):
        w.note(_DENIED)
        return False
    w.site.notify("input-overruled", _OVERRULED)
    return True


def _is_drawn_down(w: Working) -> bool:
    """Whether `low_water_level` lies far below the water that the survey found, with soft soil under that water."""
    if not w.site.is_given("low_water_level") or (low := w.optional("low_water_level")) is None:
        return False
    found = [hole.water_level for hole in w.profile().boreholes if hole.water_level is not None]
    if not found or round(max(found) - low, 3) < w.threshold(DRAWDOWN):
        return False
    soft = any(is_yielding(layer.soil) and layer.bottom < max(found) for layer in piles.layers_along(w))
    return w.run(axial.drag_counts, False, soft, 0.0, drawdown=soft)


def _is_still_settling(w: Working, soil: Soil) -> bool:
    """Whether more than its looseness shows that a soil sinks."""
    return _sinks_unloaded(w, soil) and (class_of(soil) != "fill" or _is_new(w, soil))


def _ground_drags(w: Working, sinks: Callable[[Working, Soil], bool]) -> bool:
    load = surface_load(w)
    if not load and not any(_is_marked(soil) or sinks(w, soil) for soil in w.site.soils.values()):
        return False
    along = piles.layers_along(w)
    if any(_is_marked(layer.soil) for layer in along):
        return True
    soft = any(is_yielding(layer.soil) for layer in along)
    loose = _settles_by_itself(w, along, sinks, on_soft_soil=soft)
    return w.run(axial.drag_counts, loose, soft or bool(w.optional("piles.surcharge")), load, drawdown=False)


def _settles_by_itself(
    w: Working, along: list[Layer], sinks: Callable[[Working, Soil], bool], *, on_soft_soil: bool
) -> bool:
    """Whether thick loose soil, or new fill on soft soil, settles round the shaft.

    The thickness counts from the surface, since fill above the cap's underside presses on the soil below as well.
    """
    profile, raised = w.profile(), _raised_by(w)
    in_raised_fill = raised > 0 and piles.top_level(w) > profile.level
    if not (on_soft_soil or in_raised_fill or any(sinks(w, layer.soil) for layer in along)):
        return False
    layers = profile.between(profile.level, tip_level(w))
    new = raised + sum(layer.thickness for layer in layers if _is_new(w, layer.soil))
    if on_soft_soil and new and new >= w.threshold(LEAST_FILL):
        return True
    loose = raised + sum(layer.thickness for layer in layers if sinks(w, layer.soil))
    return loose > 0 and loose >= w.threshold(THICK)


dragged_loads = cases_if(is_dragged, CHARACTERISTIC, NOT_DRAGGED)


def settling_layers(w: Working) -> list[Layer]:
    """The layers beside the shaft that settle where there is downdrag."""
    return [
        layer
        for layer in piles.layers_along(w)
        if is_yielding(layer.soil) or _is_marked(layer.soil) or _sinks_unloaded(w, layer.soil)
    ]


@shared
def neutral_level(w: Working) -> float:
    top = piles.top_level(w)
    if (depth := w.optional("piles.neutral_depth")) is None:
        if not (settling := settling_layers(w)):
            raise Missing(_NO_NEUTRAL_POINT, ask="piles.neutral_depth")
        kind = named_class(bearing_layer(w).soil)
        bearing: axial.Bearing = kind if kind in ("silt", "sand", "gravel", "rock") else "clay"
        loess = any(collapses_unloaded(layer.soil) for layer in settling)
        w.terms(z_u=top, z_l=settling[-1].bottom)
        depth = w.run(axial.neutral_depth, bearing, top - settling[-1].bottom, loess)
    return max(top - float(depth), tip_level(w))


def dragging_layers(w: Working, *cuts: float | None) -> list[Layer]:
    """The layers above the neutral point."""
    neutral = neutral_level(w)
    return [layer for layer in piles.layers_along(w, neutral, *cuts) if layer.middle > neutral]
