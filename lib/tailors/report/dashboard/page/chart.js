// A card with a Vega chart, which saves as an SVG that can stand alone on a slide.
const dataflow = require('vega-dataflow');
const {parse} = require('vega-parser');
const {View} = require('vega-view');
const {element, note} = require('./dom');

Object.assign(dataflow.transforms, require('vega-transforms'), require('vega-view-transforms'),
    require('vega-encode'));

const SLIDE = {width: 960, height: 380, font: 15, lineLength: 125};
const LEAST_COLUMN = 540; // As in style.css.

/** @param {boolean} wide Whether the card spans the page. @return {number} The room for its chart. */
function roomFor(wide) {
  const page = document.querySelector('main').clientWidth;
  return Math.floor(wide || page < 2 * LEAST_COLUMN + 12 ? page : (page - 12) / 2) - 32;
}

/** @param {Object} spec @param {{width: number, height: number, font: number}} size @return {Object} */
function runtimeOf(spec, {width, height, font}) {
  const config = {
    background: '#fff',
    axis: {gridColor: '#e8ebf0', domainColor: '#aab2bd', tickColor: '#aab2bd', labelFontSize: font,
      titleFontSize: font, titleFontWeight: 'normal', titleColor: '#3c4654', labelLimit: Math.min(width / 2.6, 20 * font)},
    legend: {orient: 'top', direction: 'horizontal', labelFontSize: font, labelLimit: width - 40,
      layout: {bounds: 'full', top: {anchor: 'start'}}},
    text: {fontSize: font},
    title: {anchor: 'start', frame: 'bounds', fontSize: 1.4 * font, subtitleFontSize: 0.9 * font, subtitleColor: '#3c4654', offset: font},
  };
  return parse({width, height, padding: font / 2, autosize: {type: 'fit-x', contains: 'padding'}, ...spec}, config);
}

/** @param {string} text @return {string[]} */
const wrap = (text) => text.match(new RegExp(`\\S.{0,${SLIDE.lineLength}}(?=\\s|$)|\\S+`, 'g')) || [];

/** @param {string} title @param {string[]} subtitle @param {function(Object): Object} draw */
async function save(title, subtitle, draw) {
  const spec = {...draw(SLIDE), title: {text: title, subtitle: subtitle.flatMap(wrap)}};
  const svg = await new View(runtimeOf(spec, SLIDE), {renderer: 'none'}).toSVG();
  const url = URL.createObjectURL(new Blob([svg], {type: 'image/svg+xml'}));
  element('a', {href: url, download: title.replace(/\W+/g, '-') + '.svg'}).click();
  setTimeout(() => URL.revokeObjectURL(url), 10000);
}

/**
 * @param {string} title
 * @param {string} caption
 * @param {function({width: number, height: number, font: number}): Object} draw Makes a Vega specification
 *     for that size. Users' text must be in its data, not its expressions.
 * @param {{about: ?string, wide: ?boolean}} options `about` is what the page says elsewhere, and a saved
 *     figure must say itself: the settings, and what qualifies its numbers.
 * @return {HTMLElement}
 */
function card(title, caption, draw, {about = '', wide = false} = {}) {
  const holder = element('div', {className: 'chart'});
  const size = {width: roomFor(wide), height: 220, font: 11};
  new View(runtimeOf(draw(size), size), {renderer: 'svg', container: holder}).runAsync();
  const button = element('button', {onclick: () => save(title, [caption, about], draw)}, 'Save SVG');
  return element('section', {className: wide ? 'card wide' : 'card'},
      element('header', {}, element('h3', {}, title), button), note(caption), holder);
}

/** @param {...HTMLElement} cards @return {HTMLElement} */
const grid = (...cards) => element('div', {className: 'grid'}, ...cards);

module.exports = {card, grid};
