// The figures of the Tailors paper, from the output of `reproduce`.
const chart = require('./chart');
const {picker, row: controlRow} = require('./controls');
const {element, note, times, percent} = require('./dom');
const {bars, lines, outline} = require('./plots');
const {table} = require('./table');
const view = require('./view');

const MOST_BARS = 40;
const SHARE = {format: '.0%'};
const state = {about: ''};

/** @return {HTMLElement} */
const card = (title, caption, draw) => chart.card(title, caption, draw, state);

/** @return {Object} A dot that no line joins. */
const dot = (series, x, y, label) => ({series, x, y, loose: true, tip: label});

/** @return {HTMLElement} Figs. 7 and 8. */
function gains(matrices, measure, title) {
  const sources = [['P', 'prescient'], ['OB', 'overbooked']].flatMap(([short, variant]) => [
    [short, (matrix) => matrix[measure][variant]],
    [`${short}, published`, (matrix) => matrix.published && matrix.published[measure][variant]]]);
  const rows = sources.flatMap(([series, read]) => matrices.map((matrix) =>
    ({label: matrix.label, series, value: read(matrix), tip: `${matrix.label}, ${series}: ${times(read(matrix))}`})));
  return card(title, 'Over ExTensor-N. Published values are read from the authors\' chart.',
      bars(rows, {title: 'gain over ExTensor-N', log: true, mark: 1, suffix: '×'}, 'matrix'));
}

/** @return {HTMLElement[]} */
function suiteCards(matrices, summary, y) {
  const published = (text) => summary.claims.find((claim) => claim.claim === text).paper;
  const shown = matrices.filter((matrix) => matrix.published)
      .concat(matrices.filter((matrix) => !matrix.published)).slice(0, MOST_BARS);
  const perMatrix = (sources) => sources.flatMap(([series, read]) => shown.map((matrix) =>
    ({label: matrix.label, series, value: read(matrix), tip: `${matrix.label}: ${read(matrix).toPrecision(3)}`})));
  const paper = (x, text) => dot('published', x, published(text), text);
  return [
    gains(shown, 'speedup', 'Fig. 7: speedup'),
    gains(shown, 'energy_ratio', 'Fig. 8: energy saving'),
    card('Table 1: utilisation against tiling tax', 'Means over the matrices. A tax of 0 is drawn at 0.1.', lines(
        summary.strategies.map((row) => dot(row.variant, Math.max(0.1, row.tax_passes), row.pe_utilisation, row.variant)),
        {title: 'nonzeros looked at, in passes over A', log: true}, {title: 'PE buffer utilisation', ...SHARE})),
    card('Fig. 9a: streaming overhead', 'Refetched bytes over those of an infinite buffer.', bars(
        perMatrix([['from DRAM', (matrix) => matrix.streaming.glb.overhead], ['from the GLB', (matrix) => matrix.streaming.pe.overhead]]),
        {title: 'overhead', ...SHARE, mark: published('streaming overhead in DRAM traffic'), markLabel: 'published mean, DRAM'})),
    card('Fig. 9b: reuse against bumped share', 'A dot for each matrix and level.', lines(
        ['glb', 'pe'].flatMap((level) => matrices.map(({streaming, label}) =>
          dot(level.toUpperCase(), streaming[level].bumped_share, streaming[level].reused_share, label))),
        {title: 'bumped', ...SHARE}, {title: 'reused', ...SHARE})),
    card('Fig. 3: a buffet against a Tailor', 'GLB traffic with a buffet over that with a Tailor.', bars(
        perMatrix([['moving tile in pieces', (matrix) => matrix.buffet_over_tailor.pieces.glb],
          ['moving tile rescanned', (matrix) => matrix.buffet_over_tailor.rescan.glb]]), {title: 'ratio', log: true, mark: 1})),
    card('Fig. 10: OB over P against y', 'Geometric mean. The paper\'s curve peaks at 22%.', lines(
        [...summary.y_sweep.map((point) => ({series: 'ours', x: point.y, y: point.speedup, tip: times(point.speedup)})),
          paper(0, 'speedup of OB over P at y = 0'), paper(0.1, 'speedup of OB over P')],
        {title: 'y', ...SHARE}, {title: 'speedup', mark: 1})),
    card('Fig. 11: overbooking rate before and after scaling', 'A dot for each matrix, with all tiles sampled.', lines(
        [...matrices.map(({swiftiles, label}) => dot('ours', swiftiles.initial_rate, swiftiles.scaled_rate, label)),
          {...paper(published('overbooking rate of the initial estimate'), 'overbooking rate after scaling'), series: 'published mean'}],
        {title: 'initial estimate', ...SHARE}, {title: 'after scaling', ...SHARE, mark: y, markLabel: 'target'})),
    card('Fig. 12: error of the rate against k', 'Mean absolute error over matrices and seeds.', lines(
        [...summary.error_by_k.map((point) => ({series: 'ours', x: String(point.k), y: point.mean_error, tip: percent(point.mean_error)})),
          paper('0', 'its mean absolute error'), paper('10', 'mean absolute error at k = 10'),
          paper('all', 'mean absolute error with all tiles sampled')],
        {title: 'k', named: true}, {title: 'error', ...SHARE})),
  ];
}

/** @return {HTMLElement[]} */
function matrixCards({label, distribution, swiftiles}, y) {
  const {histogram, p90, max} = distribution.occupancy;
  const cumulative = Object.entries(swiftiles.percentiles)
      .flatMap(([series, values]) => values.map((x, i) => ({series, x, y: i / 100})));
  return [
    card('Fig. 1: occupancy of tiles of size 51.4M',
        `${label}: the fullest is ${times(max / (p90 || 1))} the 90th percentile. Published: 15.8×.`,
        lines(outline('tiles', histogram.edges, histogram.tiles),
            {title: 'nonzeros', log: true, format: '~s', mark: p90 || 1, markLabel: '90%'}, {title: 'share of nonempty tiles', ...SHARE})),
    card('Fig. 13: Swiftiles\' distributions', label, lines(cumulative,
        {title: 'nonzeros', log: true, format: '~s', mark: swiftiles.capacity, markLabel: 'capacity'},
        {title: 'tiles with at most this', ...SHARE, mark: 1 - y})),
  ];
}

/** @param {Results} results @return {HTMLElement[]} */
function paperFigures(results) {
  const data = results.paper;
  if (!data) return [];
  Object.assign(state, results.about(results.runs));
  const matrices = data.matrices.map((matrix, i) => ({...matrix, label: results.names[results.runs[i].matrix] +
    (matrix.published && !matrix.published.same_size ? ' (not the paper\'s size)' : '')}));
  const {y} = results.points[0];
  const labels = matrices.map((matrix) => matrix.label);
  const figure = (value, claim) => ({ratio: times, share: percent}[claim.unit] ||
    ((number) => number === null ? '–' : number.toFixed(2)))(value);
  return [
    element('h2', {}, 'The paper\'s figures'),
    note('The paper\'s averages rest on its own 22 matrices; other matrices cannot confirm them.'),
    element('div', {className: 'grid'}, ...suiteCards(matrices, data.summary, y)),
    controlRow(picker('distributions of', labels)),
    chart.grid(...matrixCards(matrices[labels.indexOf(view.choice('distributions of', labels))], y)),
    element('h2', {}, 'The paper\'s claims'),
    table('claims', [
      {title: 'source', value: (claim) => claim.source},
      {title: 'claim', value: (claim) => claim.claim},
      {title: 'paper', value: (claim) => claim.paper, format: figure},
      {title: 'ours', value: (claim) => claim.ours, format: figure},
    ], data.summary.claims),
    element('h2', {}, 'All variants'),
  ];
}

module.exports = {paperFigures};
