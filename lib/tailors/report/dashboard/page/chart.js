// A card with a chart, and buttons that save it for a slide or for a column of a paper.
const {element, note} = require('./dom');
const {save, SIZES} = require('./save');
const {viewOf} = require('./vega');

const LEAST_COLUMN = 540; // As in style.css.

/** @param {boolean} wide Whether the card spans the page. @return {number} The room for its chart. */
function roomFor(wide) {
  const page = document.querySelector('main').clientWidth;
  return Math.floor(wide || page < 2 * LEAST_COLUMN + 12 ? page : (page - 12) / 2) - 32;
}

/**
 * @param {string} title
 * @param {string} caption
 * @param {function({width: number, height: number, font: number}): Object} draw Makes a Vega specification
 *     for that size, as the functions of plots.js do. Users' text must be in its data, not its expressions.
 * @param {{about: ?string, settings: ?string, wide: ?boolean}} options `about` is added to a saved figure, which
 *     must stand without the page around it: it gives the settings and any caveats. `settings` is a short
 *     form of the settings, for the file's name.
 * @return {HTMLElement}
 */
function card(title, caption, draw, {about = '', settings = '', wide = false} = {}) {
  const holder = element('div', {className: 'chart'});
  const size = {width: roomFor(wide), height: 220, font: 11};
  viewOf(draw(size), size, {renderer: 'svg', container: holder}).runAsync();
  const buttons = Object.keys(SIZES).map((name) => element('button', {name: `${name}: ${title}`, title: `Save as an SVG for a ${name}`,
    onclick: () => save({title, lines: [caption, about], settings, draw}, name)}, name));
  return element('section', {className: wide ? 'card wide' : 'card'},
      element('header', {}, element('h3', {}, title), element('span', {className: 'save'}, 'Save SVG', ...buttons)), note(caption), holder);
}

/** @param {...HTMLElement} cards @return {HTMLElement} */
const grid = (...cards) => element('div', {className: 'grid'}, ...cards);

module.exports = {card, grid};
