"""issues.bcf: a topic for each failing element."""

from collections import Counter
from datetime import UTC, datetime

from ifc_io.bcf.writer import Topic, write_bcf
from service.diff import compare
from service.pipeline import Run
from service.reports import findings
from service.reports.identities import Identities
from service.reports.wording import Wording


def files(run: Run, language: str) -> dict[str, bytes]:
    results, topics = run.results, []
    wording, identities = Wording(language), Identities(results)
    proposals = identities.proposals()
    changes = identities.by_key(compare(run.baseline, results).changed) if run.baseline else {}
    seen: Counter[str] = Counter()
    for element in results.subjects:
        seen[element.global_id] += 1  # real models repeat GlobalIds
        if not (failed := findings.checks_with(element, "fail")):
            continue
        lines = [findings.line(check, wording) for check in failed]
        if change := changes.get(identities.key(element)):
            lines.append(wording("Changed: ", "变化：") + "; ".join(change.causes_in(language)))
        if proposal := proposals.get(identities.key(element)):
            lines.append(wording("Proposal: ", "建议：") + wording.message(proposal))
        is_site = element is results.site
        topics.append(
            Topic(
                f"site {results.basis.get('project.name', '')}"
                if is_site
                else f"{element.global_id} {seen[element.global_id]}",
                f"{wording.element(element)}: {lines[0]}"[:250],
                "\n".join(lines),
                list(dict.fromkeys(check.family for check in failed)),
                None if is_site else element.global_id.partition("#")[0],
                element.step_id,
                element.geometry,
            )
        )
    site = [each.geometry for each in results.elements if each.geometry]
    models = [each.name for each in results.inputs if each.role == "model"]
    return {"issues.bcf": write_bcf(topics, site, models, datetime.now(UTC))}
