"""issues.bcf: a topic for each failing element."""

from collections import Counter
from datetime import UTC, datetime

from ifc_io.bcf.writer import Topic, write_bcf
from schemas.text import Text
from service.diff import compare
from service.pipeline import Run
from service.reports import findings


def files(run: Run, language: str) -> dict[str, bytes]:
    results, topics = run.results, []
    proposals = findings.proposals(results, language)
    changes = {each.global_id: each for each in compare(run.baseline, results).changed} if run.baseline else {}
    seen: Counter[str] = Counter()
    for element in results.subjects:
        seen[element.global_id] += 1  # real models repeat GlobalIds
        if not (failed := findings.checks_with(element, "fail")):
            continue
        lines = [findings.line(check, language) for check in failed]
        if change := changes.get(element.global_id):
            lines.append(Text("Changed: ", "变化：")[language] + "; ".join(change.causes_in(language)))
        if proposal := proposals.get(element.global_id):
            lines.append(Text("Proposal: ", "建议：")[language] + proposal)
        is_site = element is results.site
        topics.append(
            Topic(
                f"site {results.basis.get('project.name', '')}"
                if is_site
                else f"{element.global_id} {seen[element.global_id]}",
                f"{findings.label(element)}: {lines[0]}"[:250],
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
