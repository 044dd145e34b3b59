// Paper gets every row of the chart as it is filtered, folded and zoomed, and the whole of each list.
"use strict";

/** In pixels. It fits across A4 and Letter, and a browser shrinks it for anything narrower. */
const PAPER_WIDTH = 970;

addEventListener("beforeprint", () => {
  const names = namesWidth(PAPER_WIDTH), scale = new Scale(view.times.start, view.times.end, PAPER_WIDTH - names), body = element("tbody", "");
  fill(body, view.rows.map((row) => element("tr", "", element("td", "", drawRow(row, scale, view.matches)))));
  const head = element("thead", "", element("tr", "", element("th", "", element("div", "row axis", ...drawAxis(scale)))));
  const { start, end } = view.times, search = choices.search.trim();
  const notes = [
    isFiltered() && `${choices.filter}${search && `, matching “${search}”`}: ${byId("count").textContent}.`,
    (start > 0 || end < plan.makespan) && `This shows only ${spanTexts({ start: Math.max(Math.floor(start), 0), end: Math.ceil(end) }).join(" to ")}.`,
  ].filter(Boolean);
  byId("paper").style.setProperty("--names", `${names}px`);
  byId("paper").replaceChildren(notes.length > 0 ? element("p", "", notes.join(" ")) : "", element("table", "", head, body));
  showLists(Infinity);
});

addEventListener("afterprint", () => {
  byId("paper").replaceChildren();
  showLists(FIRST_NAMED);
});
