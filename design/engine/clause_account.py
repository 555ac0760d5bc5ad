"""The account of clauses: those that wait for an input, and those that do not apply, each with its reason."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from design.clauses.outcomes import Ask, NotChecked
from design.engine.catalogue import clause_order
from design.engine.entries import Entries
from schemas.elements import Element
from schemas.results import Given, Inapplicable, Notice
from schemas.text import Text

MOST_NAMED = 5
_MOST_FACTS = 6


@dataclass(slots=True)
class Tally:
    """The checks that share one reason: how many, of which clauses, and on which elements first."""

    count: int = 0
    clauses: dict[str, None] = field(default_factory=dict)
    elements: dict[tuple[str, str], None] = field(default_factory=dict)
    """GlobalId and label."""
    facts: dict[Given, None] = field(default_factory=dict)

    def add(self, clause: str, elements: Sequence[Element]) -> None:
        self.count += len(elements)
        self.clauses[clause] = None
        if len(self.elements) < MOST_NAMED:
            self.elements |= {(each.global_id, each.label): None for each in elements[:MOST_NAMED]}

    def include(self, other: "Tally") -> None:
        self.count += other.count
        self.clauses |= other.clauses
        self.elements |= other.elements
        self.facts |= other.facts

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(label for _, label in self.elements)[:MOST_NAMED]

    @property
    def global_ids(self) -> tuple[str, ...]:
        return tuple(global_id for global_id, _ in self.elements)[:MOST_NAMED]


@dataclass(slots=True)
class ClauseAccount:
    """Every task that gave no verdict on an element is entered here."""

    waiting: dict[tuple[str, Text], Tally] = field(default_factory=dict)
    """By the code and the cause, so that each cause is reported once."""
    asked: dict[Ask, Tally] = field(default_factory=dict)
    remedies: dict[Ask, Tally] = field(default_factory=dict)
    """Absent inputs that no check waits for, but that might clear a failure."""
    inapplicable: dict[tuple[str, Text], Tally] = field(default_factory=dict)
    """By the clause and the reason."""

    def wait(self, clause: str, reason: NotChecked, element: Element) -> None:
        self.waiting.setdefault((reason.code, reason.cause), Tally()).add(clause, [element])
        if reason.ask:
            self.asked.setdefault(reason.ask, Tally()).add(clause, [element])

    def suggest(self, clause: str, remedies: Sequence[Ask], element: Element) -> None:
        for ask in remedies:
            self.remedies.setdefault(ask, Tally()).add(clause, [element])

    def excuse(self, clause: str, reason: Text, elements: Sequence[Element], read: Entries) -> None:
        """Enters that a clause does not apply. The last inputs that were read are those that decided it."""
        if (tally := self.inapplicable.get((clause, reason))) is None:
            tally = self.inapplicable[clause, reason] = Tally()
        if not tally.count or len(elements) > 1:
            tally.facts |= dict.fromkeys([each for each in read.values() if type(each) is Given][-_MOST_FACTS:])
        tally.add(clause, elements)

    def include(self, other: "ClauseAccount") -> None:
        for key, tally in other.waiting.items():
            self.waiting.setdefault(key, Tally()).include(tally)
        for ask, tally in other.asked.items():
            self.asked.setdefault(ask, Tally()).include(tally)
        for ask, tally in other.remedies.items():
            self.remedies.setdefault(ask, Tally()).include(tally)
        for key, tally in other.inapplicable.items():
            self.inapplicable.setdefault(key, Tally()).include(tally)

    def notices(self) -> list[Notice]:
        """One for each cause, the commonest first."""
        found = []
        for (code, cause), tally in sorted(self.waiting.items(), key=lambda item: -item[1].count):
            waits = "1 check waits" if tally.count == 1 else f"{tally.count:,} checks wait"
            text = Text(f"{cause.en} {waits} for it.", f"{cause.zh}{tally.count:,} 项验算因此未完成。")
            found.append(Notice.of(code, text, next(iter(tally.elements))[0] if tally.count == 1 else None))
        return found

    def not_applicable(self) -> tuple[Inapplicable, ...]:
        ordered = sorted(self.inapplicable.items(), key=lambda item: (clause_order(item[0][0]), item[0][1].en))
        return tuple(
            Inapplicable(
                clause,
                reason.en,
                tally.count,
                reason.zh,
                tally.labels,
                tuple(tally.facts)[: 2 * _MOST_FACTS],
                tally.global_ids,
            )
            for (clause, reason), tally in ordered
        )
