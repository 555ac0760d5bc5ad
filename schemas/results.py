"""The result of a run. `results.json` is these classes, field for field, and every report reads them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING, Any, Literal

from schemas.exhibits import Diagram, Table
from schemas.numerous import numerous
from schemas.steel import Steel
from schemas.text import Text

if TYPE_CHECKING:  # Elements bring in the numerical libraries, which `--help` does without.
    from schemas.elements import Element

FORMAT = 1
_MOST_NAMED = 30

Status = Literal["pass", "warning", "not_checked", "fail"]
Origin = Literal["model", "table", "basis", "record", "standard", "default", "derived"]
Source = Literal["printed", "reconstructed", "substituted"]
Evidence = Literal["text", "example", "recall"]
Value = float | int | bool | str
Terms = dict[str, float | list[float]]
"""The numbers, by symbol, from which a check made an argument of a formula. The book writes the sum out."""

SEVERITY: dict[Status, int] = {"pass": 0, "warning": 1, "not_checked": 2, "fail": 3}
NOT_GIVEN = "not given"
"""The value of an assumption that says what the absence of an input was taken to mean."""
NOT_FROM_USER: tuple[Origin, ...] = ("standard", "default")


def worst(statuses: Iterable[Status]) -> Status:
    """Where nothing was checked, nothing has passed."""
    return max(statuses, key=SEVERITY.__getitem__, default="not_checked")


@dataclass(frozen=True, slots=True)
class Notice:
    """`blocking` marks something that should have been checked and was not: the run cannot pass."""

    code: str
    message: str
    message_zh: str
    global_id: str | None = None
    blocking: bool = False
    named: tuple[str, ...] = ()
    """The GlobalIds of the first elements that the message lists, in its order, since their names may be alike."""

    @staticmethod
    def of(
        code: str, text: Text, global_id: str | None = None, *, blocking: bool = False, named: Iterable["Element"] = ()
    ) -> "Notice":
        listed = tuple(each.global_id for each in islice(named, _MOST_NAMED))
        return Notice(code, text.en, text.zh, global_id, blocking, listed)


@numerous
class Given:
    """An input to a check. `of` names the layer, element or combination; `why` explains an assumed value."""

    name: str
    value: Value
    unit: str
    origin: Origin
    of: str = ""
    why: Text | None = None

    @property
    def is_absent(self) -> bool:
        """Whether this stands for an input that was not given; `why` then says what was assumed instead."""
        return self.origin == "default" and self.value == NOT_GIVEN


@numerous
class Step:
    """One clause as it ran. The formula is rendered later, from the clause's own definition."""

    clause: str
    inputs: dict[str, Any]
    result: Any


@numerous
class Trace:
    inputs: tuple[Given, ...] = ()
    steps: tuple[Step, ...] = ()
    notes: tuple[Text, ...] = ()
    tables: tuple[Table, ...] = ()
    diagrams: tuple[Diagram, ...] = ()
    terms: tuple[Terms, ...] = ()


@numerous
class CaseResult:
    """One of the combinations, layers or boreholes that a check went through."""

    label: str
    status: Status
    utilisation: float | None


@dataclass(frozen=True, slots=True)
class Decision:
    """An engineer's word on one check, as the `number`th entry of the decisions file gives it.

    `accepted` is for a failure, and `studied` for a check that was not made here. With no `element`, it is the site's.
    It lapses above the utilisation `up_to`, or when the check's inputs no longer have a fingerprint among `inputs`.
    `count` is the number of like-named elements that it may cover.
    """

    number: int
    element: str | None
    check: str
    part: str | None
    kind: Literal["accepted", "studied"]
    up_to: float | None
    inputs: str | None
    count: int
    by: str
    date: str
    reason: str


@dataclass(frozen=True, slots=True)
class DecisionResult(Decision):
    """A decision on one check that it was found to concern, or `unused` if there is none.

    `tied_to` holds the fingerprints of the inputs that it was made for, where no ratio limits it.
    """

    state: Literal["holds", "lapsed", "unused"]
    global_id: str | None = None
    name: str = ""
    check_part: str | None = None
    utilisation: float | None = None
    tied_to: str | None = None


@numerous
class Check:
    """The governing case of one clause. It passes when demand ≤ capacity; a minimum is the demand.

    `decision` is set only while one holds. `evidence` is the weakest of its steps'; older results have none.
    """

    id: str
    status: Status
    demand: float | None
    capacity: float | None
    unit: str
    utilisation: float | None
    combination: str | None
    message: str
    message_zh: str
    family: str
    source: Source = "printed"
    part: str | None = None
    working: Trace = Trace()
    cases: tuple[CaseResult, ...] = ()
    decision: Decision | None = None
    evidence: Evidence | None = None

    @property
    def is_recalled(self) -> bool:
        """Whether it rests on a formula that was compared with nothing."""
        return self.evidence == "recall" if self.evidence else self.source != "printed"


@numerous
class Analysis:
    """A calculation that yields values and no verdict."""

    id: str
    working: Trace
    part: str | None = None


@numerous
class Geometry:
    """The whole solid. `outline` holds the plan's rings, and is empty where a circle of `diameter_m` says it all."""

    z_bottom_m: float
    z_top_m: float
    plan_area_m2: float
    centroid_xy_m: tuple[float, float]
    width_m: float
    length_m: float
    volume_m3: float
    diameter_m: float | None = None
    outline: tuple[tuple[tuple[float, float], ...], ...] = ()


@numerous
class LayerResult:
    layer: str
    top_m: float
    bottom_m: float


@numerous
class GroundResult:
    """The ground under an element, and the boreholes that it comes from."""

    level_m: float
    water_level_m: float | None
    layers: tuple[LayerResult, ...]
    boreholes: tuple[str, ...]


@numerous
class LoadResult:
    """A combination's resultant on top of the element, at its plan centroid."""

    combination: str
    kind: str
    N: float
    Mx: float
    My: float
    Hx: float
    Hy: float


@dataclass(frozen=True, slots=True)
class LoadTotal:
    """A case's or combination's sums in kN: of its rows as given, and of what the checked foundations carry.

    The vertical reactions to it add up to `carried_N`. `mixed_N` is that of bodies that stand partly on piles.
    """

    combination: str
    kind: str
    N: float
    Hx: float
    Hy: float
    carried_N: float
    carried_Hx: float
    carried_Hy: float
    foundations: int
    soil_N: float = 0.0
    piles_N: float = 0.0
    mixed_N: float = 0.0

    @property
    def is_balanced(self) -> bool:
        return max(abs(self.N - self.carried_N), abs(self.Hx - self.carried_Hx), abs(self.Hy - self.carried_Hy)) < 0.1


@dataclass(frozen=True, slots=True)
class OwnScope:
    """What an element is checked for, where an override or its own property set makes that differ from the run."""

    standards: tuple[str, ...]
    families: tuple[str, ...]


@numerous
class ElementResult:
    """`cap` is the GlobalId of a pile's cap, which carries the loads and the `ground` for both."""

    global_id: str
    name: str
    kind: str
    status: Status
    geometry: Geometry | None
    values: dict[str, Value]
    checks: tuple[Check, ...]
    analyses: tuple[Analysis, ...] = ()
    utilisation: float | None = None
    governing_check: str | None = None
    tag: str = ""
    model: int = 0
    step_id: int = 0
    cap: str | None = None
    loads: tuple[LoadResult, ...] = ()
    ground: GroundResult | None = None
    scope: OwnScope | None = None

    @property
    def undecided(self) -> Status:
        """Its status without the checks that a decision covers."""
        if not any(check.decision for check in self.checks):
            return self.status
        return worst(["pass", *(check.status for check in self.checks if not check.decision)])

    @property
    def traces(self) -> list[Trace]:
        return [each.working for each in self.analyses] + [each.working for each in self.checks]


@dataclass(frozen=True, slots=True)
class LeftOut:
    """A recognised element to which no check in scope applies."""

    global_id: str
    name: str
    kind: str
    geometry: Geometry


@dataclass(frozen=True, slots=True)
class Ignored:
    """An element of the model that a stated `kind` keeps from being checked."""

    global_id: str
    name: str


@dataclass(frozen=True, slots=True)
class Unrecognised(Ignored):
    """A solid that is not read as a foundation. `top_m` is the centre of its plan, at the level of its top."""

    top_m: tuple[float, ...] = ()


@dataclass(frozen=True, slots=True)
class BoreholeResult:
    id: str
    global_id: str | None
    x_m: float
    y_m: float
    collar_m: float
    water_level_m: float | None
    layers: tuple[LayerResult, ...]


@dataclass(frozen=True, slots=True)
class SoilResult:
    layer: str
    name: str
    state: str
    origin: Origin
    values: dict[str, float]


@dataclass(frozen=True, slots=True)
class InputFile:
    role: str
    name: str
    sha256: str


@dataclass(frozen=True, slots=True)
class Scope:
    standards: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    families_left_out: tuple[str, ...] = ()
    elements_left_out: tuple[LeftOut, ...] = ()
    elements_ignored: tuple[Ignored, ...] = ()
    elements_unrecognised: tuple[Unrecognised, ...] = ()


@dataclass(frozen=True, slots=True)
class Inapplicable:
    """A clause in scope that does not apply to `count` elements, for one reason.

    `elements` names the first few of them, and `facts` are what the reason read.
    """

    id: str
    reason: str
    count: int
    reason_zh: str = ""
    elements: tuple[str, ...] = ()
    facts: tuple[Given, ...] = ()
    global_ids: tuple[str, ...] = ()
    """Those of `elements`."""


@dataclass(frozen=True, slots=True)
class Question:
    """An input that checks wait for, or will wait for once the other questions are answered.

    `where` is the file that takes it, `example` a usual value or row, and `checks` the ids of the clauses that need it.
    `of` lists the layers that lack a soil value, or the elements that lack a setting or loads.
    One that is not `required` holds nothing up: checks took its absence on the safe side, and it may clear their failure.
    """

    name: str
    title: str
    title_zh: str
    unit: str
    choices: tuple[str, ...]
    example: Any
    checks: tuple[str, ...]
    where: Literal["basis", "soils", "loads", "boreholes", "records"] = "basis"
    of: tuple[str, ...] = ()
    required: bool = True


@dataclass(frozen=True, slots=True)
class Proposal:
    """A change that `size` suggests for one element; for a cap, its piles are part of it.

    `purpose` is `fix` for a failing element, `saving` for an oversized one, and `none` where nothing that was tried
    passes: `blocked_by` then names the clause. `changes` gives each dimension before and after, `concrete_m3` what is
    added (negative: saved), and `status` the element's status when the whole site is checked with all proposals applied.
    `members` are the GlobalIds of the other elements that it covers, as a cap's piles or the rest of a row, and
    `positions_xy_m` the places of piles or columns that it lays out anew.
    """

    global_id: str
    name: str
    purpose: Literal["fix", "saving", "none"]
    message: str
    message_zh: str
    status: Status
    changes: dict[str, tuple[float, float]] = field(default_factory=dict)
    concrete_m3: float = 0.0
    type: str = ""
    utilisation: float | None = None
    blocked_by: str | None = None
    members: tuple[str, ...] = ()
    positions_xy_m: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True, slots=True)
class Sizing:
    """`status` is the run's with all proposals applied, and `steel` the bars that the site then has."""

    status: Status
    proposals: tuple[Proposal, ...]
    steel: Steel | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Results:
    """`site` holds the checks that belong to no one element; `assumed` every value that the user did not give.

    `undecided` is the status of what the decisions leave, which sets the exit code. It is None with no decisions.
    `marks` are the short marks that a run with a baseline carries on, by GlobalId, so that the next one keeps them.
    """

    format: int = FORMAT
    program: str = "ifcground"
    version: str = ""
    status: Status
    notices: tuple[Notice, ...] = ()
    inputs: tuple[InputFile, ...] = ()
    basis: dict[str, Any] = field(default_factory=dict)
    scope: Scope = Scope()
    assumed: tuple[Given, ...] = ()
    questions: tuple[Question, ...] = ()
    not_applicable: tuple[Inapplicable, ...] = ()
    decisions: tuple[DecisionResult, ...] = ()
    undecided: Status | None = None
    boreholes: tuple[BoreholeResult, ...] = ()
    soils: tuple[SoilResult, ...] = ()
    load_totals: tuple[LoadTotal, ...] = ()
    sizing: Sizing | None = None
    marks: dict[str, str] = field(default_factory=dict)
    site: ElementResult | None = None
    elements: tuple[ElementResult, ...] = ()

    @property
    def subjects(self) -> tuple[ElementResult, ...]:
        """The site, where it has results, and the elements."""
        return (self.site, *self.elements) if self.site else self.elements
