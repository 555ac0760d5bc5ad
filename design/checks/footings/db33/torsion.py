"""The links and longitudinal bars that a twisted beam needs (GB 50010 6.4.8, 9.2.5 and 9.2.10)."""

import math
from typing import NamedTuple

from design.checks.common.materials import concrete_of
from design.checks.footings.db33 import bars
from design.clauses.outcomes import Comparison
from design.engine.working import Working
from design.standards.db33 import rafts


class Twisted(NamedTuple):
    """The greatest shear and torque in one combination, and the web that takes them."""

    V: float
    T: float
    b: float
    h: float

    def core(self, inset: float) -> tuple[float, float]:
        return max(self.b - 2 * inset, 0.01), max(self.h - 2 * inset, 0.01)


def _outer_leg(w: Working, beam: Twisted, h_0: float) -> tuple[float, float]:
    """Returns βt and Ast1/s. The inner face of the links lies as deep as the middle of a slab's mesh."""
    beta_t = w.run(rafts.torsion_factor, *beam, h_0)
    strengths, core = (concrete_of(w).f_t, bars.yield_strength(w)), beam.core(bars.bar_depth(w))
    return beta_t, w.run(rafts.torsion_leg, beam.T, beta_t, *strengths, beam.b, beam.h, *core)


def _legs(w: Working, b: float) -> int:
    usual = 2 if b <= 0.35 else 4 + 2 * max(math.ceil((b - 0.8) / 0.6 - 1e-6), 0)
    return int(w.optional("footing.beam_legs") or usual)


def links_within(beam: Twisted, w: Working, h_0: float) -> Comparison:
    links, (beta_t, a_st1) = w.number("footing.beam_links"), _outer_leg(w, beam, h_0)
    bars.require_grade(w)
    strengths = concrete_of(w).f_t, bars.yield_strength(w)
    return w.run(rafts.torsion_links_limit, links, _legs(w, beam.b), a_st1, beam.V, beta_t, *strengths, beam.b, h_0)


def bars_needed(w: Working, beam: Twisted, h_0: float) -> float:
    a_st1, strengths = _outer_leg(w, beam, h_0)[1], (concrete_of(w).f_t, bars.yield_strength(w))
    return w.run(rafts.torsion_bars, a_st1, beam.V, beam.T, *strengths, beam.b, beam.h, *beam.core(bars.bar_depth(w)))
