"""Every further setting and soil parameter that the checks of this model can read, to copy from."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from schemas import vocabulary
from schemas.project import Project
from schemas.text import Text
from service.starter.settings import about, lines_for

_ALWAYS = ("ground", "gamma_G", "site.datum", "site.origin", "site.rotation")
_READING = ("boreholes.", "loads.", "soils.", "tables.")
# Checks also reach their neighbours' code, as settlement does that of piles. So these groups of settings are
# offered only with one of these kinds of element or standards.
_ONLY_WITH = {
    "piles": "pile retaining_pile",
    "caisson": "caisson",
    "tie_down": "tie_down raft footing",
    "bridge frost": "jtg3363",
    "pit wall support anchor curtain dewatering": "pit wall retaining_pile anchor nail db42",
    "treatment cushion mattress drain blanket preload tamping embankment": "treatment_column treated_zone cushion drain",
}
_INTRODUCTION = Text(
    "# Further settings that the checks of this model can read. This file is not read: copy a line into basis.toml,\n"
    "# above any [[list]], remove its # and replace the ?. Copy a [[list]] whole, to the end.",
    "# 本模型的验算可能用到的其他设置。程序不读取本文件：请把所需的行复制到 basis.toml 中各 [[列表]] 之前，\n"
    "# 删去 # 并把 ? 换成取值。[[列表]] 应整组复制到文件末尾。",
)
_SOILS = Text("Further columns that checks may ask of soils.csv", "验算可能用到的其他土层参数（可加入 soils.csv）")


def more_settings_text(
    project: Project, standards: Sequence[str], read: Collection[str], offered: Collection[str], language: str
) -> str:
    """`read` are the names that the checks mention, and `offered` those that another template has already."""
    present = {*standards, *(each.kind for each in project.elements)}
    unused = [groups.split() for groups, needed in _ONLY_WITH.items() if present.isdisjoint(needed.split())]
    absent = tuple(f"{group}." for groups in unused for group in groups)
    names = {name for name in (*read, *_ALWAYS) if not name.startswith(absent)}
    blocks: dict[tuple[bool, str], list[str]] = defaultdict(list)
    for name, term in vocabulary.settings().items():
        if (name in names or name.startswith(_READING)) and name not in (*offered, "standard", "checks", "kind"):
            is_list = term.type == "tables"
            blocks[is_list, name if is_list else name.rpartition(".")[0]] += lines_for(term, language)
    lines = [_INTRODUCTION[language], *(line for key in sorted(blocks) for line in ("", *blocks[key]))]
    if soils := [term for name, term in vocabulary.soil_parameters().items() if name in names and name not in offered]:
        lines += ["", f"# {_SOILS[language]}:", *(f"#   {term.name}: {about(term, language)}" for term in soils)]
    return "\n".join(lines) + "\n"
