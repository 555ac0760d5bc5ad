"""junit.xml: a test case for each element. What was not checked is an error: CI shows a skipped test as green."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from lxml import etree
from lxml.builder import E

from ifc_io.xml_text import xml_text
from schemas.results import ElementResult
from service.diff import Change, compare
from service.pipeline import Run
from service.reports import findings
from service.reports.identities import Identities
from service.reports.wording import Wording

_TAGS = {"fail": "failure", "not_checked": "error"}


def files(run: Run, language: str) -> dict[str, bytes]:
    results, wording, identities = run.results, Wording(language), Identities(run.results)
    changes = identities.by_key(compare(run.baseline, results).changed) if run.baseline else {}
    suites: dict[str, list[Any]] = defaultdict(list)
    for element in results.subjects:
        key = identities.key(element)
        suites[element.kind].append(_case(element, key, changes.get(key), wording))
    for number, notice in enumerate((each for each in results.notices if each.blocking), 1):
        error = E.error(message=xml_text(wording.message(notice)), type="not_checked")
        suites["inputs"].append(E.testcase(error, name=f"{notice.code} {number}", classname="ifcground.inputs"))
    root = E.testsuites(
        *(E.testsuite(*cases, _totals(cases), name=kind) for kind, cases in suites.items()),
        _totals(case for cases in suites.values() for case in cases),
        name="ifcground",
    )
    return {"junit.xml": etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)}


def _case(element: ElementResult, key: str, change: Change | None, wording: Wording) -> Any:
    name = " ".join(dict.fromkeys((wording.element(element), key)))
    case = E.testcase(name=xml_text(name), classname=f"ifcground.{element.kind}")
    lines = [findings.line(check, wording) for check in findings.checks_with(element, "fail", "not_checked", "warning")]
    if element.status in _TAGS:
        lines = lines or [wording("No clause was checked.", "未验算任何条文。")]
        lines += change.causes_in(wording.language) if change else ()
        case.append(
            E(_TAGS[element.status], xml_text("\n".join(lines)), message=xml_text(lines[0]), type=element.status)
        )
    elif lines:
        case.append(E("system-out", xml_text("\n".join(lines))))
    return case


def _totals(cases: Iterable[Any]) -> dict[str, str]:
    tags = Counter(case[0].tag if len(case) else "" for case in cases)
    return {"tests": str(tags.total()), "failures": str(tags["failure"]), "errors": str(tags["error"])}
