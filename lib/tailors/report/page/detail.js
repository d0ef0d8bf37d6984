// One matrix: where its traffic and energy go, and how full its tiles are.
const {card} = require('./chart');
const {element, picker, note} = require('./dom');
const {stacks, lines, outline} = require('./plots');

const DRAM_PARTS = ['A', 'B', 'spilled', 'Z'];
const ENERGY_PARTS = ['DRAM', 'GLB', 'PE buffers', 'multipliers', 'adders', 'intersection'];
const state = {matrix: null, operand: 0};

/** @return {HTMLElement} */
function breakdown(run, field, parts, title, unit, scale) {
  const rows = run.results.flatMap((result) => parts.map((series, i) => {
    const value = result[field][i] * scale;
    return {label: result.variant, series, value, tip: `${series}: ${value.toPrecision(4)} ${unit}`};
  }));
  const sampled = run.sampled || run.results.some((result) => result.sampled);
  return card(title, sampled ? 'Output counts are estimated from a sample.' : 'Output counts are exact.',
      stacks(rows, {title: unit}));
}

/** @return {HTMLElement} */
function occupancy(run, level, stationary, moving) {
  const buffer = `${level}.${state.operand === 0 ? stationary : moving}`;
  if (!run.results[0].buffers) {
    return note('In a sweep this large, most matrices have their occupancies at the first settings only.');
  }
  const rows = run.results.flatMap((result) => outline(result.variant, ...result.buffers[buffer].slice(1)));
  const mark = run.results[0].buffers[buffer][0];
  return card(`Tile occupancy in ${buffer}`, 'Tiles to the right of the capacity are overbooked.',
      lines(rows, {title: 'nonzeros', log: true, format: '~s', mark, markLabel: 'capacity'},
          {title: 'share of nonempty tiles', format: '.0%'}));
}

/** @param {Results} results @return {HTMLElement[]} */
function detail(results) {
  const runs = results.selected();
  const place = () => Math.max(0, runs.findIndex((run) => run.matrix === state.matrix));
  const grid = element('div', {className: 'grid'});
  const draw = (change) => {
    Object.assign(state, change);
    const run = runs[place()];
    grid.replaceChildren(breakdown(run, 'dram', DRAM_PARTS, 'DRAM traffic', 'MB', 1e-6),
        breakdown(run, 'parts', ENERGY_PARTS, 'Energy by component', 'mJ', 1e-9),
        occupancy(run, 'glb', 'b', 'a'), occupancy(run, 'pe', 'a', 'b'));
  };
  draw({});
  return [element('h2', {}, 'One matrix'), element('div', {className: 'controls'},
      picker('matrix', runs.map((run) => results.names[run.matrix]), place(), (i) => draw({matrix: runs[i].matrix})),
      picker('operand', ['stationary', 'moving'], state.operand, (operand) => draw({operand}))), grid];
}

module.exports = {detail};
