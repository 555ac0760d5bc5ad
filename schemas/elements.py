"""An element of the user's model, as far as foundation checks care."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any

from schemas.numerous import numerous, numerous_by_identity
from schemas.solids import XY, Shape


@numerous
class Identity:
    """What the model calls an element. GlobalIds repeat in real files, so `model` and `step_id` are the key."""

    global_id: str
    name: str
    tag: str = ""
    ifc_class: str = ""
    predefined_type: str = ""
    type_name: str = ""
    material: str = ""
    model: int = 0
    step_id: int = 0
    within: tuple[str, ...] = ()
    """The type and name of each assembly, bridge part or storey that holds it, nearest first."""
    is_namesake: bool = False
    """Whether another of its class in the model, or a like element of any class or model, bears its name."""


@numerous_by_identity
class Element:
    """Elements compare by identity, so they serve as dictionary keys.

    `settings` are those that the model gives. `part` is not empty where one IFC element holds several of ours.
    `members` are the modelled elements of a foundation that the checks take as one, the largest first.
    `cut_from` is the modelled element of which the checks take this level as a piece.
    `from_bars` names the settings that modelled reinforcing bars gave.
    """

    identity: Identity
    kind: str
    reason: str
    shape: Shape
    settings: Mapping[str, Any] = field(default_factory=dict)
    part: str = ""
    members: tuple["Element", ...] = ()
    is_waterproof: bool = False
    cut_from: "Element | None" = None
    from_bars: frozenset[str] = frozenset()

    @property
    def modelled(self) -> tuple["Element", ...]:
        """The elements of the model that it stands for."""
        if not self.members:
            return (self.cut_from or self,)
        return tuple(dict.fromkeys(each.cut_from or each for each in self.members))

    @property
    def global_id(self) -> str:
        return f"{self.identity.global_id}#{self.part}" if self.part else self.identity.global_id

    @property
    def name(self) -> str:
        is_piece = self.part and not self.is_copy
        return f"{self.identity.name} #{self.part}" if is_piece else self.identity.name + self.part

    @property
    def is_copy(self) -> bool:
        """Whether it is proposed as a copy of a modelled element. The first copy of `P2` has the part `+1`, and is `P2+1`."""
        return self.part.startswith("+")

    @property
    def label(self) -> str:
        return self.name.strip() or self.global_id

    @property
    def placed_label(self) -> str:
        """For sentences: a shared name is followed by the place, for which reports can put the element's mark."""
        return located(self.label, self.modelled[0].shape.centroid) if self.identity.is_namesake else self.label


def located(name: str, at: XY) -> str:
    return f"{name} ({at[0]:z.2f}, {at[1]:z.2f})".strip()
