"""What a worker asks of its child, and which files a revision has."""

from dataclasses import dataclass

from schemas.text import Text
from service import outputs

DIFF = "diff"
FORM, TEMPLATES, UNDECIDED, PROPOSALS = AIDS = "form", "templates", "undecided", "proposals"
"""These help to complete a revision, and are not among its files."""

PROPOSALS_FILE = "proposals.json"
WITHOUT_RESULTS = (FORM, TEMPLATES)
"""A revision that ended in an error has these too."""

FILE_NAMES = {
    "json": "results.json", "xml": "report.xml", "html": "report.html", "docx": "report.docx", "xlsx": "results.xlsx",
    "bcf": "issues.bcf", "junit": "junit.xml", "md": "summary.md", "book": "book.html", "dxf": "plans.dxf",
    "main": "report.main.docx",
}  # fmt: skip
"""A format that is not named here is asked for by its own name."""

IN_NO_LANGUAGE = ("json", "ifc", DIFF, FORM, PROPOSALS)
WITHOUT_BASELINE = ("json", "ifc", "xml", *AIDS)
FROM_RESULTS_ALONE = ("bcf", "junit", "md", DIFF)
"""These need neither the model nor the clauses, so any version of the program can make them."""

FORMAT_OF = {FILE_NAMES.get(format, format): format for format in outputs.FORMATS if format != "ifc"}


class JobError(Exception):
    """Why a job ended without files: `input`, `time-limit`, `memory-limit`, `crash`, `version` or `fault`."""

    def __init__(self, code: str, message: Text) -> None:
        super().__init__(code, message.en)
        self.code, self.message = code, message


@dataclass(frozen=True, slots=True)
class Order:
    """Paths are in `folder`, which the worker made. `inputs` are role, name and path.

    `results` is set where the revision, or one with the same inputs, has been checked already.
    """

    folder: str
    inputs: list[tuple[str, str, str]]
    formats: list[str]
    language: str
    results: str | None = None
    baseline: str | None = None
    baseline_id: str | None = None
    is_strict: bool = False
