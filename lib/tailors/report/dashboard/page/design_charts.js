// The charts of a comparison on one machine: speedups, and time, traffic and energy by part.
const {card, grid} = require('./chart');
const {picker, row: controlRow} = require('./controls');
const {INTERSECTIONS, ratio} = require('./designs');
const {element, percent, times, timesRange} = require('./dom');
const {uprightBars, lines, stacks} = require('./plots');
const view = require('./view');

const MOST_GROUPS = 30;
const MEAN = 'geometric mean';
const SCALES = ['against the baseline', 'each as 100%'];
const TRAFFIC = {a: 'A', b: 'B', spilled: 'spills', z: 'Z'};
const ENERGY = {dram: 'DRAM', glb: 'GLB', pe_buffer: 'PE buffers', multiplier: 'multipliers', adder: 'adders', intersection: 'comparisons'};

/** @param {Designs} designs @return {HTMLElement[]} */
function speedups(designs) {
  const {data, baseline} = designs;
  const free = designs.mayBeFree && view.choice('intersection', INTERSECTIONS) === 'free';
  const names = designs.shown.map(({name}) => name).filter((name) => name !== baseline);
  if (!names.length) return [];
  const bar = (label, series, speedup) => ({label, series, ...speedup,
    tip: `${series}, ${label}: ${times(speedup.value)}${speedup.low < speedup.high ? ` (95%: ${timesRange(speedup.low, speedup.high)})` : ''}`});
  const each = names.map((name) => data.matrices.map((matrix) => bar(designs.label(matrix), name, designs.speedup(matrix, name, free))));
  const means = names.map((name) => bar(MEAN, name, designs.meanSpeedup(name, free)));
  const y = {title: `speedup over ${baseline}`, log: true, mark: 1, suffix: '×'};
  const many = data.matrices.length > MOST_GROUPS;
  const sorted = (rows) => [...rows].sort((a, b) => a.value - b.value).map((row, i) => ({...row, x: i + 1, y: row.value}));
  const draw = many ? lines(each.flatMap(sorted), {title: 'matrices, each design in its own order'}, y) :
    uprightBars([...each.flat(), ...data.matrices.length > 1 ? means : []], y);
  const caption = `Geometric means over ${designs.scope()}: ${means.map((mean) => `${mean.series} ${times(mean.value)}`).join(', ')}. ` +
    `${many ? 'Bands' : 'Whiskers'} are 95% intervals.`;
  return [element('h2', {}, 'Speedup'), ...designs.mayBeFree ? [controlRow(picker('intersection', INTERSECTIONS))] : [],
    grid(card(`Speedup over ${baseline}${free ? ', with free intersection' : ''}`, caption, draw, {...designs.about(free), wide: true}))];
}

/** @param {Object} data @return {Object[]} Each figure's key in a row, and its parts with their names. */
const figuresOf = (data) => [
  {title: 'Time', key: 'cycles', names: data.activities, parts: (row) => row.cycles_spent},
  // Under accounting=operands, outputs and spills are not in the total.
  {title: 'DRAM traffic', key: 'dram_bytes', names: TRAFFIC,
    parts: ({bytes: {dram}, dram_bytes: total}) => total > dram.a + dram.b ? dram : {a: dram.a, b: dram.b}},
  {title: 'Energy', key: 'energy_pj', names: ENERGY, parts: (row) => row.energy_pj_by}];

/**
 * A stacked bar of time, traffic or energy for each design, relative to the baseline's total. The mean over the
 * matrices is arithmetic, so that parts add up, and parts that are equal in two designs are drawn equal.
 * @param {boolean} whole Whether each bar is stretched to 100%.
 * @return {HTMLElement}
 */
function breakdown(designs, {title, key, names, parts}, matrices, whole) {
  const bars = designs.shown.map(({name}) => {
    const rows = matrices.map((matrix) => designs.row(matrix, name));
    const over = (value) => rows.reduce((sum, row) => sum + ratio(value(row), designs.row(row.matrix, designs.baseline)[key]), 0) / rows.length;
    const [total, low, high] = [(row) => row[key], ...[0, 1].map((end) => (row) => row[`${key}_interval_95`][end])].map(over);
    const share = (part) => over((row) => parts(row)[part] || 0) / total;
    return {name, total, low, high, share, scale: whole ? ratio(1, total) : 1};
  });
  const used = Object.keys(names).filter((part) => bars.some(({share}) => share(part) > 0));
  const pieces = bars.flatMap(({name, total, share, scale}) => used.map((part) =>
    ({label: name, series: names[part], value: total * scale * share(part), tip: `${name}, ${names[part]}: ${percent(share(part))}`})));
  const ends = bars.map(({name, total, low, high, scale}) => ({label: name, low: low * scale, high: high * scale, text: times(total)}));
  const x = whole ? {title: `share of its ${title.toLowerCase().replace('dram', 'DRAM')}`, format: '.0%', most: 1.2} :
    {title: `over that of ${designs.baseline}`, suffix: '×'};
  const caption = `Over the total of ${designs.baseline}, with 95% intervals: ` +
    (matrices.length > 1 ? `the arithmetic mean over ${designs.scope()}, in which the parts add up.` : `on ${designs.label(matrices[0])}.`);
  return card(`${title} by part`, caption, stacks(pieces, x, null, [], ends), designs.about());
}

/** @param {Designs} designs @return {HTMLElement[]} */
function breakdowns(designs) {
  const choices = ['all matrices', ...designs.data.matrices.map((matrix) => designs.label(matrix))];
  const place = choices.indexOf(view.choice('matrix', choices));
  const matrices = place ? [designs.data.matrices[place - 1]] : designs.data.matrices;
  const whole = view.choice('scale', SCALES) === SCALES[1];
  return [element('h2', {}, 'Time, traffic and energy'), controlRow(picker('matrix', choices), picker('scale', SCALES)),
    grid(...figuresOf(designs.data).map((figure) => breakdown(designs, figure, matrices, whole)))];
}

module.exports = {ENERGY, speedups, breakdowns};
