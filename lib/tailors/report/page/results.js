// The runs in the page, and which of them the user has chosen.

/** @param {*} value @return {string} */
const textOf = (value) => value === undefined ? '–' : String(value);

class Results {
  /** @param {Object} data */
  constructor(data) {
    this.runs = data.runs;
    this.points = data.points;
    this.roles = data.roles;
    this.notes = data.notes;
    this.columns = data.columns;
    this.bufferColumns = data.buffer_columns;
    const uses = new Map();
    for (const {name} of data.matrices) uses.set(name, (uses.get(name) || 0) + 1);
    this.names = data.matrices.map(({name, synthetic}, i) =>
      name + (uses.get(name) > 1 ? ` #${i + 1}` : '') + (synthetic ? ' (synthetic)' : ''));

    // These are written as one key or as two; with both kinds, all points get the two.
    for (const [key, ...parts] of [['glb.capacity', 'glb.capacity.a', 'glb.capacity.b'],
      ['pe.capacity', 'pe.capacity.a', 'pe.capacity.b'], ['y', 'glb.y', 'pe.y']]) {
      if (this.points.every((point) => key in point)) continue;
      for (const point of this.points.filter((each) => key in each)) {
        for (const part of parts) point[part] = point[key];
        delete point[key];
      }
    }
    this.swept = new Map();
    for (const key of new Set(this.points.flatMap(Object.keys))) {
      if (key === 'variants' && this.swept.has('tiles')) continue;
      const values = [...new Set(this.points.map((point) => textOf(point[key])))];
      if (values.length > 1) this.swept.set(key, values.every(isFinite) ? values.sort((a, b) => a - b) : values);
    }
    this.point = this.points[0];
    this.variants = [...new Set(this.runs.flatMap((run) => run.results.map((result) => result.variant)))];
    this.baseline = this.variants[0];
  }

  /** Moves to the point with this value that differs least from the present one. */
  choose(key, value) {
    const distance = (point) => [...this.swept.keys()].filter((other) => !this.agrees(point, other)).length;
    this.point = this.points.filter((point) => textOf(point[key]) === value)
        .reduce((best, point) => distance(point) < distance(best) ? point : best);
  }

  /** @return {boolean} Whether `point` has the chosen value of `key`. */
  agrees(point, key) {
    return textOf(point[key]) === textOf(this.point[key]);
  }

  /** @param {?string} freeKey @return {Object[]} The runs at the chosen point, but for one key. */
  selected(freeKey) {
    const keys = [...this.swept.keys()].filter((key) => key !== freeKey);
    const wanted = this.points.map((point) => keys.every((key) => this.agrees(point, key)));
    return this.runs.filter((run) => wanted[run.point]);
  }

  /** @return {Object[]} */
  notesOf(run) {
    return run.notes.map((place) => this.notes[place]);
  }

  /** @return {?Object} The run's result for a variant. */
  static find(run, variant) {
    return run.results.find((result) => result.variant === variant);
  }

  /** @return {?number} How many times less of `measure` the variant takes than the baseline. */
  gain(run, variant, measure) {
    const result = Results.find(run, variant);
    const base = Results.find(run, this.baseline);
    if (!result || !base) return null;
    return result[measure] === 0 ? 1 : base[measure] / result[measure];
  }
}

module.exports = {Results, textOf};
