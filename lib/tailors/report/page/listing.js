// Every result at the chosen settings, as a table.
const {element, times, percent, grouped} = require('./dom');
const {table} = require('./table');

/** @param {Results} results @return {HTMLElement[]} */
function listing(results) {
  const rows = results.selected().flatMap((run) => run.results.map((result) => ({run, ...result})));
  const gain = (measure) => (row) => results.gain(row.run, row.variant, measure);
  return [element('h2', {}, 'Results'), table([
    {title: 'matrix', value: (row) => results.names[row.run.matrix]},
    {title: 'nonzeros', value: (row) => row.run.nonzeros, format: grouped},
    {title: 'variant', value: (row) => row.variant},
    {title: 'GLB tile', value: (row) => row.tiles.glb.join('×')},
    {title: 'cycles', value: (row) => row.cycles, format: grouped},
    {title: 'bottleneck', value: (row) => row.bottleneck},
    {title: 'speedup', value: gain('cycles'), format: times},
    {title: 'energy saving', value: gain('energy'), format: times},
    {title: 'over bound', value: (row) => row.bound, format: times},
    {title: 'overbooked', value: (row) => row.rate, format: percent},
    {title: 'GLB use', value: (row) => row.use, format: percent},
    {title: 'outputs', value: (row) => row.sampled || row.run.sampled ? 'estimated' : 'exact'},
  ], rows)];
}

module.exports = {listing};
