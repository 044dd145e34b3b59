// The words beside the chart: the chosen task, and the lists of what needs a look.
"use strict";

/** So many tasks are named at first, in a list or a line. */
const FIRST_NAMED = 12;

/**
 * Returns the name of a task, as a button that goes to it.
 * @param {TaskID} id
 * @returns {HTMLElement}
 */
function taskButton(id) {
  const button = element("button", "", isolated(plan.tasks[id].name));
  button.dataset.task = String(id);
  return button;
}

/**
 * @param {TaskID[]} ids
 * @returns {Content[]}
 */
function taskButtons(ids) {
  const distinct = [...new Set(ids)];
  return listed(distinct.slice(0, FIRST_NAMED).map(taskButton), distinct.length - FIRST_NAMED);
}

/**
 * @param {Task} task
 * @returns {string} how it has changed since the earlier plan
 */
function changeText({ start, was }) {
  const shift = start - (was?.start ?? start);
  return shift === 0 ? "other resource or mode" : `${lengthText(Math.abs(shift))} ${shift > 0 ? "later" : "sooner"}`;
}

/**
 * @param {TaskID} id
 * @returns {[string, Content[]][]} the facts of a task, of which some are empty
 */
function factsOf(id) {
  const task = plan.tasks[id], { start, end, due, deadline, was, late } = task, [first, last = first] = spanTexts(task);
  const paused = (task.pauses ?? []).reduce((sum, pause) => sum + pause.end - pause.start, 0);
  const held = holdings[id].map(({ resource: { name, shares }, amount }) => isolated(amount === shares ? name : `${numeral(amount / shares)} × ${name}`));
  /** @type {(text: string | false | undefined) => Content[]} */
  const optional = (text) => (text ? [isolated(text)] : []);
  return [
    [start === end ? "At" : "Start", [first]],
    ["End", optional(start < end && last)],
    ["Duration", optional(start < end && lengthText(end - start) + (paused > 0 ? `, paused for ${lengthText(paused)}` : ""))],
    ["State", optional(task.state)],
    ["Due", optional(due !== undefined && timeText(due, "end"))],
    ["Late by", late ? [element("strong", "alarm", lengthText(late))] : []],
    ["Deadline", optional(deadline !== undefined && timeText(deadline, "end"))],
    ["Was", was ? [spanTexts(was)[0], element("div", "faint", `now ${changeText(task)}`)] : optional(task.isNew && "not in the earlier plan")],
    ["Resources", listed(held)],
    ["Mode", optional(!holdings[id].some(({ resource }) => resource.name === task.chosen) && task.chosen)],
    ["Family", optional(task.family)],
    ["Phase", taskButtons(phasesOf(id).reverse())],
    ["After", taskButtons(linksOf[id].filter((link) => link.to === id).map((link) => link.from))],
    ["Before", taskButtons(linksOf[id].filter((link) => link.from === id).map((link) => link.to))],
  ];
}

/**
 * @param {Task} task
 * @returns {HTMLElement[]}
 */
function holdsOf({ isPhase, holds, overrides = [] }) {
  if (isPhase) return [];
  const lines = holds?.map(({ text, tasks = [], more }) => element("p", "", text, tasks.length > 0 ? " " : "", ...listed(tasks.map(taskButton), more), "."));
  return [
    element("h3", "", "What holds it here"),
    ...(lines ?? [element("p", "", "No link, date or resource was found that does. The goal or the search put it here.")]),
    ...overrides.map((rule) => element("p", "alarm", "It breaks the rule “", isolated(rule), "”.")),
  ];
}

/**
 * @param {Task} task
 * @returns {HTMLElement[]}
 */
function slackOf({ slack, dueSlack }) {
  if (!slack) return [];
  /** @type {(slack: Slack, lead: string) => HTMLElement} */
  const line = ({ time, limit }, lead) => element("p", "", lead, element("strong", "", time > 0 ? lengthText(time) : "None"),
    ", limited by ", ...(limit ? ["“", isolated(limit), "”"] : ["the end of the plan"]), ".");
  return [
    element("h3", "", "Slack"),
    line(slack, ""),
    ...(dueSlack ? [line(dueSlack, "If no task may become late, or later: ")] : []),
    element("p", "small", "It can start this much working time later and move neither the end of the plan nor a deadline or pin. " +
      "Other tasks may be pushed along, and keep their resources and their order. Another order may allow more."),
  ];
}

function showDetails() {
  const details = byId("details"), id = choices.task;
  details.hidden = id === undefined;
  if (id === undefined) return;
  const task = plan.tasks[id], close = Object.assign(element("button", "", "×"), { id: "close", ariaLabel: "Close" });
  const facts = factsOf(id).flatMap(([term, value]) => (value.length > 0 ? [element("dt", "", term), element("dd", "", ...value)] : []));
  details.replaceChildren(
    element("h2", "", isolated(task.name)), close, element("p", "small", task.isCritical ? "On the critical path" : ""),
    element("dl", "", ...facts), ...holdsOf(task), ...slackOf(task),
  );
  details.scrollTop = 0;
  details.parentElement?.scrollTo(0, 0);
}

/**
 * Returns a list that shows its first items, and more on request, or nothing if it has none.
 * @template Item
 * @param {string} title
 * @param {Item[]} items
 * @param {(item: Item) => Content[]} cells
 * @param {number} shown at first
 * @returns {HTMLElement[]}
 */
function listSection(title, items, cells, shown) {
  const list = element("ul", ""), more = element("button", "more");
  /** @type {(count: number) => void} */
  const extend = (count) => {
    for (const item of items.slice(list.childElementCount, list.childElementCount + count)) list.append(element("li", "", ...cells(item)));
    more.hidden = list.childElementCount === items.length;
    more.textContent = `${numeral(items.length - list.childElementCount)} more…`;
  };
  extend(shown);
  more.addEventListener("click", () => {
    const next = list.childElementCount;
    extend(200);
    list.children[next].querySelector("button")?.focus();
  });
  return items.length > 0 ? [element("section", "", element("h2", "", title, element("span", "faint", ` ${numeral(items.length)}`)), list, more)] : [];
}

/**
 * Returns the tasks that have something to measure, from the greatest down.
 * @param {(task: Task) => number | undefined} measure
 * @returns {TaskID[]}
 */
function ranked(measure) {
  return plan.outline.map(({ task }) => ({ task, size: measure(plan.tasks[task]) ?? -1 }))
    .filter(({ size }) => size >= 0).sort((a, b) => b.size - a.size).map(({ task }) => task);
}

const lateTasks = ranked((task) => task.late);
const movedTasks = ranked(({ start, was }) => was && Math.abs(start - was.start));

/** @param {number} shown how many items each list has at first */
function showLists(shown) {
  const breaches = work.flatMap((id) => (plan.tasks[id].overrides ?? []).map((rule) => ({ id, rule })));
  const isTimely = lateTasks.length === 0 && plan.tasks.some((task) => task.due !== undefined);
  byId("lists").replaceChildren(
    ...(isTimely ? [element("section", "", element("h2", "", "Late"), element("p", "faint", "Every due date is met."))] : []),
    ...listSection("Late", lateTasks, (id) => [taskButton(id), element("span", "alarm", `by ${lengthText(plan.tasks[id].late ?? 0)}`)], shown),
    ...listSection("Moved", movedTasks, (id) => [taskButton(id), element("span", "faint", changeText(plan.tasks[id]))], shown),
    ...listSection("Begun against a rule", breaches, ({ id, rule }) => [taskButton(id), isolated(rule, "faint")], shown),
    ...listSection("Left out", plan.skipped, (name) => [isolated(name)], shown),
  );
}

function showHeader() {
  document.title = `Schedule: ${plan.heading}`;
  byId("heading").textContent = plan.heading;
  const done = work.filter((id) => plan.tasks[id].state === "done").length;
  /** @type {(isTrue: unknown, text: string, look?: string) => HTMLElement[]} */
  const fact = (isTrue, text, look = "") => (isTrue ? [element("li", look, text)] : []);
  byId("facts").replaceChildren(
    ...fact(lateTasks.length, `${numeral(lateTasks.length)} late`, "alarm"),
    ...fact(movedTasks.length, `${numeral(movedTasks.length)} moved`),
    ...fact(done, `${numeral(done)} done`),
    ...fact(plan.now !== undefined, `Now: ${timeText(plan.now ?? 0, "start")}`),
    ...fact(plan.verdict, plan.verdict ?? ""),
  );
}
