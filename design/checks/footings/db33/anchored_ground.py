"""The ground that a group of uplift anchors would lift with it. The standard gives no formula for it."""

import math

import numpy as np
import shapely

from design.checks.common.compressible import profile_under
from design.checks.footings.db33.tie_downs import Anchor, anchors_of
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working
from geometry.nearest import nearest_cells
from schemas.text import Text

CONE = Threshold(
    "anchor cone", 30.0, "°",
    Text("the half angle of the cone of ground that an anchor's tip lifts", "锚杆端部被拔起岩土锥体的半顶角"),
)  # fmt: skip


def _weight(w: Working, anchor: Anchor, area: float, angle: float) -> float:
    """A prism that ends in a cone at the tip is as heavy as one that is shorter by two thirds of the cone."""
    base, cone = w.element.shape.z_bottom, math.sqrt(area / math.pi) / math.tan(math.radians(angle))
    layers = profile_under(w, anchor.at).between(base, base - max(anchor.length - 2 * cone / 3, anchor.length / 2))
    return area * sum(each.thickness * w.unit_weight(each.soil, submerged=True) for each in layers)


@shared
def ground_weights(w: Working) -> list[float]:
    """For each anchor, the buoyant weight of the ground under the slab that is nearest to it and within its length."""
    if not (anchors := anchors_of(w)):
        return []
    outline, places = w.element.shape.outline, np.array([each.at for each in anchors]).round(4)
    spots, which, counts = np.unique(places, axis=0, return_inverse=True, return_counts=True)
    cells = nearest_cells(outline, spots)[which]
    reach = shapely.buffer(shapely.points(places), [each.length for each in anchors])
    areas = shapely.area(shapely.intersection(shapely.intersection(cells, reach), outline)) / counts[which]
    angle = w.threshold(CONE)
    found = [_weight(w.aside(), anchor, area, angle) for anchor, area in zip(anchors, areas.tolist(), strict=True)]
    w.given("W", min(found), "kN", "derived", "ground of one anchor")
    return found
