// All matrices at the chosen settings: gains over the baseline and the reasons for them. A variant that has no baseline
// to be compared with is shown by its own time and energy.
const {resultOf} = require('./baseline');
const {card, grid} = require('./chart');
const {element, note, times, percent, geomean, plural} = require('./dom');
const {bars, lines} = require('./plots');

const MOST_BARS = 30;

/** @param {string} interval @return {string} */
const bracketed = (interval) => interval && ` (95%: ${interval})`;

/** @param {Object[]} runs @return {string} */
const matricesOf = (runs) => plural(new Set(runs.map((run) => run.matrix)).size, 'matrix', 'matrices');

/**
 * @return {Object} How to draw a measure as gains over the baseline. Its `within` gives the 95% interval of some runs'
 *     mean, as text.
 */
function asGain({baseline, time}, measure) {
  return {title: measure.gainTitle, over: ` over ${baseline.name}`, format: times, axis: baseline.axisOf(measure),
    of: (run, variant) => baseline.gain(run, variant, measure),
    within: (runs, variant) => measure === time ? bracketed(baseline.interval(runs, variant)) : ''};
}

/** @return {Object} Like asGain(), for drawing the time or the energy itself. */
function asAmount({time}, measure) {
  const within = (runs, variant) => {
    const error = runs.reduce((sum, run) => sum + (resultOf(run, variant).error || 0), 0) / runs.length;
    return measure === time && error ? bracketed(`±${percent(error)}`) : '';
  };
  return {...measure, over: ' on each matrix', within};
}

/** @return {?number} */
const meanOf = ({runs, variant}, drawn) => geomean(runs.map((run) => drawn.of(run, variant)));

/** @return {HTMLElement} Bars for a few matrices, and a sorted curve for many. */
function matricesCard(results, series, drawn) {
  const runs = series.flatMap((each) => each.runs);
  const matrices = new Set(runs.map((run) => run.matrix)).size;
  const alike = series.every((each) => each.runs.length >= matrices);
  const title = `${drawn.title}${series.length === 1 ? ` of ${series[0].name}` : ''}${drawn.over}`;
  const means = `Geometric mean over ${alike ? matricesOf(runs) : 'different matrices'}: ` + series.map((each) =>
    `${each.name} ${drawn.format(meanOf(each, drawn))}${drawn.within(each.runs, each.variant)}${alike ? '' : ` on ${matricesOf(each.runs)}`}`).join(', ') + '.';
  const options = results.about(results.baseline.withOwn(runs));
  if (matrices > MOST_BARS) {
    const rows = series.flatMap((each) => each.runs.map((run) => drawn.of(run, each.variant)).filter(Boolean).sort((a, b) => a - b)
        .map((y, rank) => ({series: each.name, x: rank + 1, y})));
    return card(title, `${means} Each curve has them in rising order.`, lines(rows, {title: 'matrices'}, {...drawn.axis, log: true}), options);
  }
  const bar = (label, each, value, own, why) => ({label, series: each.name, value, text: drawn.format(value),
    tip: `${label}, ${each.name}: ${drawn.format(value)}${drawn.within(own, each.variant)}. ${why}`});
  const rows = [
    ...series.flatMap((each) => each.runs.map((run) =>
      bar(results.names[run.matrix], each, drawn.of(run, each.variant), [run], results.baseline.explain(run, each.variant).why))),
    ...matrices > 1 ? series.map((each) => bar('geometric mean', each, meanOf(each, drawn), each.runs, '')) : []];
  return card(title, means, bars(rows, drawn.axis, 'matrix'), options);
}

/**
 * @param {string[]} labels What to call the largest and the smallest result.
 * @return {HTMLElement[]} The explanations of those two results.
 */
function extremes(results, {name, variant, runs}, drawn, labels) {
  const sorted = [...runs].sort((a, b) => drawn.of(b, variant) - drawn.of(a, variant));
  const ends = sorted.length > 1 ? [[labels[0], sorted[0]], [labels[1], sorted[sorted.length - 1]]] : [['Why', sorted[0]]];
  return ends.map(([label, run]) => element('p', {className: 'why'},
      element('b', {}, `${label}: ${name} on ${results.names[run.matrix]}. `), results.baseline.explain(run, variant).why));
}

/** @return {HTMLElement[]} The means of each series in large type, and then a chart of each measure. */
function section(results, series, [time, energy], {timeWords, energyWords, over, ends}) {
  if (!series.length) return [];
  const figures = series.map((each) => element('div', {className: 'figure'},
      element('b', {}, time.format(meanOf(each, time))), ` ${timeWords}${time.within(each.runs, each.variant)}, `,
      element('b', {}, energy.format(meanOf(each, energy))), ` ${energyWords}`,
      note(`${each.name}${over}, geometric mean of ${matricesOf(each.runs)}`), ...extremes(results, each, time, ends)));
  return [element('div', {className: 'figures'}, ...figures), grid(...[time, energy].map((drawn) => matricesCard(results, series, drawn)))];
}

/** @param {Results} results @return {HTMLElement[]} */
function overview(results) {
  const {baseline, measures} = results;
  const runs = results.selected();
  const gaining = baseline.series(runs);
  const alone = results.series(runs).filter((series) => !gaining.length || !series.runs.some((run) => baseline.resultFor(run)));
  const whyAlone = !alone.length ? [] : [note(alone.every((series) => baseline.is(series)) ?
    `No other variant is shown beside ${baseline.variant}, so these are its own time and energy, and not gains.` :
    `The baseline, ${baseline.name}, has no result to set against ${alone.map(({name}) => name).join(', ')} here, so these are times and energies, and not gains.`)];
  const chosen = results.chosenText();
  return [
    element('h2', {}, chosen ? `At ${chosen}` : gaining.length ? 'Gains' : 'Time and energy'),
    ...gaining.length + alone.length ? [] : [note('Every variant at these settings is hidden.')],
    ...section(results, gaining, measures.map((measure) => asGain(results, measure)),
        {timeWords: 'speedup', energyWords: 'energy saving', over: ` over ${baseline.name}`, ends: ['Best', 'Worst']}),
    ...whyAlone,
    ...section(results, alone, measures.map((measure) => asAmount(results, measure)),
        {timeWords: results.time.inCycles ? 'cycles' : 'of time', energyWords: 'of energy', over: '', ends: ['Longest', 'Shortest']}),
  ];
}

module.exports = {overview};
