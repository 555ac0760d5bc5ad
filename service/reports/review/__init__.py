"""report.html: one offline file in which to review the results, and from which to print the book."""

from collections import Counter

from schemas.project import Project
from schemas.results import Results
from service.diff import Diff
from service.reports.book.compose import MOST_DRAWN_IN_FULL, compose
from service.reports.book.web import blocks_html, book_body, book_style
from service.reports.brevity import is_brief
from service.reports.digest import Digest
from service.reports.markup import asset, script_data, template
from service.reports.review.overview import overview
from service.reports.review.payload import Payload
from service.reports.wording import MARKS, STATUSES, Wording

_SCRIPTS = ("store", "viewport", "plan", "list", "section", "detail", "main")


def review_page(results: Results, diff: Diff | None, language: str, project: Project | None = None) -> bytes:
    digest = Digest(results)
    wording = Wording(language, digest.placed_names)
    payload = Payload(digest, diff, wording)
    book = compose(
        digest, wording, project, is_abridged=is_brief(results) or len(results.elements) > MOST_DRAWN_IN_FULL
    )
    workings, counts = payload.workings(), Counter(element.status for element in results.elements)
    page = template(__name__, "assets/page.html").render(
        results=results,
        say=wording,
        marks=MARKS,
        counts={status: counts[status] for status in STATUSES if counts[status]},
        has_baseline=diff is not None,
        overview=blocks_html(overview(digest, payload.diff, wording), wording),
        index=script_data(payload.index()),
        workings=workings,
        book=book_body(book, wording),
        style=book_style(book) + asset(__name__, "assets/style.css"),
        script="\n".join(asset(__name__, f"assets/{name}.js") for name in _SCRIPTS),
    )
    return page.encode("utf-8", errors="replace")
