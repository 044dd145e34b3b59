// What the reader has chosen, and the rows that follow from it.
"use strict";

/**
 * @typedef {object} TaskRow
 * @property {"task"} kind
 * @property {TaskID} task
 * @property {number} depth
 */
/**
 * @typedef {object} LaneRow A track of a resource, or its load.
 * @property {"track" | "load"} kind
 * @property {number} resource
 * @property {TaskID[]} tasks in order of time
 * @property {boolean} isFirst of its lane
 */
/** @typedef {(TaskRow | LaneRow) & {top: number, height: number}} Row */

const ROW_HEIGHTS = { task: 28, track: 34, load: 38 };

/** @type {Record<string, (task: Task) => unknown>} Each filter passes the tasks for which it gives something. */
const FILTERS = {
  "All tasks": () => true,
  "Late": (task) => task.late,
  "Critical path": (task) => task.isCritical,
  "Moved": (task) => task.was,
  "New": (task) => task.isNew,
  "Under way": (task) => task.state === "under way",
  "Not done": (task) => plan.now !== undefined && task.state !== "done",
  "Milestones": (task) => task.start === task.end,
};

const choices = {
  /** @type {"task" | "resource"} A long list of tasks is a staircase, so a large shop starts with its lanes. */
  by: work.length > FEW_TASKS && phases.length === 0 && plan.lanes.some((lane) => lane.tracks) ? "resource" : "task",
  search: "",
  filter: "All tasks",
  /** @type {Record<"task" | "resource", Grouping | undefined>} With none, the critical path has its own colour. */
  colours: { task: undefined, resource: plan.groupings[0] },
  /** @type {Set<TaskID>} */
  folded: new Set(),
  /** @type {TaskID | undefined} */
  task: undefined,
};

/**
 * Drops case and accents.
 * @param {string} text
 * @returns {string}
 */
function searchable(text) {
  return text.normalize("NFKD").replace(/[\p{M}\p{Cf}]/gu, "").toLowerCase();
}

/** @type {string[] | undefined} By task, the words by which it can be found. The first search makes them. */
let searchIndex;

/** @returns {boolean} */
function isFiltered() {
  return choices.search.trim() !== "" || choices.filter !== "All tasks";
}

/** @returns {boolean[]} by task: whether it passes the filter and has every word of the search */
function findMatches() {
  const words = searchable(choices.search).split(/\s+/).filter(Boolean);
  if (words.length > 0) {
    searchIndex ??= plan.tasks.map((task, id) => searchable([
      task.name, task.family ?? "", ...phasesOf(id).map((phase) => plan.tasks[phase].name), ...holdings[id].map((held) => held.resource.name),
    ].join("\n")));
  }
  return plan.tasks.map((task, id) => Boolean(FILTERS[choices.filter](task)) && words.every((word) => searchIndex?.[id].includes(word)));
}

/**
 * Returns the tasks that match, under their phases.
 * @param {boolean[]} matches
 * @returns {TaskRow[]}
 */
function taskRows(matches) {
  const isShown = [...matches];
  for (const { task } of plan.outline.toReversed()) {
    const { parent } = plan.tasks[task];
    if (isShown[task] && parent !== undefined) isShown[parent] = true;
  }
  /** @type {TaskRow[]} */
  const rows = [];
  let foldedAt = Infinity; // the depth of the folded phase that is being passed over
  for (const { task, depth = 0 } of plan.outline) {
    if (depth > foldedAt) continue;
    foldedAt = choices.folded.has(task) ? depth : Infinity;
    if (isShown[task]) rows.push({ kind: "task", task, depth });
  }
  return rows;
}

/**
 * Returns the lanes that have a task that matches.
 * @param {boolean[]} matches
 * @returns {LaneRow[]}
 */
function laneRows(matches) {
  return plan.lanes.flatMap(({ tracks = [], load }, resource) => {
    const shown = tracks.filter((track) => track.some((id) => matches[id]));
    if (shown.length === 0 && isFiltered()) return [];
    /** @type {LaneRow[]} */
    const rows = (shown.length > 0 ? shown : [[]]).map((tasks, i) => ({ kind: "track", resource, tasks, isFirst: i === 0 }));
    return load ? [...rows, { kind: "load", resource, tasks: [], isFirst: false }] : rows;
  });
}

/**
 * @param {boolean[]} matches
 * @returns {Row[]}
 */
function findRows(matches) {
  let bottom = 0;
  return (choices.by === "task" ? taskRows(matches) : laneRows(matches)).map((row) => {
    const top = bottom, height = ROW_HEIGHTS[row.kind];
    bottom += height;
    return { ...row, top, height };
  });
}

/**
 * @param {Row} row
 * @returns {TaskID[]}
 */
function tasksIn(row) {
  return row.kind === "task" ? [row.task] : row.tasks;
}

/**
 * Returns the task of a row that is nearest to a time, if it has any.
 * @param {Row} row
 * @param {Time} time
 * @returns {{id: TaskID, distance: Time} | undefined}
 */
function nearestIn(row, time) {
  const ids = tasksIn(row), next = bisect(0, ids.length, (i) => plan.tasks[ids[i]].end > time);
  return ids.slice(Math.max(next - 1, 0), next + 1).reverse()
    .map((id) => ({ id, distance: Math.max(plan.tasks[id].start - time, time - plan.tasks[id].end, 0) }))
    .sort((a, b) => a.distance - b.distance)[0];
}
