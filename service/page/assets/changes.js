// What differs from the baseline: which revision that is, the input files, and the elements.

import { get, projectUrl } from "./api.js";
import { faint, moment, placeOf, ratioText, table, tag, verdict } from "./dom.js";
import { namer, titler } from "./naming.js";
import { language, say } from "./words.js";

const [MOST_CHANGES, MOST_CAUSES] = [200, 5];

function changeRow(revision, change, named, titled) {
  const side = (status, ratio) => status && verdict(status, faint(` ${ratioText(ratio)}`));
  const name = change.global_id === "site" ? say("site") : change.after ? named(change.global_id, change.name) : change.label || change.name.trim() || change.global_id;
  const causes = language === "zh" ? change.causes_zh : change.causes;
  // An element that failed already keeps its status and may keep its ratio, so the new failures are named.
  const failures = change.checks.filter(({ before, after }) => after === "fail" && before !== "fail").slice(0, MOST_CAUSES);
  return [
    change.after ? tag("a", { href: placeOf(revision, { element: change.global_id }) }, name) : name,
    [side(change.before, change.utilisation_before), change.before && change.after && " → ", side(change.after, change.utilisation_after)],
    [
      causes.slice(0, MOST_CAUSES).join(say("semicolon")) + (causes.length > MOST_CAUSES ? " …" : ""),
      failures.map((check) => tag("div", { className: "faint" }, titled(language === "zh" ? check.message_zh : check.message))),
    ],
  ];
}

// Against the baseline, which need not be the revision just before.
function inputChanges(before, after) {
  const left = [...before];
  const take = (isAlike) => left.splice(...(left.some(isAlike) ? [left.findIndex(isAlike), 1] : [0, 0]))[0];
  const differing = after.filter((input) => !take(({ role, name, sha256 }) => role === input.role && name === input.name && sha256 === input.sha256));
  const rows = differing.map((input) =>
    [say(input.role), input.name, say(take(({ role, name }) => role === input.role && name === input.name) ? "fileChanged" : "added")]);
  return [...left.map(({ role, name }) => [say(role), name, tag("strong", { className: "alarm" }, say("fileDropped"))]), ...rows];
}

export async function changesOf(revision) {
  const diff = await get(`${revision.url}/diff`);
  if (!diff.previous) return tag("section", { id: "changes" }, tag("p", {}, say("first")));
  const baseline = await get(`${projectUrl(revision.project)}/revisions/${diff.previous}`);
  const [named, titled] = [namer(revision), await titler()];
  const sortOf = ({ change, regression }) => (change === "changed" && regression ? "regressed" : change);
  const all = [...diff.changed, ...diff.added, ...diff.removed];
  const sections = ["newly_failing", "regressed", "fixed", "changed", "added", "removed"].map((sort) => {
    const changes = all.filter((change) => sortOf(change) === sort);
    return changes.length > 0 && [
      tag("h2", {}, `${say(sort)} (${changes.length})`),
      tag("div", { className: "stacked" }, table(changes.slice(0, MOST_CHANGES).map((change) => changeRow(revision, change, named, titled)))),
      changes.length > MOST_CHANGES && faint(say("more", changes.length - MOST_CHANGES)),
    ];
  });
  const notices = diff.notices.map((notice) => tag("p", {}, titled(language === "zh" ? notice.message_zh : notice.message)));
  const hasSite = (diff.lost ?? []).some(({ kind }) => kind === "site");
  const inputs = inputChanges(baseline.inputs, revision.inputs);
  const about = [baseline.branch !== revision.branch && baseline.branch, baseline.label, moment(baseline.created)];
  return tag("section", { id: "changes" },
    tag("p", { id: "baseline" }, say("comparedWith"), tag("a", { href: placeOf(baseline) }, say("revision", baseline.number)), " ", faint(about.filter(Boolean).join(" · "))),
    tag("p", {}, verdict(diff.before), " → ", verdict(diff.after), " ", faint(say("unchanged", diff.unchanged))),
    diff.unwatched > hasSite && tag("p", {}, tag("strong", {}, say("unwatched", diff.unwatched - hasSite))),
    hasSite && tag("p", {}, tag("strong", {}, say("siteUnwatched"))),
    inputs.length > 0 && [tag("h2", {}, say("inputFiles")), tag("div", { id: "input-changes" }, table(inputs))],
    notices.length > 0 && [tag("h2", {}, say("newlyMissing")), notices],
    sections,
  );
}
