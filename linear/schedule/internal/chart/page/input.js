// The pointer and the keys, within the chart.
"use strict";

/**
 * Chooses a task, or none, and shows its details.
 * @param {TaskID | undefined} id
 */
function choose(id) {
  choices.task = id;
  showDetails();
  redraw();
  requestAnimationFrame(uncoverCursor);
}

/** On a narrow screen the details lie over the chart, so the page scrolls to keep their task above them. */
function uncoverCursor() {
  const details = byId("details"), row = view.drawn.get(view.cursor);
  if (!row || details.hidden || getComputedStyle(details).position !== "fixed") return;
  scrollBy(0, Math.max(row.getBoundingClientRect().bottom + 8 - details.getBoundingClientRect().top, 0));
}

/**
 * @param {TaskID} phase
 * @param {boolean} isFolded
 */
function fold(phase, isFolded) {
  if (isFolded) choices.folded.add(phase);
  else choices.folded.delete(phase);
  update();
}

/**
 * Returns the row under a pointer, and the task there: that of the row, or in a lane one within a few pixels.
 * @param {MouseEvent} event
 * @returns {{index: number, id?: TaskID}}
 */
function pointedAt(event) {
  const sheet = byId("sheet").getBoundingClientRect(), index = rowAt(event.clientY - sheet.top), row = view.rows[index];
  if (!row || byId("axis").contains(/** @type {Node} */ (event.target))) return { index: -1 };
  const x = xOf(event), near = nearestIn(row, view.scale.timeAt(x));
  return { index, id: near && (row.kind === "task" || (x >= 0 && near.distance * view.scale.perUnit <= 4)) ? near.id : undefined };
}

/**
 * @param {MouseEvent} event
 * @returns {number} its place along the axis
 */
function xOf(event) {
  return event.clientX - byId("sheet").getBoundingClientRect().right + view.scale.width;
}

/** @type {{x: number, hasMoved: boolean, onTwist: boolean} | undefined} While the button is down. */
let press;

scroller.addEventListener("pointerdown", (event) => {
  const isOnScrollbar = xOf(event) > view.scale.width;
  const onTwist = event.target instanceof Element && event.target.matches(".twist");
  press = event.button === 0 && event.isPrimary && !isOnScrollbar ? { x: event.clientX, hasMoved: false, onTwist } : undefined;
  // The rows are replaced as they move, so the pointer must belong to something that stays.
  if (press) scroller.setPointerCapture(event.pointerId);
});

scroller.addEventListener("pointermove", (event) => {
  if (!press) {
    const { id } = pointedAt(event);
    scroller.title = id === undefined ? "" : `${plan.tasks[id].name}\n${spanTexts(plan.tasks[id]).join(" to ")}`;
    scroller.style.cursor = id === undefined ? "" : "pointer";
  } else if (event.isPrimary && (press.hasMoved || Math.abs(event.clientX - press.x) > 4)) {
    panBy(press.x - event.clientX);
    press = { ...press, x: event.clientX, hasMoved: true };
  }
});

scroller.addEventListener("pointerup", (event) => {
  if (press && !press.hasMoved) {
    const { index, id } = pointedAt(event);
    if (press.onTwist && id !== undefined) {
      fold(id, !choices.folded.has(id));
    } else if (index >= 0) {
      view.cursor = index;
      choose(id);
    }
  }
  press = undefined;
});

scroller.addEventListener("pointercancel", () => { press = undefined; });

scroller.addEventListener("wheel", (event) => {
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  if (event.ctrlKey || event.metaKey) zoomBy(Math.exp(-clamp(event.deltaY * pixels, -50, 50) / 120), view.scale.timeAt(Math.max(xOf(event), 0)));
  else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) panBy((event.deltaX || event.deltaY) * pixels);
  else return;
  event.preventDefault();
}, { passive: false });

/**
 * Moves the cursor to a row, and chooses its task: in a lane, the one nearest in time to the last.
 * @param {number} index
 */
function stepToRow(index) {
  if (view.rows.length === 0) return;
  moveCursor(clamp(index, 0, view.rows.length - 1));
  stepToTask(nearestIn(view.rows[view.cursor], choices.task === undefined ? view.times.start : plan.tasks[choices.task].start)?.id);
}

/** @param {TaskID | undefined} id */
function stepToTask(id) {
  choose(id);
  if (id !== undefined) bringIntoSight(plan.tasks[id]);
}

/**
 * Goes along a lane. Among the tasks, it folds or opens a phase, or goes up to one.
 * @param {-1 | 1} way
 */
function stepAcross(way) {
  const row = view.rows[view.cursor];
  if (!row) return;
  if (row.kind !== "task") {
    const ids = row.tasks.filter((id) => view.matches[id] || id === choices.task);
    stepToTask(ids[clamp(ids.indexOf(choices.task ?? -1) + way, 0, ids.length - 1)]);
    return;
  }
  const { isPhase, parent } = plan.tasks[row.task];
  if (isPhase && choices.folded.has(row.task) === way > 0) {
    choose(row.task);
    fold(row.task, way < 0);
  } else if (way < 0 && parent !== undefined) {
    stepToRow(view.rows.findIndex((other) => tasksIn(other).includes(parent)));
  }
}

/** @returns {number} */
function rowsInAPage() {
  return Math.max(rowAt(scroller.scrollTop + scroller.clientHeight - AXIS_HEIGHT) - rowAt(scroller.scrollTop) - 1, 1);
}

/** @type {Record<string, (event: KeyboardEvent) => void>} The keys that act while the chart has the focus. */
const CHART_KEYS = {
  ArrowDown: () => stepToRow(view.cursor + 1),
  ArrowUp: () => stepToRow(view.cursor - 1),
  PageDown: () => stepToRow(view.cursor + rowsInAPage()),
  PageUp: () => stepToRow(view.cursor - rowsInAPage()),
  Home: () => stepToRow(0),
  End: () => stepToRow(Infinity),
  Enter: () => stepToRow(view.cursor),
  ArrowLeft: (event) => (event.shiftKey ? panBy(-view.scale.width / 5) : stepAcross(-1)),
  ArrowRight: (event) => (event.shiftKey ? panBy(view.scale.width / 5) : stepAcross(1)),
};

/** @type {Record<string, () => void>} The keys that act anywhere but in a field. */
const PAGE_KEYS = {
  "+": () => zoomBy(2),
  "=": () => zoomBy(2),
  "-": () => zoomBy(1 / 2),
  "0": zoomToFit,
  "/": () => byId("search").focus(),
  "Escape": closeDetails,
};

function closeDetails() {
  choose(undefined);
  scroller.focus({ preventScroll: true });
}

addEventListener("keydown", (event) => {
  const isTyping = event.target === byId("search") || event.target instanceof HTMLSelectElement;
  const act = (event.target === scroller ? CHART_KEYS[event.key] : undefined) ?? PAGE_KEYS[event.key];
  if (!act || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  act(event);
});
