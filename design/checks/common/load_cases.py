"""The working of a combination that was made from load cases."""

from design.engine.sharing import shared
from design.engine.working import Working
from design.loading.formulas import combined
from schemas.loads import Combination


def record_recipe(w: Working, combination: Combination) -> None:
    """Its factors with their origins, each case's N, and the formula that combines them."""
    if (recipe := combination.recipe) is None:
        return
    for each in recipe.given:
        w.repeat(each)
    combined(recipe.clause, recipe.actions, [_vertical_load(w, case) for case in combination.cases], w.run)


@shared
def _vertical_load(w: Working, case: Combination) -> float:
    return w.given("N", sum(load.N for load in case.loads), "kN", case.origin, case.combination)
