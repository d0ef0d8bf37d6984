// One matrix: why each variant takes the time that it does, where its time and energy go, and what its tiles are like.
//
// A result's `buffers` has an array for each buffer: [capacity, the edges of the histogram of occupancies, the tiles in
// each bin, the cells of the buffers' table, overbooked tiles, capacity in bytes].
const {card, grid} = require('./chart');
const {columnsOf} = require('./columns');
const {picker, fold, row: controlRow} = require('./controls');
const {element, note, grouped, percent, bytes, plural} = require('./dom');
const {maps} = require('./map');
const {notesOfOne} = require('./notes');
const {stacks, lines} = require('./plots');
const {table} = require('./table');
const view = require('./view');

const DRAM_PARTS = ['A', 'B', 'spilled outputs', 'outputs'];
const ENERGY_PARTS = ['DRAM', 'GLB', 'PE buffers', 'multipliers', 'adders', 'intersection'];
const RESOURCES = ['DRAM', 'GLB', 'PEs'];
const BUSY_PARTS = ['working', 'awaiting bumped data', 'awaiting a tile or a PE'];
const OPERAND = 'tiles of the operand that';
const ROLES = ['stays in the buffer', 'moves through it'];

/** One run, with the variants that are shown. */
class OneRun {
  /** @param {Results} results @param {Object} run */
  constructor(results, run) {
    Object.assign(this, {results, run});
    this.name = results.inSource(results.names[run.matrix], run.source);
    this.shown = run.results.filter((result) => results.shown().includes(result.variant));
  }

  /** @return {HTMLElement} */
  card(title, caption, draw, wide = false) {
    return card(`${title}: ${this.name}`, caption, draw, {...this.results.about([this.run]), wide});
  }

  /** @return {HTMLElement} */
  breakdown(title, caption, field, parts, unit, scale) {
    const rows = this.shown.flatMap((result) => result[field].map((amount, i) =>
      ({label: result.variant, series: parts[i], value: amount * scale, tip: `${parts[i]}: ${(amount * scale).toPrecision(4)} ${unit}`})));
    return this.card(title, caption, stacks(rows, {title: unit}, 'variant'));
  }

  /** @return {HTMLElement[]} The chart of how the average PE spends its cycles; none for an older release's results. */
  spent() {
    if (!this.shown.every((result) => result.spent)) return [];
    const {activities} = this.results;
    const rows = this.shown.flatMap(({variant, spent, cycles}) => spent.map((value, i) =>
      ({label: variant, series: activities[i], value, tip: `${activities[i]}: ${grouped(value)} cycles (${percent(value / (cycles || 1))})`})));
    return [this.card('Cycles', 'How the average PE spends its time. The parts add up to the whole run.',
        stacks(rows, {title: 'cycles', format: '~s'}, 'variant'))];
  }

  /** @return {HTMLElement} */
  loads() {
    const counted = this.has('operands-only') ? 1 : RESOURCES.length;
    const bars = this.shown.flatMap((result) => result.busy.slice(0, counted).map((parts, i) => ({label: `${result.variant}: ${RESOURCES[i]}`, parts, result})));
    const rows = bars.flatMap(({label, parts}) => parts.map((value, i) => ({label, series: BUSY_PARTS[i], value, tip: `${BUSY_PARTS[i]}: ${grouped(value)} cycles`})));
    const totals = bars.map(({label, result}) => ({label, value: result.cycles, tip: `the whole run: ${grouped(result.cycles)} cycles`}));
    return this.card('Load on each part', 'What each part would take alone. They work side by side; the black line is the whole run.',
        stacks(rows, {title: 'cycles', format: '~s'}, 'variant and part', totals));
  }

  /** @param {...string} codes @return {boolean} */
  has(...codes) {
    return this.results.notesOf(this.run).some((each) => codes.includes(each.code));
  }

  /** @return {HTMLElement[]} */
  totals() {
    const caption = this.has('operands-only') ? 'Only moving the operands is counted.' :
      this.has('sampled-outputs', 'sampled-spills') ? 'Output counts are estimated from a sample.' : 'Output counts are exact.';
    const inFull = Boolean(this.shown[0].buffers);
    return [...inFull ? [...this.spent(), this.loads()] : [], this.breakdown('Energy', caption, 'parts', ENERGY_PARTS, 'mJ', 1e-9),
      this.breakdown('DRAM traffic', caption, 'dram', DRAM_PARTS, 'MiB', 2 ** -20),
      ...inFull ? [this.breakdown('GLB traffic', 'What the PEs take from the GLB, before any multicast.', 'glb', DRAM_PARTS, 'MiB', 2 ** -20)] : []];
  }

  /** @param {string} buffer @return {string} "PE tiles of A". */
  static tilesIn(buffer) {
    const [level, operand] = buffer.toUpperCase().split('.');
    return `${level} tiles of ${operand}`;
  }

  /** @return {{tiles: number, text: string}} */
  static count(result, buffer) {
    const [, , bins, , overbooked] = result.buffers[buffer];
    const tiles = bins.reduce((a, b) => a + b, 0);
    return {tiles, overbooked, text: `${plural(tiles, 'tile', 'tiles')}, ${grouped(overbooked)} overbooked`};
  }

  /**
   * @return {HTMLElement} The cumulative distribution of each variant's occupancies. Every point of a curve is exact,
   *     and one of them is at the capacity.
   */
  occupancy(buffer) {
    const [capacity, , , , , capacityBytes] = this.shown[0].buffers[buffer];
    const rows = this.shown.flatMap((result) => {
      const [room, edges, bins] = result.buffers[buffer];
      const {tiles, overbooked, text} = OneRun.count(result, buffer);
      let below = 0;
      const points = [{x: edges[0], y: 0}, ...bins.map((count, bin) => ({x: edges[bin + 1] - 1, y: (below += count) / tiles}))];
      const within = room >= edges[0] && room < edges[edges.length - 1];
      const fit = {x: room, y: 1 - overbooked / tiles};
      return tiles ? [...points, ...within ? [fit] : []].sort((a, b) => a.x - b.x || a.y - b.y)
          .concat({...fit, loose: true, tip: `${result.variant}: ${text} (${percent(overbooked / tiles)})`})
          .map((point) => ({...point, series: result.variant})) : [];
    });
    if (!rows.length) return note(`There are no ${OneRun.tilesIn(buffer)}: the operand is empty, or only streams through.`);
    const own = (room) => room === capacity ? '' : ` at a capacity of ${grouped(room)}`;
    const counts = this.shown.map((result) => `${result.variant}: ${OneRun.count(result, buffer).text}${own(result.buffers[buffer][0])}`).join('; ');
    return this.card(`Occupancy of the ${OneRun.tilesIn(buffer)}`,
        `The capacity is ${grouped(capacity)} nonzeros (${bytes(capacityBytes)}); ${counts}.`,
        lines(rows, {title: 'nonzeros in a tile', log: true, format: '~s', mark: capacity, markLabel: 'capacity'},
            {title: 'tiles with at most that many', format: '.0%', most: 1}));
  }

  /** @return {HTMLElement[]} */
  map(buffer) {
    const {pictures} = this.results;
    const operand = buffer.slice(-1);
    if (this.run.maps[operand] === null) return [note('B is dense, so it has no map.')];
    const panels = this.run.maps.variants.flatMap((drawn) => this.shown.filter(({variant}) => variant === drawn.variant).map((result) =>
      ({title: [result.variant, result.buffers ? OneRun.count(result, buffer).text : ''], picture: pictures[drawn[buffer]]})))
        .filter(({picture}) => picture);
    if (!panels.length) return [];
    const matrix = {title: [operand === 'a' ? 'A' : 'B, transposed', 'darker where denser'], picture: pictures[this.run.maps[operand]], plain: true};
    const caption = 'Each tile is shaded by how much of the buffer it fills.' +
      (panels.some(({picture}) => picture.merged) ? ' Where tiles are too small to draw, a cell shows the fullest of those in it.' : '') +
      (operand === 'a' && this.has('grown') ? ' Grown tiles of A are cut anew for each tile of B, so they overlap.' : '');
    return [this.card(`Map of the ${OneRun.tilesIn(buffer)}`, caption,
        maps([matrix, ...panels], operand === 'a' ? ['row of A', 'column of A'] : ['column of B', 'row of B']), true)];
  }

  /** @return {HTMLElement[]} Why a variant that is shown has no map. */
  unmapped() {
    return Object.entries(this.run.maps.unmapped).filter(([variant]) => this.shown.some((result) => result.variant === variant))
        .map(([variant, reason]) => element('p', {className: 'note wide'}, `There is no map of ${variant}: ${reason}.`));
  }

  /** @return {HTMLElement[]} */
  tiles() {
    const buffers = this.results.roles[this.run.point].map((level) => level[ROLES.indexOf(view.choice(OPERAND, ROLES))]);
    return [
      ...this.run.maps ? [...buffers.flatMap((buffer) => this.map(buffer)), ...this.unmapped()] :
        [element('p', {className: 'note wide'}, this.results.pictures[this.run.no_maps])],
      ...this.shown[0].buffers ? buffers.map((buffer) => this.occupancy(buffer)) :
        [note('In a sweep this large, most matrices have their cycles by part and their occupancies at the first settings only.')]];
  }

  /** @return {HTMLElement[]} */
  buffersTable() {
    if (!this.shown[0].buffers) return [];
    const rows = this.shown.flatMap(({variant, buffers}) =>
      Object.entries(buffers).map(([buffer, figures]) => ({variant, buffer, cells: figures[3]})));
    return [fold('buffers', 'How each operand fares in each buffer', () => [table('buffers', [
      {title: 'variant', value: (row) => row.variant, pinned: true}, {title: 'buffer', value: (row) => row.buffer, pinned: true},
      ...columnsOf(this.results.buffer_columns)], rows)])];
  }

  /** @return {HTMLElement[]} */
  parts() {
    if (!this.shown.length) return [note('Every variant of this run is hidden.')];
    const reasons = this.shown.map(({variant}) =>
      element('p', {className: 'why'}, element('b', {}, `${variant}. `), this.results.baseline.explain(this.run, variant).why));
    return [...reasons, notesOfOne(this.results, this.run), grid(...this.totals(), ...this.tiles()), ...this.buffersTable()];
  }
}

/**
 * @param {Results} results
 * @return {HTMLElement[]} The section on one matrix. By default that is the matrix with the largest speedup when the
 *     page opens, and it does not change with the other choices.
 */
function detail(results) {
  const runs = results.selected();
  const [series] = results.baseline.series(runs);
  const gain = (run) => results.baseline.gain(run, series.variant, results.time);
  const best = series ? series.runs.reduce((most, run) => gain(run) > gain(most) ? run : most) : runs[0];
  const nameOf = (run) => results.inSource(results.names[run.matrix], run.source);
  const wanted = view.choice('matrix', results.runs.map(nameOf), nameOf(best));
  view.hold('matrix', wanted);
  const chosen = runs.find((run) => nameOf(run) === wanted) || best;
  return [element('h2', {}, 'One matrix'), controlRow(picker('matrix', runs.map(nameOf), nameOf(chosen)), picker(OPERAND, ROLES)),
    ...nameOf(chosen) === wanted ? [] : [note(`${wanted} has no result at these settings, so this is ${nameOf(chosen)}.`)],
    ...new OneRun(results, chosen).parts()];
}

module.exports = {detail};
