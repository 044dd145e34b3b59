// The plan, as plan.go and layout.go write it, and what the page looks up in it.
"use strict";

/** @typedef {number} Time Working time from the project's start. It is below 2⁵³, but may be too large for bitwise operators. */
/** @typedef {number} TaskID An index into the tasks. */
/** @typedef {{start: Time, end: Time}} Span */
/** @typedef {{text: string, tasks?: TaskID[], more?: number}} Hold */
/** @typedef {{time: Time, limit?: string}} Slack */
/**
 * @typedef {object} Task
 * @property {string} name
 * @property {Time} start
 * @property {Time} end
 * @property {boolean} [isMorning]
 * @property {TaskID} [parent]
 * @property {boolean} [isPhase]
 * @property {string} [family]
 * @property {string} [chosen]
 * @property {Span[]} [pauses]
 * @property {boolean} [isCritical]
 * @property {"under way" | "done"} [state]
 * @property {Time} [deadline]
 * @property {Time} [due]
 * @property {Time} [late]
 * @property {Span} [was]
 * @property {boolean} [isNew]
 * @property {Hold[]} [holds]
 * @property {string[]} [overrides]
 * @property {Slack} [slack]
 * @property {Slack} [dueSlack]
 */
/**
 * @typedef {object} Resource
 * @property {string} name
 * @property {number} capacity
 * @property {number} shares how much makes one whole
 * @property {number} busy
 * @property {Span[]} [leave]
 * @property {boolean} [hidesLeave]
 * @property {Span[]} [setups]
 * @property {{task: TaskID, amount: number}[]} [uses]
 * @property {TaskID[]} [ghosts]
 */
/** @typedef {{from: TaskID, to: TaskID, fromStart?: boolean, toEnd?: boolean}} Precedence */
/** @typedef {{tracks?: TaskID[][], load?: {from: Time, held: number}[], peak: number}} Lane */
/** @typedef {{by: string, names: string[], groups: number[]}} Grouping A task in no group has -1. */
/**
 * @typedef {object} Plan
 * @property {string} heading
 * @property {string} [verdict]
 * @property {Time} makespan
 * @property {string} [unit]
 * @property {Time} axisEnd
 * @property {Time} [now]
 * @property {Pattern} [calendar]
 * @property {Task[]} tasks
 * @property {string[]} skipped
 * @property {Resource[]} resources
 * @property {Precedence[]} precedences
 * @property {{task: TaskID, depth?: number}[]} outline
 * @property {Lane[]} lanes
 * @property {Grouping[]} groupings
 */

/** @type {Plan} */
const plan = {
  tasks: [], skipped: [], resources: [], precedences: [], outline: [], lanes: [], groupings: [],
  ...JSON.parse(byId("data").textContent),
};

/** Up to so many tasks, there is room for every link, and for due dates in the lanes. */
const FEW_TASKS = 60;

/** The tasks that are not phases. */
const work = plan.outline.map((row) => row.task).filter((id) => !plan.tasks[id].isPhase);

const phases = plan.outline.map((row) => row.task).filter((id) => plan.tasks[id].isPhase);

/** @type {{resource: Resource, amount: number}[][]} By task. */
const holdings = plan.tasks.map(() => []);
for (const resource of plan.resources) {
  for (const { task, amount } of resource.uses ?? []) holdings[task].push({ resource, amount });
}

/** @type {Precedence[][]} By task, those from it and to it. */
const linksOf = plan.tasks.map(() => []);
for (const link of plan.precedences) {
  for (const id of new Set([link.from, link.to])) linksOf[id].push(link);
}

/**
 * Returns the phases that a task is within, from the inside out.
 * @param {TaskID} id
 * @returns {TaskID[]}
 */
function phasesOf(id) {
  const found = [];
  for (let at = plan.tasks[id].parent; at !== undefined; at = plan.tasks[at].parent) found.push(at);
  return found;
}

/**
 * Returns the first whole number from low up to high that passes a test, or high. All after one that passes must pass.
 * @param {number} low
 * @param {number} high
 * @param {(n: number) => boolean} passes
 * @returns {number}
 */
function bisect(low, high, passes) {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * @param {number} n
 * @param {number} least
 * @param {number} most
 * @returns {number}
 */
function clamp(n, least, most) {
  return Math.max(least, Math.min(n, most));
}
