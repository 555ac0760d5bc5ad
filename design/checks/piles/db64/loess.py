"""The negative friction of loess that collapses under its own weight (4.4.2)."""

from design.checks.piles import piles
from design.checks.piles.ground import class_of, collapses_unloaded, is_collapsible
from design.checks.piles.method import Collapse
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db64 import piles as db64
from schemas.ground import Soil
from schemas.text import Text

_ANY_REGION = Text("The loess region is the one with the highest factor on collapse.", "黄土地区按修正系数最大者取用。")
_WORST_REGION = Text("no `loess.region` is given, so the highest factor is taken", "未给出 `loess.region`，取最大值")
_WORST_COLLAPSE = Text("no δzs is given, so the higher value of table 4.4.2 is taken", "未给出 δzs，取表 4.4.2 的大值")


def _needs_coefficient(soil: Soil) -> bool:
    """Whether only δzs can tell if the layer collapses under its own weight."""
    words = f"{soil.name}{soil.state}".casefold()
    if "delta_s" in soil.values:
        return is_collapsible(soil) and "自重" not in words
    return class_of(soil) == "loess" and "湿陷" not in words and "collapsible" not in words


@shared
def collapse(w: Working) -> Collapse | None:
    """None unless the site is one of self-weight collapse."""
    for layer in piles.layers_along(w):
        if _needs_coefficient(layer.soil):
            w.or_doubt(w.soil, layer.soil, "delta_zs")
    if not (layers := [layer for layer in w.profile().layers if collapses_unloaded(layer.soil)]):
        return None
    if any("delta_zs" not in layer.soil.values for layer in layers):
        return Collapse(layers[-1].bottom, w.assume("q_n", db64.GREATEST_LOESS_FRICTION, "kPa", _WORST_COLLAPSE))
    if region := w.optional("loess.region", if_absent=_ANY_REGION):
        beta_0 = db64.REGION_FACTOR[region]
    else:
        beta_0 = w.assume("beta_0", max(db64.REGION_FACTOR.values()), "", _WORST_REGION)
    coefficients = [w.soil(layer.soil, "delta_zs") for layer in layers]
    w.levels(layers)
    total = w.run(db64.self_weight_collapse, beta_0, coefficients, [layer.thickness for layer in layers])
    w.value("self_weight_collapse_mm", total)
    return Collapse(layers[-1].bottom, q_n) if (q_n := w.run(db64.loess_friction, total)) else None
