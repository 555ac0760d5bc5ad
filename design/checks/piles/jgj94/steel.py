"""Steel pipe piles. JGJ 94 leaves their strength to GB 50017 and gives no factor for driving, so DB33's stands in."""

from design.checks.piles import piles, sections
from design.checks.piles.db33 import shaft as db33
from design.checks.piles.forces import design_loads
from design.checks.piles.jgj94.forces import buckling_factor, may_buckle, shaft_force
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.registry import borrow, check
from design.engine.working import Working
from design.standards.jgj94 import shaft
from schemas.loads import Combination

borrow("jgj94", "db33", db33.check_steel)


@check(shaft.local_buckling, "pile", only_if=db33.of_steel)
def check_wall(w: Working) -> Comparison:
    return w.run(shaft.local_buckling, sections.wall_of(w), 1000 * piles.diameter(w), db33.pipe_strength(w))


def _buckling_loads(w: Working) -> Cases[Combination]:
    if not may_buckle(w):
        raise NotApplicable(sections.HELD_BY_THE_GROUND)
    return design_loads(w)


@check(shaft.steel_buckling, "pile", over=_buckling_loads, only_if=db33.of_steel, also="pile-strength")
def check_buckling(w: Working, combination: Combination) -> Comparison:
    N = shaft_force(w, combination)
    return w.run(shaft.steel_buckling, N, buckling_factor(w), db33.steel_strength(w, N).capacity)
