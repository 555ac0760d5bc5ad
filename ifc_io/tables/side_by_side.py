"""A sheet that lays its boreholes side by side, as one table for each."""

from collections import Counter
from copy import copy

from ifc_io.tables.table import Table


def blocks_of(table: Table) -> list[tuple[str, Table]]:
    """Each block of like columns, with the name over it if it has no column for that. Else the whole table."""
    counts = Counter(key for key in table.keys if key not in (None, "ignored", "state"))
    repeated = [at for at, key in enumerate(table.keys) if key and counts[key] > 1]
    if not repeated:
        return [("", table)]
    if counts["borehole"] > 1:
        starts = [at for at, key in enumerate(table.keys) if key == table.keys[repeated[0]]]
        spans = [("", range(start, end)) for start, end in zip(starts, [*starts[1:], len(table.keys)], strict=True)]
    else:
        names = [each.parts[0] if len(each.parts) > 1 else "" for each in table.headings]
        names = names if any(names[at] for at in repeated) else _names_above(table)
        groups = dict.fromkeys(names[at] for at in repeated) if "borehole" not in table else {}
        spans = [(name, range(names.index(name), len(names) - names[::-1].index(name))) for name in groups if name]
    meanings = [sorted(key for at in span if (key := table.keys[at]) and counts[key] > 1) for _, span in spans]
    if len(spans) < 2 or any(each != meanings[0] for each in meanings) or meanings[0] == ["borehole"]:
        return [("", table)]
    # A column that is there only once, such as the layer's number, serves every block.
    inside = {at for _, span in spans for at in span}
    return [(name, _only(table, inside - set(span))) for name, span in spans]


def _names_above(table: Table) -> list[str]:
    """From the row over the heading, where each name stands only over its block's first column, or is merged."""
    names = [""]
    for at in range(len(table.keys)):
        names.append("".join(table.row_above[at : at + 1]) or names[-1])
    return names[1:]


def _only(table: Table, others: set[int]) -> Table:
    block = copy(table)
    block.keys = ["ignored" if at in others else key for at, key in enumerate(table.keys)]
    block.rename({})
    return block
