// Draws one row, for the screen or for paper. All its marks of one look are one SVG path, so a lane of thousands stays quick.
"use strict";

const AXIS_HEIGHT = 44;
const GROUP_COLOURS = 10; // as in marks.css

/** Canvases that measure labels, in the plain and the bold type of marks.css. */
const [PLAIN_RULER, BOLD_RULER] = ["normal", "bold"].map((weight) => {
  const ruler = document.createElement("canvas").getContext("2d");
  if (ruler) ruler.font = `${weight} 11px ${getComputedStyle(document.body).fontFamily}`;
  return ruler;
});

/**
 * @param {string} text of a label
 * @param {boolean} [isBold]
 * @returns {number}
 */
function textWidth(text, isBold = false) {
  return (isBold ? BOLD_RULER : PLAIN_RULER)?.measureText(text).width ?? 7 * text.length;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @returns {SVGElementTagNameMap[Tag]}
 */
function svgElement(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return made;
}

/** Gathers marks by their look, which is a class of marks.css. */
class Drawing {
  /** The looks that lie over the bars, from the bottom up. Any other lies below them, in the order of its first use. */
  static OVER = ["paused", "progress", "late", "related", "chosen", "deadline", "due", "now", "now-flag"];

  /**
   * @param {Scale} scale
   * @param {number} height
   */
  constructor(scale, height) {
    this.scale = scale;
    this.height = height;
    /** @type {Map<string, string>} */
    this.paths = new Map();
    /** @type {SVGElement[]} */
    this.labels = [];
  }

  /**
   * @param {string} look
   * @param {string} path
   */
  path(look, path) {
    this.paths.set(look, (this.paths.get(look) ?? "") + path);
  }

  /**
   * Draws a span as a rectangle, which is never too thin to see.
   * @param {string} look
   * @param {Span} span
   * @param {number} top
   * @param {number} height
   */
  band(look, span, top, height) {
    if (!this.scale.meets(span)) return;
    const left = this.scale.x(span.start);
    this.path(look, `M${left} ${top}H${Math.max(this.scale.x(span.end), left + 0.6)}v${height}H${left}z`);
  }

  /**
   * Draws a task as a bar, or as a diamond if it takes no time. A wide bar is rounded, and stops short of the next.
   * @param {string} look
   * @param {Span} span
   * @param {number} radius half its height
   */
  bar(look, span, radius) {
    if (!this.scale.meets(span)) return;
    const left = this.scale.x(span.start), width = this.scale.x(span.end) - left, top = this.height / 2 - radius;
    if (span.start === span.end) {
      this.path(look, `M${left} ${top}l${radius} ${radius} ${-radius} ${radius} ${-radius} ${-radius}z`);
    } else if (width >= 8) {
      const across = (width - 7).toFixed(1), down = 2 * radius - 6;
      this.path(look, `M${left + 3} ${top}h${across}q3 0 3 3v${down}q0 3 -3 3h-${across}q-3 0 -3 -3v-${down}q0 -3 3 -3z`);
    } else {
      this.path(look, `M${left} ${top}h${(width >= 4 ? width - 1 : Math.max(width, 1)).toFixed(1)}v${2 * radius}H${left}z`);
    }
  }

  /**
   * @param {string} look
   * @param {string} text
   * @param {number} x
   * @param {number} y of the baseline
   */
  label(look, text, x, y) {
    const label = svgElement("text", { class: look, x, y });
    label.textContent = text;
    this.labels.push(label);
  }

  /**
   * Rules the ticks and the present.
   * @param {number} [top] of the minor lines and the present
   */
  rule(top = 0) {
    const { scale, height } = this;
    for (const { at } of scale.minor) this.path("grid", `M${Math.round(scale.x(at)) + 0.5} ${top}V${height}`);
    for (const { at } of scale.major) this.path("grid-major", `M${Math.round(scale.x(at)) + 0.5} 0V${height}`);
    if (plan.now !== undefined) this.path("now", `M${scale.x(plan.now)} ${top}V${height}`);
  }

  /** @returns {SVGSVGElement} */
  finish() {
    const svg = svgElement("svg", { width: this.scale.width, height: this.height, "aria-hidden": "true" });
    const paths = [...this.paths].sort(([a], [b]) => Drawing.OVER.indexOf(a) - Drawing.OVER.indexOf(b));
    svg.append(...paths.map(([look, d]) => svgElement("path", { class: look, d })), ...this.labels);
    return svg;
  }
}

/**
 * @param {TaskID} id
 * @returns {string}
 */
function lookOf(id) {
  const task = plan.tasks[id], group = choices.colours[choices.by]?.groups[id];
  if (group !== undefined) return group < 0 ? "ungrouped" : `group${group % GROUP_COLOURS}`;
  if (task.state === "done") return "done";
  return task.isCritical ? "critical" : "plain";
}

/**
 * @param {Scale} scale
 * @returns {Content[]} the cells of the row of dates
 */
function drawAxis(scale) {
  const d = new Drawing(scale, AXIS_HEIGHT);
  d.rule(24);
  const flag = plan.now !== undefined && scale.meets({ start: plan.now, end: plan.now }) ? scale.x(plan.now) : -Infinity;
  for (const [ticks, look, y] of /** @type {const} */ ([[scale.major, "strong", 17], [scale.minor, "", 38]])) {
    ticks.forEach(({ at, label }, i) => {
      // The name of a month or a day stays in sight while any of it is.
      const left = (look ? Math.max(scale.x(at), 0) : scale.x(at)) + 4, right = left + textWidth(label, look !== "");
      const fits = left >= 0 && right <= Math.min(scale.x(ticks[i + 1]?.at ?? Infinity), scale.width);
      if (fits && (look || right < flag - 16 || left > flag + 16)) d.label(look, label, left, y);
    });
  }
  if (flag >= 0) {
    d.path("now-flag", `M${flag - 12} 26h24q4 0 4 4v8q0 4 -4 4h-24q-4 0 -4 -4v-8q0 -4 4 -4z`);
    d.label("now-label", "now", flag, 38);
  }
  return [element("div", "name", choices.by === "task" ? "Task" : "Resource"), d.finish()];
}

/**
 * Draws the marks of a task that lie on its bar.
 * @param {Drawing} d
 * @param {TaskID} id
 * @param {number} radius
 */
function drawWork(d, id, radius) {
  const task = plan.tasks[id], top = d.height / 2 - radius;
  d.bar(lookOf(id), task, radius);
  for (const pause of task.pauses ?? []) d.band("paused", pause, top, 2 * radius);
  if (task.state === "under way") d.band("progress", { start: task.start, end: plan.now ?? 0 }, top + 2 * radius - 3, 3);
  if (id === choices.task) d.bar("chosen", task, radius + 1);
}

/**
 * Draws a task's due date and deadline, and underlines the time by which it is late.
 * @param {Drawing} d
 * @param {Task} task
 * @param {number} radius
 */
function drawDates(d, { due, deadline, late, end }, radius) {
  const top = d.height / 2 - radius;
  if (deadline !== undefined) d.path("deadline", `M${d.scale.x(deadline) - 4} ${top - 2}h4v${2 * radius + 4}h-4`);
  if (due === undefined) return;
  d.path(late ? "late" : "due", `M${d.scale.x(due)} ${top + 2}l-4.5 -6h9zm-0.5 -1h1v${2 * radius + 2}h-1z`);
  if (late) d.band("late", { start: due, end }, top + 2 * radius + 1, 2);
}

/**
 * @param {Drawing} d
 * @param {TaskID} id
 */
function drawTask(d, id) {
  const task = plan.tasks[id], { scale } = d, radius = 8, middle = d.height / 2;
  const left = scale.x(task.start), right = Math.max(scale.x(task.end), left + 2);
  if (task.was) d.bar("ghost", task.was, radius + 1);
  if (task.isPhase && task.start < task.end) {
    const tip = Math.min(5, (right - left) / 2);
    d.path("phase", `M${left} ${middle - 4}H${right}v10l${-tip} -5H${left + tip}l${-tip} 5z`);
  } else {
    drawWork(d, id, radius);
  }
  drawDates(d, task, radius);
  if (!scale.meets(task)) {
    const isBefore = task.end < scale.from;
    d.label("", isBefore ? "‹" : "›", isBefore ? 4 : scale.width - 9, middle + 4);
    return;
  }
  // The label goes after the bar and the marks near it, or else before them.
  const text = task.late ? `late by ${lengthText(task.late)}` : holdings[id].map((held) => held.resource.name).join(", ");
  const width = textWidth(text, Boolean(task.late)), marks = [task.due, task.deadline, task.was?.start, task.was?.end].flatMap((at) => (at === undefined ? [] : [scale.x(at)]));
  const after = 12 + Math.max(right, ...marks.filter((x) => x < right + width + 20));
  const before = Math.min(left, ...marks.filter((x) => x > left - width - 20)) - 12 - width;
  const x = after + width <= scale.width ? after : before;
  if (text && x >= 0) d.label(task.late ? "beside alarm" : "beside", text, x, middle + 4);
}

/**
 * @param {Drawing} d
 * @param {LaneRow} row
 * @param {boolean[]} matches
 */
function drawTrack(d, { resource, tasks, isFirst }, matches) {
  const { scale } = d, radius = 11, middle = d.height / 2, hasRoom = work.length <= FEW_TASKS;
  const { setups = [], ghosts = [] } = plan.resources[resource];
  const kin = new Set(choices.task === undefined ? [] : linksOf[choices.task].flatMap((link) => [link.from, link.to]));
  if (isFirst) {
    for (const setup of setups) d.band("setup", setup, middle - 4, 8);
    for (const id of ghosts) {
      const { was } = plan.tasks[id];
      if (was && matches[id]) d.bar("ghost", was, radius + 2);
    }
  }
  const first = bisect(0, tasks.length, (i) => plan.tasks[tasks[i]].end >= scale.from);
  for (const id of tasks.slice(first, bisect(first, tasks.length, (i) => plan.tasks[tasks[i]].start > scale.to))) {
    const task = plan.tasks[id];
    if (!matches[id]) {
      d.bar("dimmed", task, radius);
      continue;
    }
    drawWork(d, id, radius);
    if (kin.has(id)) d.bar("related", task, radius + 1);
    if (hasRoom || id === choices.task) drawDates(d, task, radius);
    else if (task.late) d.band("late", task, middle + radius + 1, 3);
    const left = Math.max(scale.x(task.start), 0) + 4, room = Math.min(scale.x(task.end), scale.width) - left - 3;
    const label = room >= 16 && fittingName(id, room);
    if (label) d.label("inside", label, left, middle + 4);
  }
}

/**
 * Returns what to write on a bar: the task's name, or else its order's, or else a start of its name that says something.
 * @param {TaskID} id
 * @param {number} room in pixels
 * @returns {string | undefined}
 */
function fittingName(id, room) {
  const { name } = plan.tasks[id], grouping = choices.colours.resource;
  const order = grouping?.by === "order" ? grouping.names[grouping.groups[id]] : undefined;
  const whole = [name, order].find((text) => text !== undefined && text.length < room && textWidth(text) <= room);
  if (whole) return whole;
  const letters = [...name.slice(0, room)];
  /** @type {(count: number) => string} */
  const cut = (count) => `${letters.slice(0, count).join("").trimEnd()}…`;
  const most = bisect(0, letters.length, (count) => textWidth(cut(count + 1)) > room);
  return most >= 3 ? cut(most) : undefined;
}

/**
 * Draws how much of a resource is held. Work that has begun can pass the capacity.
 * @param {Drawing} d
 * @param {number} resource
 */
function drawLoad(d, resource) {
  const { capacity } = plan.resources[resource], { load = [], peak } = plan.lanes[resource], bottom = d.height - 2;
  /** @type {(amount: number) => number} */
  const heightOf = (amount) => ((d.height - 8) * amount) / Math.max(capacity, peak);
  /** @type {(held: (amount: number) => number) => string} */
  const outline = (held) => load.map((step) => `H${d.scale.x(step.from)}V${(bottom - heightOf(held(step.held))).toFixed(1)}`).join("");
  const level = bottom - heightOf(capacity);
  d.path("load", `M-20 ${bottom}${outline((amount) => Math.min(amount, capacity))}z`);
  if (peak > capacity) d.path("overload", `M-20 ${level}${outline((amount) => Math.max(amount, capacity))}z`);
  d.path("capacity", `M0 ${level}H${d.scale.width}`);
}

/**
 * Returns the cell at the left of a row, and says what the row is to a screen reader.
 * @param {Row} row
 * @param {HTMLElement} made the row's element
 * @returns {HTMLElement}
 */
function drawName(row, made) {
  const cell = element("div", "name");
  if (row.kind === "task") {
    const task = plan.tasks[row.task];
    made.ariaLabel = `${task.name}, ${spanTexts(task).join(" to ")}${task.late ? ", late" : ""}`;
    made.ariaLevel = String(row.depth + 1);
    cell.style.paddingLeft = `calc(16px + ${Math.min(row.depth, 6)} * min(22px, var(--names) / 8))`;
    if (task.isPhase) {
      made.classList.add("heads", "first");
      made.ariaExpanded = String(!choices.folded.has(row.task));
      cell.append(element("span", "twist"));
    }
    cell.append(isolated(task.name));
    if (task.late) cell.append(isolated("late", "note alarm"));
    else if (task.state) cell.append(isolated(task.state, "note"));
    return cell;
  }
  const { name, busy, capacity, shares } = plan.resources[row.resource], { peak } = plan.lanes[row.resource];
  const note = row.kind === "load" ? `peak ${numeral(peak / shares)} of ${numeral(capacity / shares)}` : `${busy}% busy`;
  made.ariaLabel = `${name}, ${note}`;
  if (row.isFirst) {
    made.classList.add("heads", "first");
    cell.append(isolated(name));
  }
  if (row.isFirst || row.kind === "load") cell.append(isolated(note, row.kind === "load" && peak > capacity ? "note alarm" : "note"));
  return cell;
}

/**
 * @param {Row} row
 * @param {Scale} scale
 * @param {boolean[]} matches
 * @returns {HTMLElement}
 */
function drawRow(row, scale, matches) {
  const d = new Drawing(scale, row.height), made = element("div", "row");
  d.rule();
  if (row.kind === "task") {
    drawTask(d, row.task);
  } else {
    for (const leave of plan.resources[row.resource].leave ?? []) d.band("leave", leave, 0, row.height);
    if (row.kind === "load") drawLoad(d, row.resource);
    else drawTrack(d, row, matches);
  }
  made.append(drawName(row, made), d.finish());
  return made;
}
