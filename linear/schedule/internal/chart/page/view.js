// The part of the chart that is in sight. Only its rows are in the document.
"use strict";

const scroller = byId("scroller");
const panner = /** @type {HTMLInputElement} */ (byId("pan"));

/** The part of the width that stays empty before the first time, and after the last. */
const MARGIN = 0.02;

/** The times that the whole plan takes, with the margins. */
const WHOLE = { start: -MARGIN * plan.axisEnd, end: (1 + MARGIN) * plan.axisEnd };

/** The times that can be brought into sight, which include the marks far from the work. */
const REACH = plan.tasks.reduce((reach, { due, deadline, was }) => ({
  start: Math.min(reach.start, due ?? 0, was?.start ?? 0),
  end: Math.max(reach.end, due ?? 0, deadline ?? 0, was?.end ?? 0),
}), { start: 0, end: Math.max(plan.axisEnd, plan.now ?? 0) });

/** The least time that the chart zooms in to. */
const SHORTEST = Math.min(4, plan.axisEnd);

const view = {
  /** @type {Span} */
  times: WHOLE,
  scale: new Scale(WHOLE.start, WHOLE.end, 1),
  /** @type {boolean[]} */
  matches: [],
  /** @type {Row[]} */
  rows: [],
  /** The index of the row that the keys act on, or -1. */
  cursor: -1,
  /** @type {Map<number, HTMLElement>} By index, the rows that are drawn. */
  drawn: new Map(),
  isStale: false,
};

/**
 * Returns the width of the column of names.
 * @param {number} width of the chart
 * @returns {number}
 */
function namesWidth(width) {
  return Math.round(clamp(width * (choices.by === "task" ? 0.34 : 0.26), 90, choices.by === "task" ? 260 : 190));
}

/** Finds the rows anew, after a change of the choices. */
function layOut() {
  view.matches = findMatches();
  view.rows = findRows(view.matches);
  view.cursor = view.rows.findIndex((row) => choices.task !== undefined && tasksIn(row).includes(choices.task));
  const last = view.rows.at(-1);
  byId("sheet").style.height = `${last ? last.top + last.height : 0}px`;
  byId("empty").hidden = last !== undefined;
  redraw();
}

/** Has all that is in sight drawn anew, once before the next frame. */
function redraw() {
  if (view.isStale) return;
  view.isStale = true;
  requestAnimationFrame(() => {
    view.isStale = false;
    const names = namesWidth(scroller.clientWidth), { start, end } = view.times;
    view.scale = new Scale(start, end, Math.max(scroller.clientWidth - names, 1));
    byId("chart").style.setProperty("--names", `${names}px`);
    byId("axis").replaceChildren(...drawAxis(view.scale));
    const starts = startsFor(end - start), spare = starts.end - starts.start;
    panner.disabled = spare <= MARGIN * (end - start);
    panner.valueAsNumber = spare > 0 ? (start - starts.start) / spare : 0;
    panner.style.setProperty("--thumb", `${Math.max((view.scale.width * (end - start)) / (REACH.end - REACH.start), 28)}px`);
    view.drawn.clear();
    byId("rows").replaceChildren();
    drawRowsInSight();
  });
}

/**
 * @param {number} y from the top of the first row
 * @returns {number} the index of the row there, or the number of rows if it is below them
 */
function rowAt(y) {
  return bisect(0, view.rows.length, (i) => view.rows[i].top + view.rows[i].height > y);
}

/** Draws the rows that have come into sight, and drops those that have left it. */
function drawRowsInSight() {
  if (view.isStale) return;
  const margin = 120, top = Math.max(scroller.scrollTop - margin, 0), bottom = scroller.scrollTop + scroller.clientHeight + margin;
  const first = rowAt(top), end = Math.min(rowAt(bottom) + 1, view.rows.length);
  for (const [i, made] of view.drawn) {
    if (i < first || i >= end) {
      made.remove();
      view.drawn.delete(i);
    }
  }
  for (let i = end - 1; i >= first; i--) {
    if (view.drawn.has(i)) continue;
    const made = drawRow(view.rows[i], view.scale, view.matches);
    Object.assign(made, { id: `row${i}`, role: "treeitem", ariaSelected: String(i === view.cursor) });
    made.classList.toggle("cursor", i === view.cursor);
    made.style.top = `${view.rows[i].top}px`;
    byId("rows").insertBefore(made, view.drawn.get(i + 1) ?? null);
    view.drawn.set(i, made);
  }
  if (view.drawn.has(view.cursor)) scroller.setAttribute("aria-activedescendant", `row${view.cursor}`);
  else scroller.removeAttribute("aria-activedescendant");
  drawLinks(top, Math.min(bottom, byId("sheet").offsetHeight));
}

/**
 * Draws arrows between the rows of tasks: all of a small plan, and those of the chosen task.
 * @param {number} top
 * @param {number} bottom
 */
function drawLinks(top, bottom) {
  const own = choices.task === undefined ? [] : linksOf[choices.task].slice(0, FEW_TASKS);
  const links = choices.by !== "task" ? [] : work.length <= FEW_TASKS ? plan.precedences : own;
  /** @type {Map<TaskID, number>} */
  const middles = new Map(links.length > 0 ? view.rows.map((row) => [tasksIn(row)[0], row.top + row.height / 2 - top]) : []);
  const svg = byId("links"), height = Math.max(bottom - top, 0), { scale } = view;
  Object.assign(svg.style, { top: `${top}px`, width: `${scale.width}px`, height: `${height}px` });
  fill(svg, links.flatMap((link) => {
    const [y0, y1] = [middles.get(link.from), middles.get(link.to)], from = plan.tasks[link.from], to = plan.tasks[link.to];
    if (y0 === undefined || y1 === undefined || y0 === y1) return [];
    const inset = Math.min(7, (scale.x(to.end) - scale.x(to.start)) / 2);
    const x0 = scale.x(link.fromStart ? from.start : from.end), x1 = link.toEnd ? scale.x(to.end) - inset : scale.x(to.start) + inset;
    // An arrow that would cross its own bar leaves by the edge of the row.
    const way = Math.sign(y1 - y0), start = link.fromStart || x1 < x0 ? `M${x0} ${y0 + 8 * way}v${5 * way}` : `M${x0} ${y0}`;
    return [svgElement("path", { class: own.includes(link) ? "link own" : "link", d: `${start}H${x1}V${y1 - 9 * way}` })];
  }));
}

/**
 * Returns the first and the last time from which a length of time can be shown.
 * @param {Time} length
 * @returns {Span}
 */
function startsFor(length) {
  return { start: REACH.start - MARGIN * length, end: REACH.end - (1 - MARGIN) * length };
}

/**
 * Shows a length of time from a start on, or as near to that as there is.
 * @param {Time} start
 * @param {Time} length
 */
function showTimes(start, length) {
  const kept = clamp(length, SHORTEST, (REACH.end - REACH.start) / (1 - 2 * MARGIN)), starts = startsFor(kept);
  const from = clamp(start, starts.start, starts.end);
  view.times = { start: from, end: from + kept };
  redraw();
}

/** @returns {Time} */
function shownLength() {
  return view.times.end - view.times.start;
}

/** @param {number} pixels to the right */
function panBy(pixels) {
  showTimes(view.times.start + (pixels * shownLength()) / view.scale.width, shownLength());
}

/**
 * @param {number} factor above 1 to zoom in
 * @param {Time} [pivot] which stays in its place; if left out, the chosen task if it is in sight, or else the middle
 */
function zoomBy(factor, pivot) {
  const { start, end } = view.times, chosen = choices.task === undefined ? NaN : plan.tasks[choices.task].start;
  const at = pivot ?? (chosen >= start && chosen <= end ? chosen : (start + end) / 2);
  const length = Math.max(shownLength() / factor, SHORTEST);
  showTimes(at - ((at - start) * length) / shownLength(), length);
}

function zoomToFit() {
  view.times = WHOLE;
  redraw();
}

/**
 * Brings a span into sight, if none of it is.
 * @param {Span} span
 */
function bringIntoSight({ start, end }) {
  if (end <= view.times.start || start >= view.times.end) showTimes(start - shownLength() / 3, shownLength());
}

/**
 * Puts the cursor on a row, and scrolls just enough to show it.
 * @param {number} index
 */
function moveCursor(index) {
  view.cursor = index;
  const row = view.rows[index];
  if (row) scroller.scrollTop = clamp(scroller.scrollTop, row.top + row.height + AXIS_HEIGHT + 1 - scroller.clientHeight, row.top);
  redraw();
}
