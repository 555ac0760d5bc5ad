"""The inputs that checks wait for, as questions that say what to write."""

from typing import Any

from design.clauses.outcomes import Ask
from design.engine.catalogue import clause_order
from design.engine.clause_account import ClauseAccount, Tally
from design.engine.stand_ins import ANY_LAYER, example_of
from schemas import vocabulary
from schemas.loads import LOAD_KINDS
from schemas.results import Question
from schemas.text import Text

_FILES = ("boreholes", "loads", "basis", "soils", "records")
_BOREHOLES = Text(
    "Borehole logs: borehole, x, y, collar, water_depth, layer, bottom_depth",
    "钻孔资料：孔号、x、y、孔口标高、水位埋深、土层、层底深度",
)


def questions_of(account: ClauseAccount) -> tuple[Question, ...]:
    """One for each input, in the order of the files and of the vocabulary. A soil value's lists its layers."""
    tallies: dict[Ask, Tally] = {}
    layers: dict[Ask, list[str]] = {}
    for ask, tally in (account.remedies | account.asked).items():
        tallies.setdefault(whole := ask._replace(of=""), Tally()).include(tally)
        layers.setdefault(whole, []).extend([ask.of] * (ask.of not in ("", ANY_LAYER)))
    places = {name: place for place, name in enumerate((*vocabulary.settings(), *vocabulary.soil_parameters()))}
    ordered = sorted(tallies, key=lambda ask: (_FILES.index(ask.where), places.get(ask.name, 0), ask.name))
    needed = {ask._replace(of="") for ask in account.asked}
    questions = [_question(ask, tallies[ask], layers[ask], required=ask in needed) for ask in ordered]
    return tuple(sorted(questions, key=lambda question: not question.required))


def _question(ask: Ask, tally: Tally, layers: list[str], *, required: bool) -> Question:
    name, unit, choices = ask.name, "", tuple[str, ...]()
    example: Any
    if ask.where == "boreholes":
        title, unit, example = _BOREHOLES, "m", "ZK1,12.0,8.5,0.2,1.5,2,6.4"
    elif ask.where == "loads":
        title = Text(
            f"Loads of kind {name}: element, combination, kind, N, Mx, My, Hx, Hy",
            f"{LOAD_KINDS.get(name, name)}荷载：构件、组合、类别、N、Mx、My、Hx、Hy",
        )
        name, unit, example = f"{name} loads", "kN, kN·m", f"J-1,C1,{name},1200,40,25,15,10"
    else:
        terms = {"basis": vocabulary.settings, "soils": vocabulary.soil_parameters}
        term = terms.get(ask.where, vocabulary.record_quantities)()[name]
        title, unit, choices, example = term.title, term.unit, term.choices, example_of(term)
    checks = tuple(sorted(tally.clauses, key=clause_order))
    of = tuple(sorted(layers)) if ask.where == "soils" else tally.labels
    return Question(name, title.en, title.zh, unit, choices, example, checks, ask.where, of, required)
