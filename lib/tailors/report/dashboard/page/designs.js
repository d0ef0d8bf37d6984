// A comparison of designs as the user has chosen to see it: on one machine, against one baseline. The rows are those
// of schemas/compare.schema.json, and gains follow the rules of report/comparison/.
const {geomean, plural} = require('./dom');
const view = require('./view');

const INTERSECTIONS = ['charged', 'free'];

/** @param {Object} row @return {number} The half-width of its cycles' interval, as a share of them. */
const errorOf = ({cycles, cycles_interval_95: [low, high]}) => cycles ? Math.max(cycles - low, high - cycles) / cycles : 0;

/** @param {number} over @param {number} under @return {number} */
const ratio = (over, under) => under ? over / under : 1;

/** @param {number[]} values @return {number} */
function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** @param {Object} point @return {string} */
const labelOf = (point) => point.grid.map(({key, label}) => `${key}=${label}`).join(', ');

/**
 * @param {Object} data
 * @return {{axes: Object[], point: number}} The user's choice on each axis of the grid, and the index of the machine
 *     that those choices select.
 */
function chooseMachine(data) {
  // A grid may lack some of its points, so an axis offers only the values that go with the choices before it.
  let left = data.points.map((_, place) => place);
  const axes = data.points[0].grid.map(({key}, axis) => {
    const choices = [...new Set(left.map((place) => data.points[place].grid[axis].label))];
    const chosen = view.choice(key, choices);
    left = left.filter((place) => data.points[place].grid[axis].label === chosen);
    return {key, choices, chosen};
  });
  return {axes, point: left[0]};
}

class Designs {
  /** @param {Object} data It must have designs. */
  constructor(data) {
    Object.assign(this, {data}, chooseMachine(data));
    this.all = data.designs.filter((design) => design.point === this.point);
    this.baseline = view.choice('baseline', this.all.map(({name}) => name), data.baseline);
    this.shown = this.all.filter(({name}) => name === this.baseline || view.flag(`show.${name}`, true));
    this.rows = data.rows.filter((row) => row.point === this.point);
    this.byName = new Map(this.rows.map((row) => [JSON.stringify([row.matrix, row.design]), row]));
    this.mayBeFree = this.rows.some((row) => row.free_intersection);
  }

  /** @return {?Object} */
  row(matrix, design) {
    return this.byName.get(JSON.stringify([matrix, design]));
  }

  /** @return {string} A matrix's name, as a chart has it. */
  label(matrix) {
    return matrix + (this.row(matrix, this.baseline).synthetic ? ' (synthetic)' : '');
  }

  /** @param {boolean} free Whether intersection is free for all. @return {?{value: number, low: number, high: number}} */
  speedup(matrix, design, free = false) {
    const rows = [this.row(matrix, design), this.row(matrix, this.baseline)];
    if (!rows[1]) return null;
    const [own, base] = rows.map((row) => free && row.free_intersection || row);
    const value = ratio(base.cycles, own.cycles);
    // Two equal results on the same tiles share their samples, and so their errors.
    const same = own.cycles === base.cycles && JSON.stringify(rows[0].tiles) === JSON.stringify(rows[1].tiles);
    const error = same ? 0 : Math.hypot(errorOf(own), errorOf(base));
    return {value, low: value * Math.exp(-error), high: value * Math.exp(error)};
  }

  /** @return {{value: number, low: number, high: number, median: number, each: number[], wins: number}} Over the matrices. */
  meanSpeedup(design, free = false) {
    const all = this.data.matrices.map((matrix) => this.speedup(matrix, design, free));
    const [each, lows, highs] = ['value', 'low', 'high'].map((key) => all.map((speedup) => speedup[key]));
    return {value: geomean(each), low: geomean(lows), high: geomean(highs), median: median(each), each, wins: lows.filter((low) => low > 1).length};
  }

  /** @param {string} key A figure's key in a row. @return {number} The geometric mean of the baseline's figure over the design's. */
  saving(design, key) {
    return geomean(this.data.matrices.map((matrix) => ratio(this.row(matrix, this.baseline)[key], this.row(matrix, design)[key])));
  }

  /** @return {string} */
  scope() {
    return plural(this.data.matrices.length, 'matrix', 'matrices');
  }

  /** @param {Object[]} designs @return {string} The caveats on their figures, for a chart that is saved. */
  qualifications(designs = this.shown) {
    const codes = [...new Set(designs.flatMap((design) => design.notes.map((note) => note.code)))];
    return `Estimates.${codes.length ? ` Notes: ${codes.join(', ')}.` : ''}${this.data.missing.length ? ' The sweep is unfinished.' : ''}`;
  }

  /** @return {{about: string, settings: string}} As card() takes them. */
  about(free = false) {
    const {machine} = this.data.points[this.point];
    const settings = labelOf(this.data.points[this.point]);
    const intersection = this.mayBeFree && !free ? ' Inner products pay for skip-ahead intersection.' : '';
    return {about: `${settings ? settings + '. ' : ''}${machine}${intersection} ${this.qualifications()}`, settings};
  }
}

module.exports = {Designs, INTERSECTIONS, chooseMachine, labelOf, ratio};
