// Paper gets every row of the chart as it is filtered, folded and zoomed, and the whole of each list.
"use strict";

/** In pixels. It fits across A4 and Letter, and a browser shrinks it for anything narrower. */
const PAPER_WIDTH = 970;

addEventListener("beforeprint", () => {
  const names = namesWidth(PAPER_WIDTH), scale = new Scale(view.times.start, view.times.end, PAPER_WIDTH - names), body = element("tbody", "");
  fill(body, view.rows.map((row) => element("tr", "", element("td", "", drawRow(row, scale, view.matches)))));
  const head = element("thead", "", element("tr", "", element("th", "", element("div", "row axis", ...drawAxis(scale)))));
  const filters = [choices.filter, choices.search.trim() && `matching “${choices.search.trim()}”`].filter(Boolean).join(", ");
  byId("paper").style.setProperty("--names", `${names}px`);
  byId("paper").replaceChildren(isFiltered() ? element("p", "faint", `${filters}: ${byId("count").textContent}`) : "", element("table", "", head, body));
  showLists(Infinity);
});

addEventListener("afterprint", () => {
  byId("paper").replaceChildren();
  showLists(FIRST_NAMED);
});
