"""Local bearing on a cap, under columns and walls and over piles of stronger concrete."""

from typing import NamedTuple

import numpy as np

from design.checks.bodies.punches import loads_within
from design.checks.common.forms import patches_of, standing, tiers_of
from design.checks.common.materials import concrete_of
from design.checks.common.supports import Support, may_be_stronger
from design.checks.piles import piles
from design.checks.piles.caps import reactions, sections
from design.checks.piles.caps.reactions import Reactions, State
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.gb50007 import pile_caps
from design.standards.gb50010 import concrete
from geometry.plane import equivalent_sides
from schemas.solids import Array, Plan
from schemas.text import Text

_NOT_STRONGER = Text(
    "No column, wall or pile on it is of stronger concrete.", "柱、墙及桩的混凝土强度等级均不高于承台。"
)
_PILE_UNKNOWN = Text(
    "A pile of unknown type or concrete grade may be stronger than its cap.",
    "桩型或混凝土强度等级不明的桩，按其强度可能高于承台计。",
)


class Contact(NamedTuple):
    """One state on a column or wall, or on the pile with this index."""

    state: State
    detail: str
    where: Support | int
    N: float

    @property
    def combination(self) -> str:
        return self.state.loads.combination


def _pile_may_be_stronger(w: Working, pile: Working) -> bool:
    """Steel piles and prestressed ones, which are made of C60 or more, are stronger whatever the general grade."""
    if pile.optional("piles.method", if_absent=_PILE_UNKNOWN) in (None, "steel", "prestressed"):
        return True
    grade = pile.optional("concrete.grade", if_absent=_PILE_UNKNOWN)
    return grade is None or int(grade[1:]) > concrete_of(w).f_cuk


def bearing_places(w: Working) -> Cases[Contact]:
    """Each loaded column and wall that may be stronger than the cap, and the most stressed of such piles."""
    group = piles.group_of(w)
    stronger = [index for index, pile in enumerate(piles.members(w)) if _pile_may_be_stronger(w, pile)]
    supports = [support for support in standing(w) if may_be_stronger(w, support)]
    if not (stronger or supports):
        raise NotApplicable(_NOT_STRONGER)
    cases = []
    for found in reactions.every(w):
        for support in supports:
            if (N := _forces_on(w, found, support)).any():
                states = reactions.governing(w, found, N, bearing=True)
                cases += [Contact(state, support.name, support, float(N[state.index_in_body])) for state in states]
        if stronger:
            stresses = (found.Q / sections.cap_of(w).sides ** 2)[:, stronger]
            for state in reactions.governing(w, found, stresses.max(axis=1), bearing=True):
                index = stronger[int(stresses[state.index_in_body].argmax())]
                cases.append(
                    Contact(state, group.piles[index].placed_label, index, float(found.Q[state.index_in_body, index]))
                )
    return Cases(cases, _NOT_STRONGER)


def _forces_on(w: Working, found: Reactions, support: Support) -> Array:
    """The load on a column or wall in each state."""
    if found.forces:
        plan = reactions.in_body(w, support.plan)
        return np.asarray(loads_within(found.forces, plan, np.zeros(2))[:, 0])
    if len(standing(w)) == 1:
        return np.array([sum(load.N for load in each.loads) for each in found.combinations])
    return np.array([patch.N if (patch := patches_of(w, each).get(support)) else 0.0 for each in found.combinations])


@shared
def _strength(w: Working, where: Support | int) -> float:
    """The load spreads by the loaded area's width on every side, as far as the cap's face allows."""
    if isinstance(where, Support):
        tops = (tier.head for tier in reversed(tiers_of(w)) if tier.head.intersects(where.plan.point_on_surface()))
        plan, face = where.plan, next(tops, tiers_of(w)[-1].head)
    else:
        plan, face = sections.pile_squares(w)[where], sections.cap_of(w).plan
    is_wall = isinstance(where, Support) and where.is_wall
    spread = plan.buffer(min(_width(plan, is_wall), face.boundary.distance(plan)), join_style="mitre")
    w.terms(lambda: _sides(plan, spread))
    return w.run(concrete.local_bearing_strength, concrete_of(w).f_c, plan.area, max(spread.area, plan.area))


def _sides(plan: Plan, spread: Plan) -> dict[str, float]:
    (h_c, b_c), widened = np.ptp(sections.box_of(plan), axis=0), np.ptp(sections.box_of(spread), axis=0)
    return {"h_c": h_c, "b_c": b_c, "c_x": (widened[0] - h_c) / 2, "c_y": (widened[1] - b_c) / 2}


def _width(plan: Plan, is_wall: bool) -> float:
    return equivalent_sides(plan)[0] if is_wall else float(np.ptp(sections.box_of(plan), axis=0).min())


def check_local_bearing(w: Working, contact: Contact) -> Comparison:
    reactions.in_piles(w, contact.state)  # Shows the loads.
    F_l = reactions.factor(w, contact.state, bearing=True) * contact.N
    return w.run(pile_caps.bearing_limit, F_l, _strength(w, contact.where))
