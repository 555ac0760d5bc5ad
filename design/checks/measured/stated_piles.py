"""What is left of a stated capacity to a pile that stopped short or was built thin."""

from design.checks.measured import as_built, like_piles, likeness
from design.checks.measured.like_piles import estimated, likeness_of
from design.clauses.outcomes import Missing
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working
from schemas.text import Text

_LONG = Threshold(
    "length of a long pile", 20.0, "d",
    Text("a pile that is still this many diameters long loses no lateral capacity by stopping short", "实际桩长不小于此倍数桩径时，桩长不足不降低水平承载力"),
)  # fmt: skip
_BY_ESTIMATES = Text(
    "the stated value, reduced as the estimate is for the pile as built",
    "给定值按实际桩长、桩径引起的估算值降低比例折减",
)
_BY_SIZE = Text(
    "the stated value, reduced with the length, and with the square of the diameter or sideways its cube",
    "给定值按桩长及桩径的平方（水平承载力按立方）折减",
)
_NO_ESTIMATE = Text(
    "The pile stopped short, and the stated capacity is for its designed length: give the layers' resistances, or model it as built and give its own capacity.",
    "该桩未达设计桩长，而给定承载力对应设计桩长：请给出各土层的桩侧、桩端阻力，或按实际桩长建模并给出其承载力。",
)
_NOW_SHORT = Text(
    "The pile stopped short, and the stated lateral capacity is for its designed length: model it as built and give its own capacity.",
    "该桩未达设计桩长，而给定的水平承载力对应设计桩长：请按实际桩长建模并给出其承载力。",
)


def _sideways(w: Working, is_short: bool) -> float:
    """A free head's capacity grows more slowly than the cube of the diameter, whether cracking or movement limits it."""
    designed, length = w.site.shaft(w.element), like_piles.length_of(w)
    if is_short and length < w.threshold(_LONG) * designed.d:
        w.cannot_pass(Missing(_NOW_SHORT))
    return (as_built.shaft(w, designed).d / designed.d) ** 3


def _by_size(w: Working, name: str, is_short: bool) -> float:
    """Side and tip both keep the square of the diameter's share. Only in one layer does length tell what was lost."""
    built, designed = likeness_of(w, name), likeness_of(as_built.as_designed(w), name)
    if is_short and len({*designed.layers, designed.tip} - {None}) != 1:
        w.cannot_pass(Missing(_NO_ESTIMATE))
    return (built.sizes[0] / designed.sizes[0]) ** 2 * (built.length / designed.length if is_short else 1.0)


@shared
def stated_as_built(w: Working, name: str, stated: float) -> float:
    """`piles.<name>` falls as the estimate does; with no estimate, as the pile's size does."""
    short = as_built.shortfall(w.aside())
    is_short = short > 0 and short > w.threshold(likeness.SHORTER)
    if not (is_short or as_built.thinning(w.aside())):
        return stated
    if name in ("RHa", "H_test"):
        share, why = _sideways(w, is_short), _BY_SIZE
    else:
        built, working = estimated(like_piles.untested(w, name), name)
        if built and (designed := estimated(as_built.as_designed(w), name)[0]):
            as_built.shaft(w, w.site.shaft(w.element))
            w.include(working)
            share, why = built / designed, _BY_ESTIMATES
        else:
            share, why = _by_size(w, name, is_short), _BY_SIZE
    return w.given(name, share * stated, "kN", "derived", why=why) if share < 1 else stated
