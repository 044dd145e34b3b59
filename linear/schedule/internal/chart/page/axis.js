// The time axis: where a time lies, and which times get a line and a label. Days off take no room.
"use strict";

/** @typedef {{at: Time, label: string}} Tick */

/** Lays the times from one to another across a width in pixels. */
class Scale {
  /**
   * @param {Time} from
   * @param {Time} to
   * @param {number} width
   */
  constructor(from, to, width) {
    this.from = from;
    this.to = to;
    this.width = width;
    this.perUnit = width / (to - from);
    const [major, minor] = plan.calendar ? dateTicks(plan.calendar, this) : [[], numberTicks(this)];
    /** @type {Tick[]} The upper line of labels. The first of each line may lie before the scale. */
    this.major = major;
    /** @type {Tick[]} */
    this.minor = minor;
  }

  /**
   * Returns the place of a time. One that is far outside comes just outside, as SVG has few digits.
   * @param {Time} time
   * @returns {number}
   */
  x(time) {
    return Math.round(10 * clamp((time - this.from) * this.perUnit, -20, this.width + 20)) / 10;
  }

  /**
   * @param {number} x
   * @returns {Time} not a whole one
   */
  timeAt(x) {
    return this.from + x / this.perUnit;
  }

  /**
   * @param {Span} span
   * @returns {boolean}
   */
  meets({ start, end }) {
    return end >= this.from && start <= this.to;
  }
}

/**
 * Returns the least of 1, 2, 5, 10, 20 … that is at least a number.
 * @param {number} least
 * @returns {number}
 */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return power * ([1, 2, 5].find((factor) => power * factor >= least) ?? 10);
}

/**
 * Returns a tick for each multiple of a step, from the last one up to first on, as far as the scale goes.
 * @param {Scale} scale
 * @param {number} first
 * @param {number} step
 * @param {(n: number) => Tick} tickOf
 * @returns {Tick[]}
 */
function ticksEvery(scale, first, step, tickOf) {
  /** @type {Tick[]} */
  const ticks = [];
  for (let n = Math.floor(first / step) * step, tick = tickOf(n); tick.at <= scale.to; n += step, tick = tickOf(n)) {
    if (ticks.at(-1)?.at === tick.at) ticks.pop(); // nobody works in that period
    ticks.push(tick);
  }
  return ticks;
}

/**
 * @param {Scale} scale
 * @returns {Tick[]}
 */
function numberTicks(scale) {
  const room = 7 * numeral(Math.ceil(scale.to)).length + 26;
  return ticksEvery(scale, Math.max(scale.from, 0), roundStep(room / scale.perUnit), (at) => ({ at, label: numeral(at) }));
}

/**
 * Returns the major and the minor ticks: of the shortest periods that there is room for, from minutes to years.
 * @param {Pattern} pattern
 * @param {Scale} scale
 * @returns {[Tick[], Tick[]]}
 */
function dateTicks(pattern, scale) {
  const { perDay, unit, workdays } = pattern;
  const dayWidth = scale.perUnit * perDay, weekWidth = dayWidth * workdays.length;
  const firstDay = dayAt(pattern, scale.from), first = civil(firstDay);

  /** @type {(label: (date: Civil) => string) => Tick[]} */
  const days = (label) => ticksEvery(scale, scale.from, perDay, (at) => ({ at, label: label(civil(dayAt(pattern, at))) }));
  /** @type {(step: number, label: (year: number, month: string) => string) => Tick[]} */
  const months = (step, label) => ticksEvery(scale, 12 * first.year + first.month, step, (n) => {
    const day = firstOfMonth(n), { year, month } = civil(day);
    return { at: timeOfDate(pattern, day), label: label(year, MONTHS[month]) };
  });
  /** @type {(label: (date: Civil) => string) => Tick[]} Day 4 was a Monday. */
  const weeks = (label) => ticksEvery(scale, firstDay - 4, 7, (n) => {
    const at = timeOfDate(pattern, n + 4);
    return { at, label: label(civil(dayAt(pattern, at))) };
  });
  /** @type {(date: Civil) => string} */
  const dayName = ({ weekday, date }) => `${WEEKDAYS[weekday]} ${date}`;
  /** @type {(date: Civil) => string} */
  const dayNumber = ({ date }) => String(date);
  const namedMonths = () => months(1, (year, month) => `${month} ${year}`);

  const minutes = [1, 5, 10, 15, 30, 60, 120, 240, 360, 720]
    .find((m) => m >= UNIT_MINUTES[unit] && m / UNIT_MINUTES[unit] < perDay && (m / UNIT_MINUTES[unit]) * scale.perUnit >= 44);
  if (minutes) {
    const major = days((date) => `${dayName(date)} ${MONTHS[date.month]}${dayWidth >= 120 ? ` ${date.year}` : ""}`);
    return [major, major.flatMap(({ at }) => clockTicks(pattern, at, minutes)).filter(({ at }) => at <= scale.to && scale.x(at) > -20)];
  }
  if (dayWidth >= 20) return [namedMonths(), days(dayWidth >= 50 ? dayName : dayNumber)];
  if (weekWidth >= 22) return [namedMonths(), weeks(weekWidth >= 60 ? dayName : dayNumber)];
  const monthWidth = weekWidth * 4.3, step = [1, 3].find((n) => n * monthWidth >= 32);
  if (step) return [months(12, String), months(step, (_, month) => month)];
  const room = 7 * String(civil(dayAt(pattern, scale.to)).year).length + 20;
  return [[], months(12 * roundStep(room / (12 * monthWidth)), String)];
}

/**
 * Returns the ticks of a day: the start of each shift, and each step from there.
 * @param {Pattern} pattern
 * @param {Time} dayStart
 * @param {number} step in minutes
 * @returns {Tick[]}
 */
function clockTicks({ unit, shifts }, dayStart, step) {
  const ticks = [];
  let worked = 0;
  for (const [from, to] of shifts) {
    for (let minute = from; minute < to; minute += step) {
      ticks.push({ at: dayStart + (worked + minute - from) / UNIT_MINUTES[unit], label: clockText(minute) });
    }
    worked += to - from;
  }
  return ticks;
}
