// Making elements. A string always becomes a text node, never markup.
"use strict";

/** @typedef {Node | string} Content */

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no element ${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...Content} contents
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, className, ...contents) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...contents);
  return made;
}

/**
 * Wraps a user's words, so that their direction of writing does not reach the words around them.
 * @param {string} text
 * @param {string} [className]
 * @returns {HTMLElement}
 */
function isolated(text, className = "") {
  return element("bdi", className, text);
}

/**
 * Gives an element its children, of which there may be more than a call can have arguments.
 * @param {Element} parent
 * @param {Content[]} children
 */
function fill(parent, children) {
  const all = document.createDocumentFragment();
  for (const child of children) all.append(child);
  parent.replaceChildren(all);
}

/**
 * Puts commas between some items, and says how many more there are.
 * @param {Content[]} items
 * @param {number} [more]
 * @returns {Content[]}
 */
function listed(items, more = 0) {
  const parts = items.flatMap((item, i) => (i > 0 ? [", ", item] : [item]));
  return more > 0 ? [...parts, ` and ${numeral(more)} more`] : parts;
}

const NUMERALS = new Intl.NumberFormat("en");

/**
 * @param {number} n
 * @returns {string}
 */
function numeral(n) {
  return NUMERALS.format(n);
}

/**
 * @param {number} n
 * @param {string} noun
 * @returns {string}
 */
function counted(n, noun) {
  return `${numeral(n)} ${noun}${n === 1 ? "" : "s"}`;
}
