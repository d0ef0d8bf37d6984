// The figures of the Tailors paper, from the output of `reproduce`.
const chart = require('./chart');
const {claims, PAPERS_MATRICES} = require('./claims');
const {picker, row: controlRow} = require('./controls');
const {element, times, percent, geomean, plural} = require('./dom');
const {bars, lines, outline} = require('./plots');
const view = require('./view');

const MOST_BARS = 40;
const SHARE = {format: '.0%'};
const LETTERS = 'N is naive tiling, P is prescient tiling, and OB is overbooking, each on ExTensor.';
const state = {about: ''};

/** @return {HTMLElement} */
const card = (title, caption, draw) => chart.card(title, caption, draw, state);

/** @return {Object} A dot that no line joins. */
const dot = (series, x, y, label) => ({series, x, y, loose: true, tip: label});

/** @param {Object[]} matrices @return {Object[]} Those that are the paper's, each once. */
const ofThePaper = (matrices) => matrices.filter(({published}) => published && published.same_size)
    .filter((matrix, i, all) => all.findIndex((other) => other.published.name === matrix.published.name) === i);

/** @return {HTMLElement} Figs. 7 and 8. The means are over the matrices that have both our bars and the paper's. */
function gains(matrices, shared, measure, title, caption) {
  const sources = [['P', 'prescient'], ['OB', 'overbooked']].flatMap(([short, variant]) => [
    [short, (matrix) => matrix[measure][variant]],
    [`${short}, published`, (matrix) => matrix.published && matrix.published[measure][variant]]]);
  const bar = (label, series, value) => ({label, series, value, tip: `${label}, ${series}: ${times(value)}`});
  const means = shared.length ? sources.map(([series, read]) => bar(`mean of the ${shared.length} shared`, series, geomean(shared.map(read)))) : [];
  const rows = [...means, ...sources.flatMap(([series, read]) => matrices.map((matrix) => bar(matrix.label, series, read(matrix))))];
  const meansText = shared.length ? ` Geometric means over the ${plural(shared.length, 'matrix', 'matrices')} shared with the paper: ` +
    means.map(({series, value}) => `${series} ${times(value)}`).join('; ') + '.' : '';
  return card(title, `Prescient tiling (P) and overbooking (OB), over naive tiling (N). Published values are read from the authors' chart.${meansText}${caption}`,
      bars(rows, {title: 'gain over naive (N)', log: true, mark: 1, suffix: '×'}, 'matrix'));
}

/** @return {HTMLElement[]} */
function suiteCards(matrices, summary, y) {
  const published = (text) => summary.claims.find((claim) => claim.claim === text).paper;
  const shown = matrices.filter((matrix) => matrix.published)
      .concat(matrices.filter((matrix) => !matrix.published)).slice(0, MOST_BARS);
  const cut = shown.length < matrices.length ? ` Only ${shown.length} of the ${matrices.length} matrices have bars.` : '';
  const shared = ofThePaper(matrices);
  const unlike = shared.length === PAPERS_MATRICES && matrices.length === PAPERS_MATRICES ? '' :
    ` Ours is over ${plural(matrices.length, 'matrix', 'matrices')}, and the published figure over the paper's ${PAPERS_MATRICES}. ` +
    `They share ${shared.length}, so the two are not like for like.`;
  const perMatrix = (sources) => sources.flatMap(([series, read]) => shown.map((matrix) =>
    ({label: matrix.label, series, value: read(matrix), tip: `${matrix.label}: ${read(matrix).toPrecision(3)}`})));
  const paper = (x, text) => dot('published', x, published(text), text);
  return [
    gains(shown, shared, 'speedup', 'Fig. 7: speedup', cut),
    gains(shown, shared, 'energy_ratio', 'Fig. 8: energy saving', cut),
    card('Table 1: utilisation against tiling tax', 'Means over the matrices. A tax of 0 is drawn at 0.1.', lines(
        summary.strategies.map((row) => dot(row.variant, Math.max(0.1, row.tax_passes), row.pe_utilisation, row.variant)),
        {title: 'nonzeros looked at, in passes over A', log: true}, {title: 'PE buffer utilisation', ...SHARE})),
    card('Fig. 9a: streaming overhead', 'Refetched bytes over those of an infinite buffer.' + unlike + cut, bars(
        perMatrix([['from DRAM', (matrix) => matrix.streaming.glb.overhead], ['from the GLB', (matrix) => matrix.streaming.pe.overhead]]),
        {title: 'overhead', ...SHARE, mark: published('streaming overhead in DRAM traffic'), markLabel: 'published mean, DRAM'})),
    card('Fig. 9b: reuse against bumped share', 'A dot for each matrix and level.', lines(
        ['glb', 'pe'].flatMap((level) => matrices.map(({streaming, label}) =>
          dot(level.toUpperCase(), streaming[level].bumped_share, streaming[level].reused_share, label))),
        {title: 'bumped', ...SHARE}, {title: 'reused', ...SHARE})),
    card('Fig. 3: a buffet against a Tailor', 'GLB traffic with a buffet over that with a Tailor.' + cut, bars(
        perMatrix([['moving tile in pieces', (matrix) => matrix.buffet_over_tailor.pieces.glb],
          ['moving tile rescanned', (matrix) => matrix.buffet_over_tailor.rescan.glb]]), {title: 'ratio', log: true, mark: 1})),
    card('Fig. 10: overbooking (OB) over prescient (P), against y', 'Geometric mean. The paper\'s curve peaks at 22%.' + unlike, lines(
        [...summary.y_sweep.map((point) => ({series: 'ours', x: point.y, y: point.speedup, tip: times(point.speedup)})),
          paper(0, 'speedup of OB over P at y = 0'), paper(0.1, 'speedup of OB over P')],
        {title: 'y', ...SHARE}, {title: 'speedup', mark: 1})),
    card('Fig. 11: overbooking rate before and after scaling', 'A dot for each matrix, with all tiles sampled.' + unlike, lines(
        [...matrices.map(({swiftiles, label}) => dot('ours', swiftiles.initial_rate, swiftiles.scaled_rate, label)),
          {...paper(published('overbooking rate of the initial estimate'), 'overbooking rate after scaling'), series: 'published mean'}],
        {title: 'initial estimate', ...SHARE}, {title: 'after scaling', ...SHARE, mark: y, markLabel: 'target'})),
    card('Fig. 12: error of the rate against k', 'Mean absolute error over matrices and seeds.' + unlike, lines(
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
        `${label}: the fullest is ${times(max / (p90 || 1))} the 90th percentile. The paper has 15.8×, on a matrix that it does not name.`,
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
  // These figures draw every variant, hidden or not, so they carry the notes of all.
  const codes = [...new Set(results.notes.map(({code}) => code))];
  state.about = results.about([]).about + (codes.length ? ` Notes: ${codes.join(', ')}.` : '');
  const matrices = data.matrices.map((matrix, i) => ({...matrix, label: results.names[results.runs[i].matrix] +
    (matrix.published && !matrix.published.same_size ? ' (not the paper\'s size)' : '')}));
  const {y} = results.points[0];
  const labels = matrices.map((matrix) => matrix.label);
  return [
    element('p', {className: 'baseline'}, LETTERS),
    ...claims(data.summary, codes.includes('fitted-capacity')),
    element('h2', {}, 'The paper\'s figures'),
    element('div', {className: 'grid'}, ...suiteCards(matrices, data.summary, y)),
    controlRow(picker('distributions of', labels)),
    chart.grid(...matrixCards(matrices[labels.indexOf(view.choice('distributions of', labels))], y)),
    element('h2', {}, 'All variants'),
  ];
}

module.exports = {paperFigures};
