// Elements and formats. Text only ever enters the page as text nodes.

/**
 * @param {string} tag
 * @param {Object} properties
 * @param {...(Node|string)} children
 * @return {HTMLElement}
 */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** @param {string} name @param {HTMLElement} node @return {HTMLElement} The node, named so that frame.js finds it after a redraw. */
function named(name, node) {
  node.setAttribute('name', name);
  return node;
}

/** @param {string} text @return {HTMLElement} */
const note = (text) => element('p', {className: 'note'}, text);

/** @param {function(number): string} format @return {function(?number): string} */
const orDash = (format) => (value) => value === null || value === undefined ? '–' : format(value);

/**
 * @param {number} ratio
 * @return {number} The decimals to print: two, or enough for two significant digits of a small ratio. As in
 *     report/table.cc.
 */
const decimalsOf = (ratio) => ratio > 0 ? Math.min(12, Math.max(2, 1 - Math.floor(Math.log10(ratio)))) : 2;

const GROUPS = new Intl.NumberFormat('en-US');
const times = orDash((value) => value.toFixed(decimalsOf(value)) + '×');
const percent = orDash((value) => value > 0 && value < 0.0005 ? '<0.1%' : (100 * value).toFixed(1) + '%');
const grouped = orDash((value) => GROUPS.format(Math.round(value)));
const duration = orDash((seconds) => {
  const [scale, unit] = seconds >= 0.9995 ? [1, 's'] : seconds >= 0.9995e-3 ? [1e3, 'ms'] : [1e6, 'µs'];
  return `${seconds >= 100 ? grouped(seconds) : (seconds * scale).toPrecision(3)} ${unit}`;
});

/** @param {number} low @param {number} high @return {string} An interval of ratios, rounded outwards. */
function timesRange(low, high) {
  const decimals = Math.max(decimalsOf(low), high - low < 0.01 ? 3 : 2);
  const end = (round, ratio) => (round(ratio * 10 ** decimals) / 10 ** decimals).toFixed(decimals);
  return `${end(Math.floor, low)}× to ${end(Math.ceil, high)}×`;
}

/** @param {number} count @param {string} one @param {string} many @return {string} */
const plural = (count, one, many) => `${grouped(count)} ${count === 1 ? one : many}`;

/** @param {number} count @return {string} */
function bytes(count) {
  const power = Math.min(6, Math.floor(Math.log2(Math.max(count, 1)) / 10));
  return power === 0 ? `${count} B` : `${(count / 1024 ** power).toFixed(1)} ${'KMGTPE'[power - 1]}iB`;
}

/** @param {number[]} values @return {?number} The geometric mean of those above 0. */
function geomean(values) {
  const logs = values.filter((value) => value > 0 && Number.isFinite(value)).map(Math.log);
  return logs.length ? Math.exp(logs.reduce((a, b) => a + b) / logs.length) : null;
}

module.exports = {element, named, note, times, timesRange, percent, grouped, duration, plural, bytes, geomean};
