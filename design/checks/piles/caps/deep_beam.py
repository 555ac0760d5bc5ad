"""A cap on two piles under one column, as a deep beam."""

import math

from design.checks.common.materials import concrete_of, steel_of
from design.checks.piles import piles
from design.checks.piles.caps import bending, sections
from design.clauses.clause import Clause
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.working import Working
from design.standards.gb50010 import concrete
from design.standards.jgj94 import caps
from schemas.text import Text

_NOT_DEEP = Text("It is not a deep cap on two piles under one column.", "不是柱下两桩深受弯承台。")


def _span(w: Working) -> float:
    own = piles.group_of(w).piles
    places = sections.cap_of(w).places
    return caps.DEEP_SPAN * (math.dist(*places.tolist()) - sum(w.site.shaft(pile).d for pile in own) / 2)


def faces(w: Working) -> Cases[bending.Face]:
    if len(piles.group_of(w).piles) != 2 or not 0 < _span(w) < caps.DEEP_BELOW * w.element.shape.height:
        raise NotApplicable(_NOT_DEEP)
    return Cases((face for face in bending.faces(w) if (face.side.arms(w) > 1e-3).any()), bending.NO_PILE_BEYOND)


def check_deep_beam(limit: Clause[..., Comparison], w: Working, face: bending.Face) -> Comparison:
    """The moment is that at the column's face. Only the lever arm differs from an ordinary beam's."""
    M, cut = bending.moment_at(w, face), bending.cut_of(w, face.side)
    if M <= 0:
        raise NotApplicable(bending.NO_PILE_BEYOND)
    A_s, f_y, mix = bending.steel_across(w, face.side.axis, cut.b, top=False), steel_of(w).f_y, concrete_of(w)
    x, h = f_y * A_s / (1e6 * mix.alpha_1 * mix.f_c * cut.b_0), cut.h_0 + sections.cap_of(w).a_s
    w.terms(k=caps.DEEP_SPAN, s=math.dist(*sections.cap_of(w).places.tolist()))
    z = w.run(concrete.deep_lever, w.given("l_0", float(_span(w)), "m", "derived"), h, cut.h_0, min(x, cut.h_0))
    return w.run(limit, M, f_y, A_s, z)
