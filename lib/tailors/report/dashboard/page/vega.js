// Vega, with the look that every chart shares.
const dataflow = require('vega-dataflow');
const {parse} = require('vega-parser');
const {View} = require('vega-view');

Object.assign(dataflow.transforms, require('vega-transforms'), require('vega-view-transforms'),
    require('vega-encode'));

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
