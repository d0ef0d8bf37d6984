// One matrix: where its traffic and energy go, and how full its tiles are.
const {card} = require('./chart');
const {columnsOf} = require('./columns');
const {element, picker, note} = require('./dom');
const {notesOfOne} = require('./notes');
const {stacks, lines, outline} = require('./plots');
const {table} = require('./table');

const DRAM_PARTS = ['A', 'B', 'spilled', 'Z'];
const ENERGY_PARTS = ['DRAM', 'GLB', 'PE buffers', 'multipliers', 'adders', 'intersection'];
const state = {matrix: null, operand: 0};

/** @return {HTMLElement} */
function breakdown(run, caption, field, parts, title, unit, scale) {
  const rows = run.results.flatMap((result) => result[field].map((amount, i) => {
    const value = amount * scale;
    return {label: result.variant, series: parts[i], value, tip: `${parts[i]}: ${value.toPrecision(4)} ${unit}`};
  }));
  return card(title, caption, stacks(rows, {title: unit}));
}

/** @param {Object[]} notes @return {string} */
function outputsCaption(notes) {
  const has = (...codes) => notes.some((each) => codes.includes(each.code));
  if (has('operands-only')) return 'Only moving the operands is counted.';
  return has('sampled-outputs', 'sampled-spills') ? 'Output counts are estimated from a sample.' : 'Output counts are exact.';
}

/** @return {HTMLElement} */
function occupancy(run, buffer) {
  if (!run.results[0].buffers) {
    return note('In a sweep this large, most matrices have their occupancies at the first settings only.');
  }
  const rows = run.results.flatMap((result) => outline(result.variant, ...result.buffers[buffer].slice(1, 3)));
  const mark = run.results[0].buffers[buffer][0];
  return card(`Tile occupancy in ${buffer}`, 'Tiles to the right of the capacity are overbooked.',
      lines(rows, {title: 'nonzeros', log: true, format: '~s', mark, markLabel: 'capacity'},
          {title: 'share of nonempty tiles', format: '.0%'}));
}

/** @return {HTMLElement[]} A table that is made when it is first opened. */
function buffersTable(results, run) {
  if (!run.results[0].buffers) return [];
  const rows = run.results.flatMap(({variant, buffers}) =>
    Object.entries(buffers).map(([buffer, figures]) => ({variant, buffer, cells: figures[3]})));
  const fold = element('details', {}, element('summary', {}, 'How each operand fares in each buffer'));
  fold.addEventListener('toggle', () => fold.append(table([{title: 'variant', value: (row) => row.variant},
    {title: 'buffer', value: (row) => row.buffer}, ...columnsOf(results.bufferColumns)], rows)), {once: true});
  return [fold];
}

/** @param {Results} results @return {HTMLElement[]} */
function detail(results) {
  const runs = results.selected();
  const place = () => Math.max(0, runs.findIndex((run) => run.matrix === state.matrix));
  const body = element('div', {});
  const draw = (change) => {
    Object.assign(state, change);
    const run = runs[place()];
    const caption = outputsCaption(results.notesOf(run));
    body.replaceChildren(notesOfOne(results, run),
        element('div', {className: 'grid'}, breakdown(run, caption, 'dram', DRAM_PARTS, 'DRAM traffic', 'MB', 1e-6),
            breakdown(run, caption, 'parts', ENERGY_PARTS, 'Energy by component', 'mJ', 1e-9),
            ...results.roles[run.point].map((level) => occupancy(run, level[state.operand]))),
        ...buffersTable(results, run));
  };
  draw({});
  return [element('h2', {}, 'One matrix'), element('div', {className: 'controls'},
      picker('matrix', runs.map((run) => results.names[run.matrix]), place(), (i) => draw({matrix: runs[i].matrix})),
      picker('operand', ['stationary', 'moving'], state.operand, (operand) => draw({operand}))), body];
}

module.exports = {detail};
