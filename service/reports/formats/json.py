"""results.json, which holds both languages."""

from service.pipeline import Run
from service.reports.json_file import results_in_pieces
from service.staging import Pieces


def files(run: Run, language: str) -> dict[str, Pieces]:
    return {"results.json": results_in_pieces(run.results)}
