// A card with a Vega chart that saves as SVG.
const dataflow = require('vega-dataflow');
const {parse} = require('vega-parser');
const {View} = require('vega-view');
const {element, note} = require('./dom');

Object.assign(dataflow.transforms, require('vega-transforms'), require('vega-view-transforms'),
    require('vega-encode'));

const CONFIG = {
  background: '#fff',
  axis: {gridColor: '#e8ebf0', domainColor: '#aab2bd', tickColor: '#aab2bd', labelFontSize: 11,
    titleFontWeight: 'normal', titleColor: '#5b6675', labelLimit: 130},
  legend: {orient: 'top', direction: 'horizontal', labelFontSize: 11, labelLimit: 220},
};

/** @param {View} view @param {string} title */
async function save(view, title) {
  const url = URL.createObjectURL(new Blob([await view.toSVG()], {type: 'image/svg+xml'}));
  element('a', {href: url, download: title.replace(/\W+/g, '-') + '.svg'}).click();
  setTimeout(() => URL.revokeObjectURL(url), 10000);
}

/**
 * @param {string} title
 * @param {string} caption
 * @param {Object} spec A Vega specification. Users' text must be in its data, not its expressions.
 * @return {HTMLElement}
 */
function card(title, caption, spec) {
  const holder = element('div', {className: 'chart'});
  const view = new View(parse({width: 510, height: 210, padding: 4, ...spec}, CONFIG),
      {renderer: 'svg', container: holder});
  view.runAsync();
  const button = element('button', {onclick: () => save(view, title)}, 'Save SVG');
  return element('section', {className: 'card'},
      element('header', {}, element('h3', {}, title), button), note(caption), holder);
}

module.exports = {card};
