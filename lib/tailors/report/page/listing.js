// Every result at the chosen settings, as a table.
const {columnsOf} = require('./columns');
const {element, times, percent, grouped} = require('./dom');
const {codes} = require('./notes');
const {table} = require('./table');

// These come before the gains and the notes, and the other totals after them.
const LEADING = ['variant', 'GLB tile MxKxN', 'cycles', 'bottleneck'];

/** @param {Results} results @return {HTMLElement[]} */
function listing(results) {
  const rows = results.selected().flatMap((run) => run.results.map((result) => ({run, ...result})));
  const gain = (measure) => (row) => results.gain(row.run, row.variant, measure);
  const totals = columnsOf(results.columns);
  return [element('h2', {}, 'Results'), table([
    {title: 'matrix', value: (row) => results.names[row.run.matrix]},
    {title: 'nonzeros', value: (row) => row.run.nonzeros, format: grouped},
    ...totals.filter((column) => LEADING.includes(column.title)),
    {title: 'speedup', value: gain('cycles'), format: times},
    {title: 'energy saving', value: gain('energy'), format: times},
    {title: 'notes', value: (row) => codes(results, row.run, row.variant)},
    ...totals.filter((column) => !LEADING.includes(column.title)),
    {title: 'overbooked', value: (row) => row.rate, format: percent},
    {title: 'GLB use', value: (row) => row.use, format: percent},
  ], rows)];
}

module.exports = {listing};
