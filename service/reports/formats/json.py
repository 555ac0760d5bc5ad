"""results.json, which holds both languages."""

from collections.abc import Iterator

from service.pipeline import Run
from service.reports.json_file import results_in_pieces


def files(run: Run, language: str) -> dict[str, Iterator[bytes]]:
    return {"results.json": results_in_pieces(run.results)}
