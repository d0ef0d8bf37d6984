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

/**
 * A labelled drop-down list.
 * @param {string} label
 * @param {string[]} choices
 * @param {number} chosen
 * @param {function(number)} onChange Given the index of the new choice.
 * @return {HTMLElement}
 */
function picker(label, choices, chosen, onChange) {
  const select = element('select', {name: label, onchange: () => onChange(select.selectedIndex)});
  for (const choice of choices) select.append(element('option', {}, choice));
  select.selectedIndex = chosen;
  return element('label', {}, label + ' ', select);
}

/** @param {string} label @param {boolean} checked @param {function(boolean)} onChange @return {HTMLElement} */
function checkbox(label, checked, onChange) {
  const box = element('input', {type: 'checkbox', name: label, checked, onchange: () => onChange(box.checked)});
  return element('label', {}, box, ' ' + label);
}

/** @param {string} text @return {HTMLElement} */
const note = (text) => element('p', {className: 'note'}, text);

/** @param {function(number): string} format @return {function(?number): string} */
const orDash = (format) => (value) => value === null || value === undefined ? '–' : format(value);

const times = orDash((value) => value.toFixed(2) + '×');
const percent = orDash((value) => (100 * value).toFixed(1) + '%');
const grouped = orDash((value) => Math.round(value).toLocaleString('en-US'));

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

module.exports = {element, picker, checkbox, note, times, percent, grouped, plural, bytes, geomean};
