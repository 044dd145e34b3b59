// The legend, which has a key for each mark that the chart uses.
"use strict";

/** @typedef {[label: string, isUsed: unknown, ...marks: [look: string, path: string][]]} Key */

const SWATCH = "M0 2h18v10H0z";

/** @returns {Key[]} */
function colourKeys() {
  const grouping = choices.colours[choices.by];
  if (!grouping) {
    const looks = new Set(work.map(lookOf));
    return Object.entries({ critical: "critical path", plain: "other tasks", done: "done" }).map(([look, label]) => [label, looks.has(look), [look, SWATCH]]);
  }
  if (grouping.names.length > GROUP_COLOURS) {
    return [[`by ${grouping.by}: ${numeral(grouping.names.length)}, in colours that repeat`, true, ["group0", "M0 2h6v10H0z"], ["group1", "M6 2h6v10H6z"], ["group2", "M12 2h6v10h-6z"]]];
  }
  return grouping.names.map((name, i) => [name, true, [`group${i}`, SWATCH]]);
}

/** @returns {Key[]} */
function markKeys() {
  const { tasks, resources, lanes } = plan, isLanes = choices.by === "resource";
  const hasLoad = isLanes && lanes.some((lane) => lane.load);
  return [
    ["phase", !isLanes && phases.length, ["phase", "M0 3h18v9l-4 -4H4l-4 4z"]],
    ["milestone", !isLanes && tasks.some((task) => task.start === task.end), ["done", "M9 1l6 6 -6 6 -6 -6z"]],
    ["under way", tasks.some((task) => task.state === "under way"), ["plain", SWATCH], ["progress", "M0 9h11v3H0z"]],
    ["paused", tasks.some((task) => task.pauses), ["plain", SWATCH], ["paused", "M5 2h8v10H5z"]],
    ["earlier plan", movedTasks.length, ["ghost", "M1 2h16v10H1z"]],
    ["now", plan.now !== undefined, ["now", "M9 0v14"]],
    ["due", tasks.some((task) => task.due !== undefined), ["due", "M9 6l-4.5 -6h9zm-0.5 -1h1v9h-1z"]],
    ["deadline", tasks.some((task) => task.deadline !== undefined), ["deadline", "M7 1h4v12h-4"]],
    ["late", lateTasks.length, ["late", "M0 6h18v2H0z"]],
    ["setup", isLanes && resources.some((r) => r.setups), ["setup", "M0 3h18v8H0z"]],
    ["leave", isLanes && resources.some((r) => r.leave), ["leave", "M0 0h18v14H0z"]],
    ["some leave repeats too often to be drawn", isLanes && resources.some((r) => r.hidesLeave), ["leave", "M0 0h18v14H0z"]],
    ["load", hasLoad, ["load", "M0 13V7h6V2h7v7h5v4z"]],
    ["capacity", hasLoad, ["capacity", "M0 7h18"]],
    ["overload", isLanes && lanes.some((lane, i) => lane.peak > resources[i].capacity), ["overload", SWATCH]],
  ];
}

function showLegend() {
  fill(byId("legend"), [...colourKeys(), ...markKeys()].filter(([, isUsed]) => isUsed).map(([label, , ...marks]) => {
    const svg = svgElement("svg", { width: 18, height: 14, "aria-hidden": "true" });
    svg.append(...marks.map(([look, d]) => svgElement("path", { class: look, d })));
    return element("li", "", svg, isolated(label));
  }));
}
