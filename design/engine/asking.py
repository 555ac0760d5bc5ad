"""What a check says when an input that it needs is absent."""

from design.clauses.outcomes import Ask, Missing
from schemas import vocabulary
from schemas.ground import Soil
from schemas.loads import LOAD_KINDS
from schemas.text import Text


def missing_setting(name: str) -> Missing:
    term = vocabulary.settings()[name]
    form = f" ({', '.join(term.choices) or term.unit})" if term.unit or 0 < len(term.choices) < 10 else ""
    cause = Text(
        f"Give `{name}`{form} in the basis: {term.title.en}.", f"请在设计依据中给出 `{name}`{form}：{term.title.zh}。"
    )
    return Missing(cause, ask=name)


def missing_soil_value(soil: Soil, name: str) -> Missing:
    term, layer = vocabulary.soil_parameters()[name], soil.layer.rstrip("′")  # Treated ground is primed.
    cause = Text(
        f"Give {name} ({term.title.en.lower()}) for layer {soil.label} in the soil table.",
        f"请在土层参数表中给出土层 {soil.label} 的 {name}（{term.title.zh}）。",
    )
    return Missing(cause, ask=Ask("soils", name, layer))


def missing_loads(kinds: tuple[str, ...]) -> Missing:
    cause = Text(
        f"Give loads of kind {' or '.join(kinds)}: in a table of loads, or in Geotech_Load.",
        f"请给出{'或'.join(LOAD_KINDS.get(kind, kind) for kind in kinds)}荷载：写入荷载表或 Geotech_Load 属性集。",
    )
    return Missing(cause, ask=Ask("loads", kinds[0]))


def missing_boreholes() -> Missing:
    cause = Text(
        "Give boreholes: in the model, or in a table of boreholes.", "请提供钻孔资料：置于模型中或写入钻孔表。"
    )
    return Missing(cause, ask=Ask("boreholes", "boreholes"))
