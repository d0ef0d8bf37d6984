// Every result at the chosen settings, as a table.
const {columnsOf} = require('./columns');
const {element, note, times, percent, grouped, duration, bytes} = require('./dom');
const {codes} = require('./notes');
const {table} = require('./table');

/** @param {Results} results @return {HTMLElement[]} */
function listing(results) {
  const rows = results.selected().flatMap((run) => run.results.filter(({variant}) => results.shown().includes(variant))
      .map((result) => ({run, ...result})));
  const {baseline} = results;
  const [time, energy] = results.measures.map((measure) => (row) => baseline.gain(row.run, row.variant, measure));
  const explained = (row) => baseline.explain(row.run, row.variant);
  const gains = !baseline.series(results.selected()).length ? [] : [
    {title: 'speedup', value: time, format: times},
    {title: '95% interval', value: (row) => baseline.interval([row.run], row.variant)},
    {title: 'energy saving', value: energy, format: times}];
  const [variant, ...totals] = columnsOf(results.columns);
  const leads = ({title}) => title === 'cycles' || title === 'energy mJ';
  const over = gains.length ? [note(`Gains and their reasons are over ${baseline.name}.`)] : [];
  return [element('h2', {}, 'Results'), ...over, table('results', [
    {title: 'matrix', value: (row) => results.inSource(results.names[row.run.matrix], row.run.source), pinned: true},
    {...variant, pinned: true},
    ...gains,
    ...results.time.inCycles ? [] : [{title: 'time', value: (row) => results.time.of(row.run, row.variant), format: duration}],
    ...totals.filter(leads),
    {title: 'reason', value: (row) => explained(row).reason, tip: (row) => explained(row).why},
    {title: 'GLB tiles overbooked', value: (row) => row.rate, format: percent},
    {title: 'PE tiles overbooked', value: (row) => row.pe_rate, format: percent},
    {title: 'PE tiles', value: (row) => row.pe_tiles, format: grouped},
    {title: 'GLB traffic', value: (row) => row.glb_bytes, format: bytes},
    {title: 'notes', value: (row) => codes(results, [row.run], row.variant)},
    ...totals.filter((column) => !leads(column)),
    {title: 'GLB use', value: (row) => row.use, format: percent},
    {title: 'nonzeros', value: (row) => row.run.nonzeros, format: grouped},
  ], rows)];
}

module.exports = {listing};
