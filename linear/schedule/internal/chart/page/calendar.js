// Dates and words for times. The rule is that of calendar.Pattern, in Go.
"use strict";

/** @typedef {{unit: "day" | "hour" | "minute", perDay: number, workdays: number[], off: number[], origin: number, shifts: [number, number][]}} Pattern */
/** @typedef {number} Day A date, counted from 1 January 1970. It may be far past the years that a Date can hold. */
/** @typedef {{year: number, month: number, date: number, weekday: number}} Civil Months and weekdays count from 0, as in Date. */

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const UNIT_MINUTES = { day: 1440, hour: 60, minute: 1 };
const DAY_MILLISECONDS = 86_400_000;

/** Dates and weekdays repeat after 400 years, which are so many days. */
const ERA_DAYS = 146_097;

/**
 * @param {Day} day
 * @returns {Civil}
 */
function civil(day) {
  const eras = Math.floor(day / ERA_DAYS);
  const date = new Date((day - eras * ERA_DAYS) * DAY_MILLISECONDS);
  return { year: date.getUTCFullYear() + 400 * eras, month: date.getUTCMonth(), date: date.getUTCDate(), weekday: date.getUTCDay() };
}

/**
 * @param {number} months since January of the year 0
 * @returns {Day}
 */
function firstOfMonth(months) {
  const eras = Math.floor(months / 4800) - 5;
  return Date.UTC(2000, months - (eras + 5) * 4800, 1) / DAY_MILLISECONDS + eras * ERA_DAYS;
}

/**
 * Returns the date of the unit that starts at a time.
 * @param {Pattern} pattern
 * @param {Time} time
 * @returns {Day}
 */
function dayAt({ perDay, workdays, off, origin }, time) {
  const n = Math.floor(time / perDay) + origin;
  const rank = n + bisect(0, off.length, (i) => off[i] - i > n);
  const weeks = Math.floor(rank / workdays.length);
  return 7 * weeks + workdays[rank - weeks * workdays.length];
}

/**
 * Returns the time at which a date starts, or the next working day.
 * @param {Pattern} pattern
 * @param {Day} day
 * @returns {Time}
 */
function timeOfDate({ perDay, workdays, off, origin }, day) {
  const weeks = Math.floor(day / 7);
  const rank = weeks * workdays.length + workdays.filter((d) => d < day - 7 * weeks).length;
  return (rank - bisect(0, off.length, (i) => off[i] >= rank) - origin) * perDay;
}

/**
 * Returns the minutes from midnight to the start of the unit that starts at a time.
 * @param {Pattern} pattern
 * @param {Time} time
 * @returns {number}
 */
function minuteAt({ unit, perDay, shifts }, time) {
  let left = (time - Math.floor(time / perDay) * perDay) * UNIT_MINUTES[unit];
  for (const [from, to] of shifts) {
    if (left < to - from) return from + left;
    left -= to - from;
  }
  return 0;
}

/**
 * @param {number} minutes from midnight
 * @returns {string}
 */
function clockText(minutes) {
  return [Math.floor(minutes / 60), minutes % 60].map((n) => String(n).padStart(2, "0")).join(":");
}

/**
 * @param {Day} day
 * @returns {string}
 */
function dateText(day) {
  const { year, month, date, weekday } = civil(day);
  return `${WEEKDAYS[weekday]} ${date} ${MONTHS[month]} ${year}`;
}

/**
 * Words a time as the start of some work, or as its end. The two differ at a break.
 * @param {Time} time
 * @param {"start" | "end"} side
 * @returns {string}
 */
function timeText(time, side) {
  const pattern = plan.calendar;
  if (!pattern) return numeral(time);
  const unit = side === "end" ? time - 1 : time;
  if (pattern.unit === "day") return dateText(dayAt(pattern, unit));
  const minutes = minuteAt(pattern, unit) + (side === "end" ? UNIT_MINUTES[pattern.unit] : 0);
  return `${dateText(dayAt(pattern, unit) + Math.floor(minutes / 1440))} ${clockText(minutes % 1440)}`;
}

/**
 * Words when a task starts and ends, or just the one time if they read the same.
 * @param {Span & {isMorning?: boolean}} span
 * @returns {string[]}
 */
function spanTexts({ start, end, isMorning }) {
  if (start === end) return [timeText(start, isMorning || start === 0 ? "start" : "end")];
  return [...new Set([timeText(start, "start"), timeText(end, "end")])];
}

/**
 * Words an amount of working time.
 * @param {Time} length
 * @returns {string}
 */
function lengthText(length) {
  const { unit } = plan;
  if (!unit) return numeral(length);
  if (unit !== "minute") return counted(length, unit);
  const hours = Math.floor(length / 60), minutes = length % 60;
  return [hours > 0 ? `${numeral(hours)} h` : "", minutes > 0 || hours === 0 ? `${minutes} min` : ""].join(" ").trim();
}
