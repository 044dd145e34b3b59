// The controls around the chart, and the start of the page.
"use strict";

const searchField = /** @type {HTMLInputElement} */ (byId("search"));
const filterMenu = /** @type {HTMLSelectElement} */ (byId("filter"));
const colourMenu = /** @type {HTMLSelectElement} */ (byId("colour"));

/** Makes the controls, the chart and the legend show the choices. */
function update() {
  layOut();
  byId("by-task").ariaPressed = String(choices.by === "task");
  byId("by-resource").ariaPressed = String(choices.by === "resource");
  byId("fold").hidden = phases.length === 0 || choices.by !== "task";
  byId("fold").textContent = choices.folded.size > 0 ? "Expand all" : "Collapse all";
  byId("count").textContent = isFiltered() ? `${numeral(work.filter((id) => view.matches[id]).length)} of ${counted(work.length, "task")}` : "";
  if (searchField.value !== choices.search) searchField.value = choices.search;
  filterMenu.value = choices.filter;
  colourMenu.value = choices.colours[choices.by]?.by ?? "";
  showLegend();
}

/**
 * Chooses a task, and undoes whatever keeps it out of sight.
 * @param {TaskID} id
 */
function reveal(id) {
  if (!view.matches[id]) Object.assign(choices, { search: "", filter: "All tasks" });
  if (!plan.lanes.some((lane) => lane.tracks?.some((track) => track.includes(id)))) choices.by = "task";
  for (const phase of phasesOf(id)) choices.folded.delete(phase);
  const { start, end } = plan.tasks[id];
  if (start < end && (end - start) * view.scale.perUnit < 6) showTimes(start - 8 * (end - start), 20 * (end - start));
  stepToTask(id);
  update();
  moveCursor(view.cursor);
  scroller.focus();
}

/** @param {"task" | "resource"} by */
function showRowsBy(by) {
  choices.by = by;
  if (by === "task" && choices.task === undefined) zoomToFit(); // or most rows would have their bars out of sight
  update();
  scroller.scrollTop = 0;
  moveCursor(view.cursor);
}

/** Lanes whose bars would be slivers open at the present, near enough to read a typical one. */
function zoomToRead() {
  const lengths = work.map((id) => plan.tasks[id].end - plan.tasks[id].start).sort((a, b) => a - b);
  const typical = lengths[Math.floor(lengths.length / 2)], length = (typical * scroller.clientWidth) / 50;
  if (choices.by === "resource" && typical > 0 && 5 * length < plan.axisEnd) showTimes((plan.now ?? 0) - length / 8, length);
}

function applyFilters() {
  Object.assign(choices, { search: searchField.value, filter: filterMenu.value });
  choices.folded.clear();
  scroller.scrollTop = 0;
  update();
  const found = isFiltered() ? work.filter((id) => view.matches[id]).map((id) => plan.tasks[id]) : [];
  if (found.length > 0 && !found.some((task) => view.scale.meets(task))) bringIntoSight(found[0]);
}

/** @type {Record<string, () => void>} By id. */
const BUTTONS = {
  "by-task": () => showRowsBy("task"),
  "by-resource": () => showRowsBy("resource"),
  "zoom-in": () => zoomBy(2),
  "zoom-out": () => zoomBy(1 / 2),
  "fit": zoomToFit,
  "to-now": () => {
    const length = Math.min(shownLength(), plan.axisEnd / 2);
    showTimes((plan.now ?? 0) - length / 4, length);
  },
  "fold": () => {
    choices.folded = new Set(choices.folded.size > 0 ? [] : phases);
    update();
  },
  "close": closeDetails,
};

addEventListener("click", (event) => {
  const button = event.target instanceof Element ? event.target.closest("button") : null;
  if (button?.dataset.task) reveal(Number(button.dataset.task));
  else if (button) BUTTONS[button.id]?.();
});

searchField.addEventListener("input", applyFilters);
searchField.addEventListener("keydown", (event) => {
  const found = event.key === "Enter" ? work.find((id) => view.matches[id]) : undefined;
  if (found !== undefined) reveal(found);
});
filterMenu.addEventListener("change", applyFilters);
colourMenu.addEventListener("change", () => {
  choices.colours[choices.by] = plan.groupings.find((grouping) => grouping.by === colourMenu.value);
  update();
});
panner.addEventListener("input", () => {
  const { start, end } = startsFor(shownLength());
  showTimes(start + panner.valueAsNumber * (end - start), shownLength());
});
scroller.addEventListener("scroll", drawRowsInSight);
new ResizeObserver(redraw).observe(scroller);

filterMenu.append(...Object.entries(FILTERS).filter(([, passes]) => plan.tasks.some(passes)).map(([name]) => new Option(name)));
colourMenu.append(new Option("Colour the critical path", ""), ...plan.groupings.map(({ by }) => new Option(`Colour by ${by}`, by)));
colourMenu.hidden = plan.groupings.length === 0;
byId("by-task").hidden = byId("by-resource").hidden = plan.resources.length === 0;
byId("to-now").hidden = plan.now === undefined;
showHeader();
showLists(FIRST_NAMED);
zoomToRead();
update();
