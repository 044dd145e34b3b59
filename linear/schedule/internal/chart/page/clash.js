// The page of a project that has no schedule. Its data is chart.Clash, in html.go.
"use strict";

/** @typedef {{text: string, tasks?: number[], more?: number}} Rule */
/** @typedef {{name: string, duration: string, needs?: string[], dates?: string[]}} ClashTask */
/** @typedef {{rules?: Rule[], isMinimal: boolean, tasks?: ClashTask[]}} Clash */

/**
 * @param {number} rules how many clash
 * @param {boolean} isMinimal
 * @returns {string}
 */
function clashVerdict(rules, isMinimal) {
  if (rules === 0) return "There was no time to find which rules clash.";
  if (!isMinimal) return "These rules cannot all be kept. The search was cut short, so some may be spare.";
  if (rules === 1) return "This rule cannot be kept.";
  return `These ${numeral(rules)} rules cannot all be kept. Without any one of them the rest can be, though the project may have other clashes.`;
}

/** @param {Clash} clash */
function showClash({ rules = [], isMinimal, tasks = [] }) {
  document.title = "No schedule";
  byId("verdict").textContent = clashVerdict(rules.length, isMinimal);
  fill(byId("rules"), rules.map((rule) => {
    const links = (rule.tasks ?? []).map((id) => Object.assign(element("a", "", isolated(tasks[id].name)), { href: `#task${id}` }));
    return element("li", "", element("strong", "", isolated(rule.text)), element("span", "faint", ...listed(links, rule.more)));
  }));
  byId("subjects").hidden = tasks.length === 0;
  fill(byId("tasks"), tasks.map((task, id) => {
    const cells = [[task.duration], task.needs ?? [], task.dates ?? []]
      .map((lines) => element("td", "", ...lines.map((line) => element("div", "", isolated(line)))));
    return Object.assign(element("tr", "", element("th", "", isolated(task.name)), ...cells), { id: `task${id}` });
  }));
}

showClash(JSON.parse(byId("data").textContent));
