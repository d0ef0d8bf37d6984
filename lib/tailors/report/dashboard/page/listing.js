// Every result at the chosen settings, as a table.
const {columnsOf} = require('./columns');
const {element, times, percent, grouped, bytes} = require('./dom');
const {codes} = require('./notes');
const {table} = require('./table');

/** @param {Results} results @return {HTMLElement[]} */
function listing(results) {
  const rows = results.selected().flatMap((run) => run.results.filter(({variant}) => results.shown().includes(variant))
      .map((result) => ({run, ...result})));
  const gain = (measure) => (row) => results.gain(row.run, row.variant, measure);
  const [variant, ...totals] = columnsOf(results.columns);
  return [element('h2', {}, 'Results'), table('results', [
    {title: 'matrix', value: (row) => results.inSource(results.names[row.run.matrix], row.run.source), pinned: true},
    {...variant, pinned: true},
    {title: 'speedup', value: gain('cycles'), format: times},
    {title: '95% interval', value: (row) => results.interval([row.run], row.variant)},
    {title: 'energy saving', value: gain('energy'), format: times},
    {title: 'reason', value: (row) => results.reason(row), tip: (row) => results.why(row)},
    {title: 'GLB tiles overbooked', value: (row) => row.rate, format: percent},
    {title: 'PE tiles overbooked', value: (row) => row.pe_rate, format: percent},
    {title: 'PE tiles', value: (row) => row.pe_tiles, format: grouped},
    {title: 'GLB traffic', value: (row) => row.glb_bytes, format: bytes},
    {title: 'notes', value: (row) => codes(results, row.run, row.variant)},
    ...totals,
    {title: 'GLB use', value: (row) => row.use, format: percent},
    {title: 'nonzeros', value: (row) => row.run.nonzeros, format: grouped},
  ], rows)];
}

module.exports = {listing};
