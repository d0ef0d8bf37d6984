// Gains over the baseline at the chosen settings, for all matrices, and the reasons for them.
const {card, grid} = require('./chart');
const {element, note, times, geomean, grouped, plural} = require('./dom');
const {bars, lines} = require('./plots');
const {Results} = require('./results');

const MOST_BARS = 30;

/** @param {string} interval @return {string} */
const bracketed = (interval) => interval && ` (95%: ${interval})`;

/** @return {HTMLElement} Bars for a few matrices, and a sorted curve for many. */
function gainCard(results, runs, measure, name) {
  const axis = {title: `${name.toLowerCase()} over ${results.baseline}`, log: true, mark: 1, suffix: '×'};
  const series = results.series(runs).map((each) => {
    const gains = each.runs.map((run) => results.gain(run, each.variant, measure));
    return {...each, gains, mean: geomean(gains)};
  });
  const matrices = new Set(runs.map((run) => run.matrix)).size;
  const title = `${name}${series.length === 1 ? ` of ${series[0].name}` : ''} over ${results.baseline}`;
  const within = (own, {variant}) => measure === 'cycles' ? bracketed(results.interval(own, variant)) : '';
  const means = `Geometric mean over ${plural(matrices, 'matrix', 'matrices')}: ` +
    series.map((each) => `${each.name} ${times(each.mean)}${within(each.runs, each)}`).join(', ') + '.';
  const options = results.about(runs);
  if (matrices > MOST_BARS) {
    const rows = series.flatMap((each) => each.gains.filter(Boolean).sort((a, b) => a - b)
        .map((gain, rank) => ({series: each.name, x: rank + 1, y: gain})));
    return card(title, `${means} Each curve has them in rising order.`, lines(rows, {title: 'matrices'}, axis), options);
  }
  const bar = (label, each, value, own, why) => ({label, series: each.name, value, text: times(value),
    tip: `${label}, ${each.name}: ${times(value)}${within(own, each)}. ${why}`});
  const rows = [
    ...series.flatMap((each) => each.runs.map((run, i) =>
      bar(results.names[run.matrix], each, each.gains[i], [run], results.why(Results.find(run, each.variant))))),
    ...matrices > 1 ? series.map((each) => bar('geometric mean', each, each.mean, each.runs, '')) : []];
  return card(title, means, bars(rows, axis, 'matrix'), options);
}

/** @return {HTMLElement} The sentences for the longest bar each way. */
function extremes(results, {name, variant, runs}) {
  const gain = (run) => results.gain(run, variant, 'cycles');
  const sorted = runs.filter(gain).sort((a, b) => gain(b) - gain(a));
  const ends = sorted.length > 1 ? [['Best', sorted[0]], ['Worst', sorted[sorted.length - 1]]] : sorted.map((run) => ['Why', run]);
  return element('div', {}, ...ends.map(([label, run]) => element('p', {className: 'why'},
      element('b', {}, `${label}: ${name} on ${results.names[run.matrix]}. `), results.why(Results.find(run, variant)))));
}

/** @param {Results} results @return {HTMLElement[]} */
function overview(results) {
  const runs = results.selected();
  const figures = results.series(runs).map((series) => {
    const mean = (measure) => times(geomean(series.runs.map((run) => results.gain(run, series.variant, measure))));
    return element('div', {className: 'figure'},
        element('b', {}, mean('cycles')), ` speedup${bracketed(results.interval(series.runs, series.variant))}, `,
        element('b', {}, mean('energy')), ' energy saving',
        note(`${series.name} over ${results.baseline}, geometric mean of ${grouped(series.runs.length)}`), extremes(results, series));
  });
  const chosen = results.chosenText();
  return [
    element('h2', {}, chosen ? `At ${chosen}` : 'Gains'),
    element('div', {className: 'figures'}, ...figures),
    grid(gainCard(results, runs, 'cycles', 'Speedup'), gainCard(results, runs, 'energy', 'Energy saving')),
  ];
}

module.exports = {overview};
