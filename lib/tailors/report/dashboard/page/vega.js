// Vega, with the look that every chart shares.

/** @return {Object} What the page uses of Vega, from Debian's script for each of its modules. */
function joinModules() {
  Object.assign(require('vega-dataflow').transforms, require('vega-transforms'),
      require('vega-view-transforms'), require('vega-encode'));
  return {parse: require('vega-parser').parse, View: require('vega-view').View};
}

const {parse, View} = require.has('vega') ? require('vega') : joinModules();

// A subtitle's size is `small` times that of the other text.
const FONTS = {family: 'sans-serif', small: 0.9};

/**
 * @param {Object} spec
 * @param {{width: number, height: number, font: number}} size
 * @param {Object} options As Vega's View takes them.
 * @return {View}
 */
function viewOf(spec, {width, height, font}, options) {
  const config = {
    background: '#fff',
    axis: {gridColor: '#e8ebf0', domainColor: '#aab2bd', tickColor: '#aab2bd', labelFontSize: font,
      titleFontSize: font, titleFontWeight: 'normal', titleColor: '#3c4654', labelLimit: Math.min(width / 2.6, 20 * font)},
    legend: {orient: 'top', direction: 'horizontal', labelFontSize: font, labelLimit: width - 7 * font, offset: font, layout: {bounds: 'full'}},
    text: {fontSize: font},
    title: {anchor: 'start', frame: 'bounds', subtitleFontSize: FONTS.small * font, subtitleColor: '#3c4654', offset: font},
  };
  return new View(parse({width, height, padding: font / 2, autosize: {type: 'fit-x', contains: 'padding'}, ...spec}, config), options);
}

module.exports = {viewOf, FONTS};
