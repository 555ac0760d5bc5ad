"""Arguments that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from service import outputs

DEFAULT_FORMATS = ",".join(outputs.DEFAULT_FORMATS)
EXIT_CODES = {"pass": 0, "warning": 0, "fail": 1, "not_checked": 3}


class Lang(StrEnum):
    en = "en"
    zh = "zh"


Models = Annotated[list[Path], typer.Argument(metavar="MODEL.ifc...", help="The first one's coordinates are used.")]
Boreholes = Annotated[list[Path] | None, typer.Option(help="Borehole logs: a table or an IFC file. May be repeated.")]
Soils = Annotated[Path | None, typer.Option(help="Soil parameters by layer.")]
Loads = Annotated[list[Path] | None, typer.Option(help="Loads or reactions. May be repeated.")]
Records = Annotated[list[Path] | None, typer.Option(help="Test, as-built or monitoring records. May be repeated.")]
BasisFile = Annotated[Path | None, typer.Option(help="The design basis, in TOML.")]
Decisions = Annotated[
    Path | None, typer.Option(help="Accepted failures and outside studies, in TOML. What they cover sets no exit code.")
]
Strict = Annotated[
    bool,
    typer.Option("--strict", help="Against a baseline: any growth of a failure, and lost coverage, stop the gate."),
]
Out = Annotated[Path, typer.Option(help="The folder to write to.")]
Formats = Annotated[str, typer.Option("--format", help=f"Comma-separated. Any of {', '.join(outputs.FORMATS)}.")]
Language = Annotated[Lang, typer.Option(help="The language of the reports.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]
