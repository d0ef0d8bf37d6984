// Gains over the baseline, for all matrices.
const {card} = require('./chart');
const {element, note, times, geomean, grouped} = require('./dom');
const {bars, lines} = require('./plots');

const MOST_BARS = 30;

/** @param {Results} results @return {string[]} The variants to set against the baseline. */
function rivals(results) {
  const others = results.variants.filter((variant) => variant !== results.baseline);
  return others.length ? others : results.variants;
}

/** @return {HTMLElement} Bars for a few matrices, and a sorted curve for many. */
function gainCard(results, runs, measure, title) {
  const y = {title: `${title} over ${results.baseline}`, log: true, mark: 1};
  const gains = (variant) => runs.map((run) => results.gain(run, variant, measure));
  if (runs.length > MOST_BARS) {
    const rows = rivals(results).flatMap((variant) => {
      const sorted = gains(variant).filter(Boolean).sort((a, b) => a - b);
      const series = `${variant} (geomean ${times(geomean(sorted))})`;
      return sorted.map((gain, rank) => ({series, x: rank + 1, y: gain}));
    });
    return card(title, `${grouped(runs.length)} matrices, each variant's in rising order. The table names them.`,
        lines(rows, {title: 'matrices'}, y));
  }
  const bar = (label, series, value) => ({label, series, value, tip: `${label}, ${series}: ${times(value)}`});
  const rows = rivals(results).flatMap((variant) => [
    ...gains(variant).map((gain, i) => bar(results.names[runs[i].matrix], variant, gain)),
    ...runs.length > 1 ? [bar('geometric mean', variant, geomean(gains(variant)))] : []]);
  return card(title, 'Higher is better.', bars(rows, y));
}

/** @param {Results} results @return {HTMLElement[]} */
function overview(results) {
  const runs = results.selected();
  const mean = (variant, measure) => times(geomean(runs.map((run) => results.gain(run, variant, measure))));
  const figures = rivals(results).map((variant) => element('div', {className: 'figure'},
      element('b', {}, mean(variant, 'cycles')), ' speedup, ', element('b', {}, mean(variant, 'energy')), ' energy saving',
      note(`${variant} over ${results.baseline}, geometric mean of ${grouped(runs.length)}`)));
  return [
    element('div', {className: 'figures'}, ...figures),
    element('div', {className: 'grid'}, gainCard(results, runs, 'cycles', 'Speedup'),
        gainCard(results, runs, 'energy', 'Energy saving')),
  ];
}

module.exports = {overview};
